#pragma once

#include <vulkan/vulkan_core.h>
#include <yuvgpu/export.h>

#include <cstdint>
#include <memory>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::vulkan {

/// The host's image, as it was created: 2D, with one sample.
struct TargetImage {
  VkImage image = VK_NULL_HANDLE;
  /// R8G8B8A8 or B8G8R8A8, UNORM or SRGB; R16G16B16A16, UNORM or SFLOAT; A2B10G10R10_UNORM; or B10G11R11_UFLOAT. An
  /// sRGB image gets the same bytes as a UNORM one, so gamma is applied once.
  VkFormat format = VK_FORMAT_UNDEFINED;
  /// With STORAGE it is written directly where the device can. With TRANSFER_DST it can always be written.
  VkImageUsageFlags usage = 0;
  Size size{};  ///< Of the mip level.
  /// MUTABLE_FORMAT lets any 8-bit image with STORAGE usage be written directly, through an R8G8B8A8_UNORM view.
  VkImageCreateFlags flags = 0;
  VkImageTiling tiling = VK_IMAGE_TILING_OPTIMAL;
  std::uint32_t mip_level = 0;
  std::uint32_t array_layer = 0;
};

/// One side of a barrier.
struct ImageUse {
  VkImageLayout layout = VK_IMAGE_LAYOUT_UNDEFINED;
  VkPipelineStageFlags stages = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  VkAccessFlags access = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
};

/// Where in the target a result goes, and how the host uses the target before and after.
struct Placement {
  Point position{};
  /// UNDEFINED discards the whole image. Give its real layout to keep what lies around the result.
  ImageUse before{};
  ImageUse after{.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
};

/// Our view and descriptors for one of the host's images, and working memory if a conversion needs it. Keep it
/// alive until the commands that use it have finished, and destroy it before the image. It may outlive its
/// converter. Frames in flight on one queue may share it. Use it from one thread at a time.
class YUVGPU_API Target {
 public:
  Target(Target&&) noexcept;
  Target& operator=(Target&&) noexcept;
  ~Target();

  [[nodiscard]] Size size() const;

  /// False if shaders cannot store to it, so that each result goes through a buffer and a copy. Software drivers
  /// may take that way regardless, where it is faster.
  [[nodiscard]] bool is_direct() const;

 private:
  friend struct detail::Access;
  struct State;
  explicit Target(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
