#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <span>
#include <yuvgpu/error.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/planes_options.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>
#include <yuvgpu/vulkan/host.hpp>
#include <yuvgpu/vulkan/planes.hpp>
#include <yuvgpu/vulkan/target.hpp>
#include <yuvgpu/vulkan/to_yuv.hpp>

namespace yuvgpu::vulkan {

/// Records conversions into the host's command buffers, on the host's device. It never submits or waits.
///
/// One converter serves any number of streams. Use it from one thread at a time; converters are independent of one
/// another. It owns the pipelines, so keep it alive until the commands that it recorded have finished.
class YUVGPU_API Converter {
 public:
  explicit Converter(const Host& host);
  Converter(Converter&&) noexcept;
  Converter& operator=(Converter&&) noexcept;
  ~Converter();

  /// Textures to upload frames of this layout into.
  [[nodiscard]] Planes make_planes(const FrameLayout& layout, const PlanesOptions& options = {});

  /// The host's own textures, in stored order. They must outlive the result.
  [[nodiscard]] Planes wrap_planes(Format format, Size size, std::span<const HostPlane> planes);

  /// Imports a frame's DMA-BUFs by the best mode that works. Do this once for each buffer, not for each frame.
  [[nodiscard]] Planes import_planes(const DmabufFrame& frame, const ImportOptions& options = {});

  [[nodiscard]] Target make_target(const TargetImage& image);

  /// A target over a DMA-BUF. Each conversion takes it from the foreign queue and gives it back, so a placement's
  /// `before` and `after` do not apply. Throws ErrorCode::unsupported if the driver cannot write it.
  [[nodiscard]] Target import_target(const RgbDmabuf& picture);

  /// Builds the pipelines and working memory that record() will need, which it otherwise does on first use.
  /// After that, the same conversion allocates and creates nothing.
  void prepare(const Planes& planes, Target& target, const Options& options = {});

  /// Records the conversion and the target's barriers, outside a render pass. It replaces the bound compute
  /// pipeline, compute descriptor sets and push constants. If it throws, it has recorded nothing.
  void record(VkCommandBuffer commands, const Planes& planes, Target& target, const Options& options = {},
              const Placement& placement = {});

  /// The same two for Deinterlace::adaptive. `earlier` are the planes of the frames before this one, the newest first,
  /// made in the same way and still holding their frames. One is enough, or two if each holds a single field. With
  /// fewer, the result is that of Deinterlace::bob. Planes that were imported as buffers throw ErrorCode::unsupported.
  void prepare(const Planes& planes, std::span<const Planes* const> earlier, Target& target, const Options& options);
  void record(VkCommandBuffer commands, const Planes& planes, std::span<const Planes* const> earlier, Target& target,
              const Options& options, const Placement& placement = {});

  // RGB to YUV

  /// The host puts the image in this layout, and makes it visible to compute shaders, before each conversion.
  [[nodiscard]] Source make_source(const SourceImage& image,
                                   VkImageLayout layout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);

  /// One buffer for each of the layout's, or one image for each plane. They must outlive the result.
  [[nodiscard]] YuvTarget wrap_yuv_buffers(const FrameLayout& layout, std::span<const HostBuffer> buffers);
  [[nodiscard]] YuvTarget wrap_yuv_planes(Format format, Size size, std::span<const HostPlaneImage> planes);

  /// Linear DMA-BUFs, which the shader writes itself. Throws ErrorCode::unsupported if the driver cannot import them.
  [[nodiscard]] YuvTarget import_yuv_target(const DmabufFrame& frame);

  void prepare(const Source& source, YuvTarget& target, const Options& options = {});
  void record(VkCommandBuffer commands, const Source& source, YuvTarget& target, const Options& options = {},
              const YuvPlacement& placement = {});

 private:
  friend struct detail::Access;
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::vulkan
