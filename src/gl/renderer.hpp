#pragma once

#include <yuvgpu/gl/renderer.hpp>

#include "base/access.hpp"
#include "gl/run.hpp"

namespace yuvgpu::gl {

/// Something for each of the contexts that were used last. `Item` has context(). Any thread may use it.
template <class Item>
class ForEachContext {
 public:
  /// That of the current context. If there is none yet, make() gives it.
  template <class Make>
  std::shared_ptr<Item> current(Make make) {
    const std::lock_guard lock(mutex_);
    const auto found =
        std::ranges::find_if(items_, [](const auto& item) { return item->context().identity->is_current(); });
    if (found != items_.end()) {
      std::rotate(items_.begin(), found, found + 1);
      items_.front()->context().identity->delete_leftovers();
      return items_.front();
    }
    items_.insert(items_.begin(), make(std::as_const(items_)));
    // We are not told when a context is destroyed, so the oldest that nothing else holds has to go.
    const auto oldest =
        std::find_if(items_.rbegin(), items_.rend() - 1, [](const auto& item) { return item.use_count() == 1; });
    if (items_.size() > most_contexts && oldest != items_.rend() - 1) items_.erase(std::next(oldest).base());
    return items_.front();
  }

  template <class Visit>
  void for_each(Visit visit) const {
    const std::lock_guard lock(mutex_);
    for (const std::shared_ptr<Item>& item : items_) visit(*item);
  }

 private:
  static constexpr std::size_t most_contexts = 8;

  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<Item>> items_;  ///< The one that was used last is first.
};

/// What a renderer has in one context.
struct ContextResources {
  explicit ContextResources(const ConverterOptions& options) : converter(options) {}

  [[nodiscard]] ConverterState& programs() const { return detail::Access::state(converter); }
  [[nodiscard]] const Context& context() const { return *programs().context; }

  Converter converter;
  picture::WorkPools<WorkImages> work;
};

struct RendererState {
  explicit RendererState(const ConverterOptions& asked) : options(asked) { in_current_context(); }

  std::shared_ptr<ContextResources> in_current_context() {
    return contexts.current([&](const auto& /*others*/) { return std::make_shared<ContextResources>(options); });
  }

  const ConverterOptions options;
  ForEachContext<ContextResources> contexts;
};

struct Renderer::State : RendererState {
  using RendererState::RendererState;
};

/// The bound draw framebuffer, which has this name. Throws if it cannot be drawn into.
plan::Destination bound_attachment(const Context& context, GLuint framebuffer);

/// A DeviceFrame of any GL stream has this owner. Its planes tell which contexts can read it.
const void* owner_of_device_frames();

/// Throws unless the current context has the frame's textures.
const PlanesState& readable_planes_of(const DeviceFrame& frame);

}  // namespace yuvgpu::gl
