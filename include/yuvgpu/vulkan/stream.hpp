#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/vulkan/renderer.hpp>
#include <yuvgpu/vulkan/tensor_target.hpp>

namespace yuvgpu::vulkan {

/// A picture of a stream's own: R8G8B8A8_UNORM, to be sampled or copied from.
struct StreamImage {
  VkImage image = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;
  Size size{};
};

/// What Stream::texture() makes: R8G8B8A8_SRGB or R16G16B16A16_SFLOAT, to be sampled or copied from. Each level is in
/// SHADER_READ_ONLY_OPTIMAL, and is visible to all later commands.
struct StreamTexture {
  VkImage image = VK_NULL_HANDLE;
  VkImageView view = VK_NULL_HANDLE;  ///< Of all its levels.
  Size size{};
  VkFormat format = VK_FORMAT_UNDEFINED;
  std::uint32_t mip_levels = 1;
};

/// One of the host's images that holds a frame or one of its planes, as it was created: 2D, with one sample and with
/// VK_IMAGE_USAGE_SAMPLED_BIT.
struct FrameImage {
  VkImage image = VK_NULL_HANDLE;
  /// A multi-planar format, or that of a plane as plane_texture() describes it. The R10X6 and R12X4 formats hold their
  /// samples in the top bits, and any other holds them where the frame's Format says.
  VkFormat format = VK_FORMAT_UNDEFINED;
  Size size{};                   ///< It may be larger than the frame.
  VkImageCreateFlags flags = 0;  ///< A multi-planar image needs MUTABLE_FORMAT.
  /// Before each draw, the host puts it in this layout and makes it visible to compute and fragment shaders.
  VkImageLayout layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
  std::uint32_t array_layer = 0;
};

/// One place in which a stream is about to be drawn. It is good for the frame in which it was prepared.
struct Tile {
  Rect picture{};        ///< The rectangle that the picture will fill. It is empty if there is none.
  std::uint64_t id = 0;  ///< Private.
};

/// Holds one video's picture on the device. Its frames may change in format, size and memory at any time.
///
/// Keep a frame that is in DMA-BUFs or on the device until it has been replaced and its last draw has finished. If the
/// writer of DMA-BUFs has not finished, the CPU waits for that; to let the GPU wait, use Planes::acquire() yourself.
///
/// One thread may call update() and import_status() while another prepares and draws tiles. The commands of an update()
/// must then be submitted before those of any prepare_draw() that ends after the update() has begun. A call that throws
/// has recorded nothing.
class YUVGPU_API Stream {
 public:
  /// It shares the renderer's pipelines and memory. While the renderer lives, the stream may be destroyed with its
  /// commands in flight.
  explicit Stream(Renderer& renderer, const ImportOptions& import = {});

  /// A stream with no renderer cannot tell frames, so it counts the calls of record(), prepare_draw(), tensor() and
  /// update(), each by itself. When you make one, the commands of the same call `frames_in_flight` before must have
  /// finished.
  Stream(const Host& host, int frames_in_flight, const ImportOptions& import = {});

  Stream(Stream&&) noexcept;
  Stream& operator=(Stream&&) noexcept;
  ~Stream();

  /// Makes this frame the picture: uploads it now or imports it, outside a render pass. With `adaptive`, an interlaced
  /// frame is kept for the next; with any other mode, a draw that asks for `adaptive` gets bob.
  void update(VkCommandBuffer commands, const AnyFrame& frame, Deinterlace deinterlace = Deinterlace::adaptive);

  /// The same for a frame that is on the device. Nothing is copied, so `adaptive` gives way to bob.
  void update(VkCommandBuffer commands, const DeviceFrame& frame, Deinterlace deinterlace = Deinterlace::adaptive);

  /// One multi-planar image, or one image for each plane in stored order. They must outlive the commands that read
  /// them.
  [[nodiscard]] DeviceFrame wrap(Format format, Size size, std::span<const FrameImage> images);

  /// The first of the two calls that show the picture: upright, in its own shape and in the display's colours. Make it
  /// before the render pass begins, as it may record barriers and dispatches. A viewport with no positive width and
  /// height draws nothing, and a stream with no picture draws the display's background.
  [[nodiscard]] Tile prepare_draw(VkCommandBuffer commands, const DrawPass& pass, const Rect& viewport,
                                  const Display& display = {});

  /// The second call, inside the render pass. It replaces the bound graphics pipeline, graphics descriptor sets, push
  /// constants, viewport and scissor.
  void draw(VkCommandBuffer commands, const Tile& tile);

  /// Does update() and prepare_draw() in one, and returns the rectangle that the picture will fill.
  Rect prepare_draw(VkCommandBuffer commands, const AnyFrame& frame, const DrawPass& pass, const Rect& viewport,
                    const Display& display = {});

  /// Draws what that has prepared. If it was called several times in a row for one pass, the nth call of this draws the
  /// last n of those, in order.
  void draw(VkCommandBuffer commands);

  /// Shows the picture in a texture of the stream's own, for a 3D scene. Call it outside a render pass; it replaces the
  /// same state as draw(), and counts as a prepare_draw(). The texture lasts until texture() is called in a later
  /// frame. With a renderer, the same calls in each frame give the same views, for as long as the sizes stay the same.
  [[nodiscard]] StreamTexture texture(VkCommandBuffer commands, const Display& display = {},
                                      const TextureOptions& options = {});

  /// Where tensor() writes: the host's buffer, or a DMA-BUF, which the shader writes itself.
  [[nodiscard]] TensorTarget make_tensor_target(const TensorBuffer& buffer);
  [[nodiscard]] TensorTarget import_tensor_target(const TensorDmabuf& buffer);

  /// Records a model's input, made of the picture, outside a render pass. It comes after all earlier commands, and is
  /// visible to all later ones and to the host. It replaces the bound compute pipeline, compute descriptor sets and
  /// push constants.
  TensorInfo tensor(VkCommandBuffer commands, TensorTarget& target, const TensorOptions& options = {});

  /// Converts the frame as its description says, into an image of the stream's own. The image lasts for
  /// `frames_in_flight` frames. Each record() also makes its frame the picture.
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

  /// Imports the frame, and compares some samples with the CPU's view of its buffers. A mode that reads them wrongly is
  /// given up for frames of this format and size. Call it before update(), for the first frame or for each. The picture
  /// stays as it is.
  ///
  /// This is the one call that submits and waits, which it does no more once the import is proven. The queue is the one
  /// that draws. No other thread may use it or the stream meanwhile, and all that the stream has recorded must have
  /// been submitted.
  const ImportStatus& check_import(VkQueue queue, const AnyFrame& frame);

  /// How the last frame reached the device.
  [[nodiscard]] const ImportStatus& import_status() const;

  /// Lets go of remembered DMA-BUFs, and of the picture if it is in one, as soon as no frame in flight uses them. This
  /// happens by itself when the format or size changes.
  void forget_imports();

  /// Drops the picture and its history. Call it when you discard commands that this stream has recorded. As the other
  /// forget calls, it belongs to the thread that draws, and another may be updating meanwhile.
  void forget_picture();

  /// As Renderer::forget(), for all the streams of the same renderer.
  void forget(VkRenderPass render_pass);

  /// Tells the adaptive deinterlacer that the next frame does not follow the last, as after a seek.
  void forget_history();

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
