#pragma once

#include <atomic>
#include <yuvgpu/gl/stream.hpp>

#include "gl/renderer.hpp"
#include "picture/texture.hpp"

namespace yuvgpu::gl {

/// A stream's picture, for all the contexts that share objects with the one that it was first given in.
struct SharedPicture : picture::Device {
  SharedPicture(SharedContext first, const ImportOptions& import) : context(std::move(first)), holder(import) {}

  std::shared_ptr<picture::Planes> make_planes(const FrameLayout& layout, const PlanesOptions& options) override {
    return std::make_shared<PlanesState>(gl::make_planes(context, layout, options));
  }

  std::shared_ptr<picture::Planes> import_planes(const DmabufFrame& frame, ImportMode mode,
                                                 const ImportOptions& options) override {
    return std::make_shared<PlanesState>(import_in_place(context, frame, mode, options));
  }

  /// Uploads or acquires the frame in the current context, and makes it the picture.
  void take(picture::Arrival& arrival);

  /// These go around commands that read the picture in the current context.
  void before_reading(const picture::Picture& picture);
  void after_reading(const picture::Picture& picture);

  SharedContext context;
  picture::Holder holder;
  std::atomic<bool> has_several_contexts = false;  ///< Until then, no fences are needed.
  std::mutex fences_mutex;
};

/// What Stream::texture() draws into.
struct SceneTexture {
  picture::TextureShape shape;
  Canvas canvas;
};

/// What a stream has in one context.
struct StreamInContext {
  [[nodiscard]] const Context& context() const { return resources->context(); }

  std::shared_ptr<ContextResources> resources;
  std::shared_ptr<SharedPicture> shared;
  picture::WorkPools<WorkImages> kept_work;
  Owned texture;
  std::optional<Target> target;  ///< Over that texture.
  SceneTexture scene_texture;
};

struct StreamState {
  StreamState(std::shared_ptr<RendererState> shared, const ImportOptions& import);

  std::shared_ptr<StreamInContext> in_current_context();

  std::shared_ptr<RendererState> renderer;
  ImportOptions import_options;
  ForEachContext<StreamInContext> contexts;
  std::shared_ptr<StreamInContext> last_drawn;  ///< For the thread that draws.
  std::shared_ptr<SharedPicture> last_updated;  ///< For the thread that updates.
};

struct Stream::State : StreamState {
  using StreamState::StreamState;
};

}  // namespace yuvgpu::gl
