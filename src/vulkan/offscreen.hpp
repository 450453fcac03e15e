#pragma once

#include <yuvgpu/vulkan/renderer.hpp>

#include "headless/testing.hpp"
#include "vulkan/submission.hpp"

namespace yuvgpu::vulkan {

/// Acts as a host whose stream draws in a render pass, for Engine::draw().
class Offscreen {
 public:
  /// `host` still has its lists of extensions. The context must outlive this.
  Offscreen(const Host& host, const Context& context, VkQueue queue);

  RgbImage draw(const detail::Drawing& drawing, const ImportOptions& imports);

 private:
  const Context& context_;
  Owned<VkRenderPass> render_pass_;
  Renderer renderer_;
  Submission submission_;
};

}  // namespace yuvgpu::vulkan
