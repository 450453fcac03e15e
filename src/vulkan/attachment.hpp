#pragma once

#include <yuvgpu/vulkan/renderer.hpp>

#include "vulkan/pipeline.hpp"

// What drawing into the host's render pass takes.
namespace yuvgpu::vulkan {

/// Throws unless the host's queue does graphics.
void check_can_draw(const Context& context);

/// The first colour attachment. Throws if it cannot be drawn into.
plan::Destination attachment_of(const Context& context, const DrawPass& pass);

/// The graphics pipelines for one render pass.
class PassPipelines {
 public:
  explicit PassPipelines(const DrawPass& described) : pass(described) {}

  /// Builds it on first use.
  VkPipeline get(const Bindings& bindings, const plan::Program& program) {
    return built.get(program, [&] { return build_pipeline(bindings, program, pass); }).get();
  }

  const DrawPass pass;
  BuildCache<plan::Program, Owned<VkPipeline>> built;
};

/// The render passes that were used last. Commands in flight must hold on to the pipelines that they use.
class KnownPasses {
 public:
  std::shared_ptr<PassPipelines> get(DrawPass pass);
  void forget(VkRenderPass render_pass);

  /// Of all the passes.
  [[nodiscard]] std::size_t pipeline_count() const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<PassPipelines>> passes_;  ///< The one that was used last is at the end.
};

/// All that one draw records inside the render pass.
struct TileCommands {
  explicit TileCommands(const Bindings& bindings) : block(bindings.attachment()) {}

  void record(const Bindings& bindings, VkCommandBuffer commands) const;

  FixedList<plan::Pass, plan::max_drawn_passes> passes;
  FixedList<VkPipeline, plan::max_drawn_passes> pipelines;  ///< One for each pass, and null if it has no shader.
  Rect render_area{};

  // For the pass that draws the picture.
  Inputs inputs;
  Descriptors block;
};

/// Throws unless the device can draw into this viewport, and what is drawn of it may lie within the render area.
void check_viewport(const Context& context, const DrawPass& pass, const Rect& viewport,
                    const std::optional<Rect>& clip);

}  // namespace yuvgpu::vulkan
