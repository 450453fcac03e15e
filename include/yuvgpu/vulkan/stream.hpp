#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/vulkan/converter.hpp>

namespace yuvgpu::vulkan {

/// A picture of a stream's own: R8G8B8A8_UNORM, to be sampled or copied from.
struct StreamImage {
  VkImage image = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;
  Size size{};
};

/// Converts frames whose format, size and memory may change at any time, and manages their planes and imports.
///
/// It keeps what the last `frames_in_flight` calls of record() used. So when you call that, the commands of the call
/// that many before must have finished. Keep a frame that is in DMA-BUFs until then too. If its writer has not
/// finished, the CPU waits for that; to let the GPU wait, use Planes::acquire() yourself.
class YUVGPU_API Stream {
 public:
  Stream(const Host& host, int frames_in_flight, const ImportOptions& import = {});
  Stream(Stream&&) noexcept;
  Stream& operator=(Stream&&) noexcept;
  ~Stream();

  /// Converts the frame as its description says, into an image of the stream's own. The image lasts for
  /// `frames_in_flight` calls.
  StreamImage record(VkCommandBuffer commands, const AnyFrame& frame) {
    return record(commands, frame, frame.description().options());
  }

  /// The same with these options in place of the description. To change only some, start from its options().
  StreamImage record(VkCommandBuffer commands, const AnyFrame& frame, const Options& options,
                     const ImageUse& after = {.layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL});

  /// These two convert into a target that converter() has made.
  void record(VkCommandBuffer commands, const AnyFrame& frame, Target& target) {
    record(commands, frame, target, frame.description().options());
  }
  void record(VkCommandBuffer commands, const AnyFrame& frame, Target& target, const Options& options,
              const Placement& placement = {});

  [[nodiscard]] Converter& converter();

  /// How the last frame reached the device.
  [[nodiscard]] const ImportStatus& import_status() const;

  /// Lets go of remembered DMA-BUFs that no frame in flight uses. This happens by itself when the format or size
  /// changes.
  void forget_imports();

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
