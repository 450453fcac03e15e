#pragma once

#include <yuvgpu/frame.hpp>
#include <yuvgpu/planes_options.hpp>
#include <yuvgpu/sampling.hpp>

#include "plan/program.hpp"
#include "plan/settings.hpp"

namespace yuvgpu::plan {

/// One plane as a shader sees it.
struct SourcePlane {
  int texel_bytes = 1;
  int channel_bytes = 1;
  Size size;               ///< Of its texture, in texels.
  std::size_t offset = 0;  ///< Where an imported texture starts in its buffer...
  std::size_t pitch = 0;   ///< ...and the bytes from one of its lines to the next.
  std::size_t start = 0;   ///< Where the shader finds the first sample, in that texture or in the whole buffer...
  std::size_t stride = 0;  ///< ...and the bytes from one row of the picture to the next.
  int rows = 0;            ///< Of the picture, in whole tiles.

  [[nodiscard]] int channels() const { return texel_bytes / channel_bytes; }
  [[nodiscard]] std::size_t line_bytes() const { return to_size(size.width) * to_size(texel_bytes); }
  [[nodiscard]] std::size_t end() const { return offset + pitch * to_size(size.height - 1) + line_bytes(); }
};

/// What one texel of an imported plane holds. Some drivers import no texture with more than one channel, or with 16
/// bits.
enum class TexelSize { group, sample, byte };

/// Turnip and NVK take an image at any offset, and then drop the offset's low bits.
inline constexpr std::size_t safe_image_offset = 256;

/// How a driver takes planes as images.
struct ImageRules {
  TexelSize texels = TexelSize::group;
  std::size_t offset_multiple = safe_image_offset;
};

/// A frame as a shader sees it.
struct Source {
  FrameLayout layout;
  Fetch fetch;
  Arrangement arrangement;  ///< The format's, but that an upload parts M420's rows.
  int block_width = 0;      ///< The columns that an invocation of the block kernel converts, or 0 if it cannot.
  std::array<SourcePlane, max_planes> planes{};
  bool can_be_filtered = false;         ///< Whether a linear filter gives each component's interpolated value.
  bool textures_may_be_larger = false;  ///< Than the planes, as the host's own may be.
  bool has_split_texels = false;        ///< What would be one texel of an ordinary texture is several.

  Resource holder{Resource::Kind::frame};  ///< Or the work images, if an earlier pass has written the planes.
  std::optional<Storage> own_storage{};    ///< Set if the planes are not laid out as the frame's format is.

  // For a whole frame.
  YcbcrSampler ycbcr{};
  Matrix drivers_matrix = Matrix::bt601;  ///< With Fetch::whole_rgb, these two are what the driver converts by.
  Range drivers_range = Range::limited;

  [[nodiscard]] const Storage& storage() const { return own_storage ? *own_storage : storage_of(layout.format()); }
  [[nodiscard]] int plane_count() const { return storage().plane_count; }
  [[nodiscard]] const SourcePlane& plane(int index) const { return planes[to_size(index)]; }
  [[nodiscard]] PlaneGeometry geometry() const;

  /// Throws unless one shader can read both, as the deinterlacer does with a frame and those before it.
  void check_like(const Source& earlier) const;

  /// Whether a frame can be uploaded into these planes.
  [[nodiscard]] bool accepts(const FrameLayout& frame) const;
  void check_accepts(const FrameLayout& frame) const;

  /// Whether a plane of a frame that is accepted lies in memory as its texture does, but for the pitch.
  [[nodiscard]] bool lies_as_texture(const FrameLayout& frame, int plane) const;

  /// Writes such a plane as the lines of its texture, `pitch` bytes apart. For a format in columns, the lines must be
  /// tight. Returns how many bytes of the picture that was.
  std::size_t copy_lines(const Frame& frame, int index, std::uint8_t* out, std::size_t pitch) const;

  /// Whether the planes are the ordinary, upright textures that sample.glsl reads.
  [[nodiscard]] bool can_be_sampled() const;

  /// Notes the size of a host's texture. Throws unless it is large enough for its plane.
  void take_host_size(int index, Size size);

  /// Throws ErrorCode::unsupported if a texture would be larger than the device allows.
  void check_texture_sizes(int max_texture_side) const;
};

/// Whether a format's ordinary textures can be filtered. Each texel must hold one whole byte of each of its components,
/// since a filter would blend any other bits into the result.
bool is_filterable(Format format);

/// Textures of our own, to upload into.
Source uploaded_source(const FrameLayout& layout, const KernelSettings& settings, const PlanesOptions& options);

/// Ordinary textures that the host made, `count` of them.
Source host_source(Format format, Size size, std::size_t count, const KernelSettings& settings = gpu_settings);

/// Ordinary textures over the frame's own memory.
Source in_place_source(const FrameLayout& layout, const KernelSettings& settings, TexelSize texels = TexelSize::group);

/// The same, and it throws ErrorCode::unsupported if drivers cannot be trusted with the planes' offsets or pitches.
Source imported_source(const FrameLayout& layout, const KernelSettings& settings, const ImageRules& rules = {});

/// A frame in SAND columns, as the NV12 or P010 that the Raspberry Pi's driver makes of it.
Source untiled_source(const FrameLayout& layout, const KernelSettings& settings);

/// Planes that a shader addresses byte by byte, however many they are.
Source addressed_source(const FrameLayout& layout, const KernelSettings& settings);

/// The frame's own memory as storage buffers to read.
Source buffer_source(const FrameLayout& layout, const KernelSettings& settings);

/// For a source that can_be_sampled().
Sampling sampling_of(const Source& source, const Options& options);

}  // namespace yuvgpu::plan
