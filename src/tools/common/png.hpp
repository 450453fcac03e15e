#pragma once

#include <yuvgpu/description.hpp>
#include <yuvgpu/rgb.hpp>

#include "io/input_file.hpp"

namespace yuvgpu::io {

inline constexpr std::string_view png_magic = "\x89PNG";

/// What an image file is to say about its pixels.
struct ImageTags {
  Size pixel_aspect{1, 1};
  bool has_known_colours = true;
  Primaries primaries = Primaries::bt709;
  Transfer transfer = Transfer::srgb;

  [[nodiscard]] bool is_srgb() const {
    return has_known_colours && primaries == Primaries::bt709 && transfer == Transfer::srgb;
  }
};

/// The tags for the result of converting a frame of this size with these options.
ImageTags tags_of(const Options& options, const Description& source, Size frame, Size pixel_aspect);

/// From rgba8, rgb8, grey8 or rgba16 in tight rows. The values are stored as they are.
void write_png(const std::string& path, const RgbView& image, const ImageTags& tags = {});

/// The same, in memory.
std::vector<std::uint8_t> encode_png(const RgbView& image, const ImageTags& tags = {});

/// Reads one PNG, and leaves what follows it. As rgba8, or rgba16 if the file has 16 bits. Throws ErrorCode::bad_input
/// if it is broken or not of this size.
RgbImage read_png(InputFile& file, std::optional<Size> size);

}  // namespace yuvgpu::io
