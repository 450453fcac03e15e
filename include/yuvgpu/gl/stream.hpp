#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/any_frame.hpp>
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

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
