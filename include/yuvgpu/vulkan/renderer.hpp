#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <yuvgpu/device_frame.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/vulkan/converter.hpp>

namespace yuvgpu::vulkan {

/// The host's render pass that a frame is drawn in. Only its first colour attachment is written.
struct DrawPass {
  VkRenderPass render_pass = VK_NULL_HANDLE;  ///< Null for dynamic rendering, which the host must have enabled.
  std::uint32_t subpass = 0;
  /// Of the first colour attachment. An sRGB one gets the same bytes as a UNORM one, so gamma is applied once.
  VkFormat format = VK_FORMAT_UNDEFINED;
  VkSampleCountFlagBits samples = VK_SAMPLE_COUNT_1_BIT;
  /// The formats of these attachments, if there are any. They are neither tested nor written. Dynamic rendering needs
  /// them, and they tell a VkRenderPass from an earlier one that had the same handle.
  VkFormat depth_format = VK_FORMAT_UNDEFINED;
  VkFormat stencil_format = VK_FORMAT_UNDEFINED;
  /// Nothing outside this is drawn. If it is all zeros, each viewport must lie within the render area.
  Rect render_area{};
  /// Up to 8. More than one needs the feature `independentBlend`, enabled and declared in Host::features.
  std::uint32_t colour_attachments = 1;
  /// For dynamic rendering, the formats of the colour attachments after the first, where they differ from `format`.
  std::array<VkFormat, 7> other_formats{};
  bool operator==(const DrawPass&) const = default;
};

/// Holds what any number of streams share: pipelines, device memory, and all that frames in flight still use. It never
/// submits or waits, and the commands that draw must all go to one queue.
///
/// Any thread may call it. Keep it, or one of its streams, alive until their commands have finished.
class YUVGPU_API Renderer {
 public:
  Renderer(const Host& host, int frames_in_flight);
  Renderer(Renderer&&) noexcept;
  Renderer& operator=(Renderer&&) noexcept;
  ~Renderer();

  /// Starts one of the host's frames. Call it once for each, after the last has been submitted and the fence of the one
  /// `frames_in_flight` before has signalled. What that frame used is then reused or freed. If you discard a frame and
  /// record it again, do not call this again.
  void next_frame();

  /// Builds every pipeline that drawing such frames can need, at any size, whether they are uploaded or imported. It
  /// does not hold up threads that draw meanwhile.
  void prepare(const FrameLayout& layout, const Description& description, const DrawPass& pass,
               const Display& display = {});

  /// The same for frames like this one.
  void prepare(const DeviceFrame& frame, const DrawPass& pass, const Display& display = {});

  /// Drops the pipelines for a render pass that the host destroys, as soon as no frame in flight uses them. Without
  /// this, those of the 16 passes that were used last are kept.
  void forget(VkRenderPass render_pass);

 private:
  friend struct detail::Access;
  friend class Stream;
  struct State;
  std::shared_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
