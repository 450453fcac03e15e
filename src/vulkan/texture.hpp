#pragma once

#include <yuvgpu/vulkan/stream.hpp>

#include "picture/texture.hpp"
#include "vulkan/renderer.hpp"

// The images of Stream::texture().
namespace yuvgpu::vulkan {

/// An image with its mipmaps, and a framebuffer over its first level.
class SceneTexture {
 public:
  SceneTexture(RendererState& renderer, const picture::TextureShape& wanted);

  [[nodiscard]] DrawPass pass() const { return {.render_pass = render_pass_, .format = format_}; }
  [[nodiscard]] StreamTexture for_host() const;

  /// Begins the render pass, which clears the first level.
  void begin(const Context& context, VkCommandBuffer commands) const;

  /// Ends it, fills the other levels, and leaves all of them to be sampled.
  void end(const Context& context, VkCommandBuffer commands) const;

  const picture::TextureShape shape;
  std::uint64_t last_frame = 0;  ///< In which it was drawn into.

 private:
  void shrink_into(const Context& context, VkCommandBuffer commands, std::uint32_t level) const;

  VkFormat format_;
  std::uint32_t levels_;
  VkRenderPass render_pass_;  ///< The renderer's.
  Image image_;
  Owned<VkImageView> first_level_;
  Owned<VkFramebuffer> framebuffer_;
};

}  // namespace yuvgpu::vulkan
