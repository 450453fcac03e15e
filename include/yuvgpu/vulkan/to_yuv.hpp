#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <yuvgpu/layout.hpp>
#include <yuvgpu/vulkan/target.hpp>

// The two ends of a conversion of RGB to YUV, which a Converter makes and records. See also <yuvgpu/yuv.hpp>.
namespace yuvgpu::vulkan {

/// The host's picture, in any format that a target may have, and with VK_IMAGE_USAGE_SAMPLED_BIT. An sRGB image is read
/// as its bytes are, without decoding.
using SourceImage = TargetImage;

/// One of the host's buffers, with VK_BUFFER_USAGE_STORAGE_BUFFER_BIT. The layout's offsets count from its start.
struct HostBuffer {
  VkBuffer buffer = VK_NULL_HANDLE;
  VkDeviceSize size = 0;  ///< At least the layout's required_bytes(), rounded up to a multiple of 4.
};

/// One of the host's images, as plane_texture() describes it or larger, with VK_IMAGE_USAGE_TRANSFER_DST_BIT.
struct HostPlaneImage {
  VkImage image = VK_NULL_HANDLE;
  VkFormat format = VK_FORMAT_UNDEFINED;
  Size size{};
};

/// How the host uses a YUV target before and after. Layouts apply only to images. For an imported one, neither applies:
/// it is taken from the foreign queue and given back.
struct YuvPlacement {
  ImageUse before{};
  ImageUse after{.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
};

/// Our view and descriptors for the host's picture. Its lifetime is as a Target's.
class YUVGPU_API Source {
 public:
  Source(Source&&) noexcept;
  Source& operator=(Source&&) noexcept;
  ~Source();

 private:
  friend struct detail::Access;
  struct State;
  explicit Source(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

/// Where YUV goes. Its lifetime is as a Target's.
class YUVGPU_API YuvTarget {
 public:
  YuvTarget(YuvTarget&&) noexcept;
  YuvTarget& operator=(YuvTarget&&) noexcept;
  ~YuvTarget();

 private:
  friend struct detail::Access;
  struct State;
  explicit YuvTarget(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
