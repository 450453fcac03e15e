#pragma once

#include <cstdint>
#include <optional>
#include <span>

namespace yuvgpu::image_module {

/// H.273's.
struct ColourCodes {
  int primaries;
  int transfer;
  int matrix;
  bool is_full_range;
};

/// What older releases of libavif and libheif pass over or misread in a file's header.
struct ImageHeader {
  double content_peak = 0;               ///< MaxCLL, or 0.
  std::optional<ColourCodes> colours{};  ///< Of the first picture that states any.
  bool is_subsampled = false;            ///< Whether the first HEVC picture has less chroma than luma.
  bool lists_tiles_out_of_order = false;
  bool has_auxiliary_tiles = false;  ///< A grid's tiles each have an image of their own attached, which is their alpha.
  int auxiliary_tracks = 0;
  bool first_auxiliary_track_is_alpha = true;
};

/// Reads a bounded number of boxes. What it cannot find keeps its default.
ImageHeader read_image_header(std::span<const std::uint8_t> file);

}  // namespace yuvgpu::image_module
