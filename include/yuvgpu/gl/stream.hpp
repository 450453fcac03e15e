#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/gl/renderer.hpp>
#include <yuvgpu/gl/tensor_target.hpp>

namespace yuvgpu::gl {

/// Holds one video's picture on the device. Its frames may change in format, size and memory at any time.
///
/// Keep a frame that is in DMA-BUFs or on the device until it has been replaced and the GPU has finished its last draw.
/// Where the driver cannot wait for the writer of DMA-BUFs, the CPU does.
///
/// Contexts that share objects share the picture. One thread may call update() and import_status() in such a context
/// while another draws the picture, and the stream fences between the two by itself. In a context that shares
/// nothing, as after a widget has moved to another window, the stream has another picture, and at first none.
class YUVGPU_API Stream {
 public:
  /// It shares the renderer's programs and working memory, and may outlive it.
  explicit Stream(Renderer& renderer, const ImportOptions& import = {});

  /// A stream with a renderer of its own.
  explicit Stream(const ConverterOptions& options = {}, const ImportOptions& import = {});

  Stream(Stream&&) noexcept;
  Stream& operator=(Stream&&) noexcept;
  ~Stream();

  /// Makes this frame the picture: uploads it now or imports it. With `adaptive`, an interlaced frame is kept for the
  /// next; with any other mode, a draw that asks for `adaptive` gets bob.
  void update(const AnyFrame& frame, Deinterlace deinterlace = Deinterlace::adaptive);

  /// The same for a frame that is on the device. Nothing is copied, so `adaptive` gives way to bob.
  void update(const DeviceFrame& frame, Deinterlace deinterlace = Deinterlace::adaptive);

  /// The host's own textures, in stored order. They must outlive the draws that read them.
  [[nodiscard]] DeviceFrame wrap(Format format, Size size, std::span<const HostPlane> planes);

  /// Shows the picture in the bound draw framebuffer, inside the current viewport: upright, in its own shape and in the
  /// display's colours. Returns the rectangle that the picture fills, in the coordinates of glViewport(). An empty
  /// viewport draws nothing, and a stream with no picture draws the display's background. The host's blending and
  /// scissor test do not apply: the display has `blend` and `clip` for that.
  Rect draw(const Display& display = {});

  /// Does update() and draw() in one.
  Rect draw(const AnyFrame& frame, const Display& display = {});

  /// Shows the picture in a GL_SRGB8_ALPHA8 or GL_RGBA16F texture of the stream's own, for a 3D scene. Row 0 is the top
  /// of the picture, and the filters are linear. Each call overwrites the texture, or replaces it if its size or kind
  /// changes.
  [[nodiscard]] TargetImage texture(const Display& display = {}, const TextureOptions& options = {});

  /// Where tensor() writes: the host's buffer, or a DMA-BUF. EGL imports no buffers, so the GPU copies a tensor into a
  /// DMA-BUF, in whole words. All three need the compute stage.
  [[nodiscard]] TensorTarget make_tensor_target(const TensorBuffer& buffer);
  [[nodiscard]] TensorTarget import_tensor_target(const TensorDmabuf& buffer);

  /// Writes a model's input, made of the picture. It is visible to all later commands.
  TensorInfo tensor(TensorTarget& target, const TensorOptions& options = {});

  /// Converts the frame as its description says, into a GL_RGBA8 texture of the stream's own. The texture has linear
  /// filters, and is replaced when the size changes. Each convert() also makes its frame the picture.
  TargetImage convert(const AnyFrame& frame) { return convert(frame, frame.description().options()); }

  /// The same with these options in place of the description. To change only some, start from its options().
  TargetImage convert(const AnyFrame& frame, const Options& options);

  /// These two convert into a target that converter() has made.
  void convert(const AnyFrame& frame, Target& target) { convert(frame, target, frame.description().options()); }
  void convert(const AnyFrame& frame, Target& target, const Options& options, const Placement& placement = {});

  /// It belongs to the context in which the stream was last drawn, or else made. convert() needs that context too.
  [[nodiscard]] Converter& converter();

  /// Imports the frame, and compares some samples with the CPU's view of its buffers. A mode that reads them wrongly is
  /// given up for frames of this format and size. Call it before update(), for the first frame or for each. It waits
  /// for the GPU when it compares, and does nothing more once the import is proven. The picture stays as it is.
  const ImportStatus& check_import(const AnyFrame& frame);

  /// How the last frame reached the device.
  [[nodiscard]] const ImportStatus& import_status() const;

  /// Lets go of remembered DMA-BUFs, and of the picture if it is in one. This happens by itself when the format or size
  /// changes.
  void forget_imports();

  /// Drops the picture and its history.
  void forget_picture();

  /// Tells the adaptive deinterlacer that the next frame does not follow the last, as after a seek.
  void forget_history();

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
