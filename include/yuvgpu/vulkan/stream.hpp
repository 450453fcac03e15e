#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/vulkan/converter.hpp>

namespace yuvgpu::vulkan {

/// A picture of a stream's own: R8G8B8A8_UNORM, to be sampled or copied from.
struct StreamImage {
  VkImage image = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;
  Size size{};
};

/// The host's render pass that a frame is drawn in. It has one colour attachment.
struct DrawPass {
  VkRenderPass render_pass = VK_NULL_HANDLE;  ///< Null for dynamic rendering, which the host must have enabled.
  std::uint32_t subpass = 0;
  /// Of the colour attachment. An sRGB one gets the same bytes as a UNORM one, so gamma is applied once.
  VkFormat format = VK_FORMAT_UNDEFINED;
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  /// For dynamic rendering, the formats of these attachments if there are any. They are neither tested nor written.
  VkFormat depth_format = VK_FORMAT_UNDEFINED;
  VkFormat stencil_format = VK_FORMAT_UNDEFINED;
  bool operator==(const DrawPass&) const = default;
};

/// Converts frames whose format, size and memory may change at any time, and manages their planes and imports.
///
/// It keeps what the last `frames_in_flight` calls of record() and prepare_draw() used. So when you make such a call,
/// the commands of the call that many before must have finished. Keep a frame that is in DMA-BUFs until then too. If
/// its writer has not finished, the CPU waits for that; to let the GPU wait, use Planes::acquire() yourself.
class YUVGPU_API Stream {
 public:
  Stream(const Host& host, int frames_in_flight, const ImportOptions& import = {});
  Stream(Stream&&) noexcept;
  Stream& operator=(Stream&&) noexcept;
  ~Stream();

  /// The first of the two calls that show a frame: upright, in its own shape and in the display's colours. Make it
  /// before the render pass begins, since it records the uploads and barriers. The viewport must lie within the render
  /// area; an empty one draws nothing. Returns the rectangle that the picture will fill.
  Rect prepare_draw(VkCommandBuffer commands, const AnyFrame& frame, const DrawPass& pass, const Rect& viewport,
                    const Display& display = {});

  /// The second call, inside the render pass. It replaces the bound graphics pipeline, graphics descriptor sets, push
  /// constants, viewport and scissor.
  void draw(VkCommandBuffer commands);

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

  /// Tells the adaptive deinterlacer that the next frame does not follow the last, as after a seek.
  void forget_history();

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
