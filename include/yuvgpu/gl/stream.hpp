#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/any_frame.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/gl/converter.hpp>

namespace yuvgpu::gl {

/// Converts frames whose format, size and memory may change at any time, and manages their planes and imports. Its
/// context must be current in each call. Keep a frame that is in DMA-BUFs until the GPU has finished its conversion.
/// Where the driver cannot wait for such a frame's writer, the CPU does.
class YUVGPU_API Stream {
 public:
  explicit Stream(const ConverterOptions& options = {}, const ImportOptions& import = {});
  Stream(Stream&&) noexcept;
  Stream& operator=(Stream&&) noexcept;
  ~Stream();

  /// Shows the frame in the bound draw framebuffer, inside the current viewport: upright, in its own shape and in the
  /// display's colours. Returns the rectangle that the picture fills, in the coordinates of glViewport(). An empty
  /// viewport draws nothing. Blending and the scissor test do not apply.
  ///
  /// If the current context is not the stream's own, as after a widget has moved to another window, the stream starts
  /// afresh in the current one. Targets and textures that it gave out before then belong to the old context.
  Rect draw(const AnyFrame& frame, const Display& display = {});

  /// Converts the frame as its description says, into a GL_RGBA8 texture of the stream's own. The texture has linear
  /// filters, and is replaced when the size changes.
  TargetImage convert(const AnyFrame& frame) { return convert(frame, frame.description().options()); }

  /// The same with these options in place of the description. To change only some, start from its options().
  TargetImage convert(const AnyFrame& frame, const Options& options);

  /// These two convert into a target that converter() has made.
  void convert(const AnyFrame& frame, Target& target) { convert(frame, target, frame.description().options()); }
  void convert(const AnyFrame& frame, Target& target, const Options& options, const Placement& placement = {});

  [[nodiscard]] Converter& converter();

  /// How the last frame reached the device.
  [[nodiscard]] const ImportStatus& import_status() const;

  /// Lets go of remembered DMA-BUFs. This happens by itself when the format or size changes.
  void forget_imports();

  /// Tells the adaptive deinterlacer that the next frame does not follow the last, as after a seek.
  void forget_history();

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
