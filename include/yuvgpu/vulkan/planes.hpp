#pragma once

#include <vulkan/vulkan_core.h>
#include <yuvgpu/export.h>

#include <cstdint>
#include <memory>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/sampling.hpp>
#include <yuvgpu/unique_fd.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::vulkan {

/// One of the host's own textures, as plane_texture() describes it or larger.
struct HostPlane {
  VkImageView view = VK_NULL_HANDLE;  ///< 2D, of an image with VK_IMAGE_USAGE_SAMPLED_BIT.
  VkFormat format = VK_FORMAT_UNDEFINED;
  Size size{};
  /// The host puts it in this layout, and makes it visible to compute shaders, before each conversion.
  VkImageLayout layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
};

/// The planes of one frame on the device, and their descriptors. Keep it alive until the commands that use it have
/// finished. It may outlive its converter. Use it from one thread at a time.
class YUVGPU_API Planes {
 public:
  Planes(Planes&&) noexcept;
  Planes& operator=(Planes&&) noexcept;
  ~Planes();

  [[nodiscard]] const FrameLayout& layout() const;

  // From make_planes()

  /// Whether upload() takes such a frame: the format and size are the same, and for tiles the padding too.
  [[nodiscard]] bool accepts(const FrameLayout& layout) const;

  /// Copies the frame now, and records its transfer and barriers. Commands that used these planes before must
  /// have finished, so keep one Planes for each frame in flight.
  void upload(VkCommandBuffer commands, const Frame& frame);

  // For the host's own shader: planes that were made or imported with `host_sampled`, or imported as untiled images

  /// A plane, which upload() and acquire() leave in SHADER_READ_ONLY_OPTIMAL for all stages.
  [[nodiscard]] VkImageView view(int plane) const;

  /// As make_sampling(), for these very textures. Imported M420 needs this one, since its rows stay interleaved.
  [[nodiscard]] Sampling sampling(const Options& options = {}) const;

  // From import_planes()

  [[nodiscard]] const ImportStatus& import_status() const;

  /// Takes the buffer's present contents: records its transfer from the foreign queue, or in ImportMode::copy
  /// uploads it. Commands that used the previous contents must have finished.
  ///
  /// `fence` is a borrowed sync_file that signals when the contents are complete, or -1. If a semaphore is
  /// returned, the submission must wait for it at ALL_COMMANDS. Without takes_fences(), a fence that has not
  /// signalled is ErrorCode::unsupported: poll it first.
  [[nodiscard]] VkSemaphore acquire(VkCommandBuffer commands, int fence = -1);

  /// Records the transfer back. Hand the buffer to its producer when these commands have finished, or at once
  /// together with export_fence().
  void release(VkCommandBuffer commands);

  [[nodiscard]] bool takes_fences() const;
  [[nodiscard]] bool gives_fences() const;

  /// Null without gives_fences(). A submission that signals it must be followed by export_fence().
  [[nodiscard]] VkSemaphore done_semaphore() const;

  /// A sync_file for the submission that signals done_semaphore(). Empty if that has finished already.
  [[nodiscard]] UniqueFd export_fence();

  /// Bytes that the CPU has copied into these planes, over all frames.
  [[nodiscard]] std::uint64_t bytes_copied() const;

 private:
  friend struct detail::Access;
  struct State;
  explicit Planes(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
