#pragma once

#include <yuvgpu/layout.hpp>
#include <yuvgpu/planes_options.hpp>

#include "kernel/program.hpp"
#include "kernel/shape.hpp"

namespace yuvgpu::kernel {

/// One plane as a shader sees it.
struct SourcePlane {
  int texel_bytes = 1;
  int channel_bytes = 1;
  Size size;               ///< In texels.
  std::size_t offset = 0;  ///< Of an imported plane, in its buffer.
  std::size_t stride = 0;  ///< Between rows of the picture, where the shader needs it.
  std::size_t pitch = 0;   ///< Between lines of an imported texture.

  [[nodiscard]] int channels() const { return texel_bytes / channel_bytes; }
  [[nodiscard]] std::size_t line_bytes() const { return to_size(size.width) * to_size(texel_bytes); }
};

/// A frame as a shader sees it.
struct Source {
  FrameLayout layout;
  Fetch fetch;
  /// Whether M420's rows are still interleaved. An upload parts them.
  bool in_place = false;
  std::array<SourcePlane, max_planes> planes{};

  [[nodiscard]] int plane_count() const { return layout.plane_count(); }
  [[nodiscard]] const SourcePlane& plane(int index) const { return planes[to_size(index)]; }

  /// Whether a frame can be uploaded into these planes.
  [[nodiscard]] bool accepts(const FrameLayout& frame) const;
  void check_accepts(const FrameLayout& frame) const;

  /// Throws ErrorCode::unsupported if a texture would be larger than the device allows.
  void check_texture_sizes(int max_texture_side) const;
};

/// Textures of our own, to upload into.
Source uploaded_source(const FrameLayout& layout, const Shape& shape, const PlanesOptions& options);

/// Ordinary textures that the host made, `count` of them.
Source host_source(Format format, Size size, std::size_t count);

/// Ordinary textures over the frame's own memory.
Source imported_source(const FrameLayout& layout);

/// The frame's own memory as storage buffers.
Source buffer_source(const FrameLayout& layout, const Shape& shape);

/// The columns that an invocation of the block kernel converts, or 0 if that kernel cannot read the format.
int block_width(const FrameLayout& layout, Fetch fetch, const Shape& shape);

}  // namespace yuvgpu::kernel
