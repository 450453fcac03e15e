#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <span>
#include <yuvgpu/device.hpp>
#include <yuvgpu/error.hpp>
#include <yuvgpu/gl/planes.hpp>
#include <yuvgpu/gl/target.hpp>
#include <yuvgpu/gl/to_yuv.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/planes_options.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>

namespace yuvgpu::gl {

struct ConverterOptions {
  /// `compute` needs OpenGL 4.3 or OpenGL ES 3.1. A named stage never falls back.
  Stage stage = Stage::automatic;
};

/// Converts in the host's context: OpenGL 3.0 or OpenGL ES 3.0 and later, from EGL or GLX. It sets all the state that
/// it relies on, restores all that it touches, leaves glGetError() to the host, and never waits for its own commands.
///
/// The context in which it was made must be current in each call; otherwise the call throws. What is destroyed
/// without that context leaves its GL objects to be freed with the context. One converter serves any number of streams.
class YUVGPU_API Converter {
 public:
  Converter();
  explicit Converter(const ConverterOptions& options);
  Converter(Converter&&) noexcept;
  Converter& operator=(Converter&&) noexcept;
  ~Converter();

  /// Textures to upload frames of this layout into.
  [[nodiscard]] Planes make_planes(const FrameLayout& layout, const PlanesOptions& options = {});

  /// The host's own textures, in stored order. They must outlive the result.
  [[nodiscard]] Planes wrap_planes(Format format, Size size, std::span<const HostPlane> planes);

  /// Imports a frame's DMA-BUFs by the best mode that works; under GLX that is a copy. Do this once for each
  /// buffer, not for each frame.
  [[nodiscard]] Planes import_planes(const DmabufFrame& frame, const ImportOptions& options = {});

  [[nodiscard]] Target make_target(const TargetImage& image);

  /// A target over a DMA-BUF, whose first row is the top one. Throws ErrorCode::unsupported if the driver cannot write
  /// it. Before its consumer reads it, call glFinish(), or hand that a fence.
  [[nodiscard]] Target import_target(const RgbDmabuf& picture);

  /// A target that is drawn into, by the fragment stage.
  [[nodiscard]] Target wrap_framebuffer(const TargetFramebuffer& framebuffer);

  /// Builds the programs and working memory that convert() will need, which it otherwise does on first use.
  /// After that, the same conversion allocates and creates nothing.
  void prepare(const Planes& planes, Target& target, const Options& options = {});

  /// Issues the conversion. The rest of the target keeps its contents.
  void convert(const Planes& planes, Target& target, const Options& options = {}, const Placement& placement = {});

  /// The same two for Deinterlace::adaptive. `earlier` are the planes of the frames before this one, the newest first,
  /// made in the same way and still holding their frames. One is enough, or two if each holds a single field. With
  /// fewer, the result is that of Deinterlace::bob.
  void prepare(const Planes& planes, std::span<const Planes* const> earlier, Target& target, const Options& options);
  void convert(const Planes& planes, std::span<const Planes* const> earlier, Target& target, const Options& options,
               const Placement& placement = {});

  // RGB to YUV

  [[nodiscard]] Source make_source(const SourceImage& image);

  /// One buffer for each of the layout's, or one texture for each plane. They must outlive the result.
  [[nodiscard]] YuvTarget wrap_yuv_buffers(const FrameLayout& layout, std::span<const HostBuffer> buffers);
  [[nodiscard]] YuvTarget wrap_yuv_planes(Format format, Size size, std::span<const HostPlane> planes);

  /// DMA-BUFs, as textures that the driver fills from a buffer of ours. Throws ErrorCode::unsupported if it cannot
  /// import them so.
  [[nodiscard]] YuvTarget import_yuv_target(const DmabufFrame& frame);

  void prepare(const Source& source, YuvTarget& target, const Options& options = {});
  void convert(const Source& source, YuvTarget& target, const Options& options = {},
               const YuvPlacement& placement = {});

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
