#include "simd/output.hpp"

#include <cmath>
#include <cstring>

#include "colour/standards.hpp"
#include "format/rectangles.hpp"

namespace yuvgpu::simd {
namespace {

constexpr int bayer_side = 8;

/// An entry of the Bayer matrix has the bits of x ^ y and of y in turn, in reverse order. It is in 8-bit codes.
float bayer_offset(Point pixel) {
  int rank = 0;
  for (int bit = 0; bit < 3; ++bit) rank = rank << 2 | ((pixel.x ^ pixel.y) >> bit & 1) << 1 | (pixel.y >> bit & 1);
  return (static_cast<float>(rank) - 31.5F) / 64;
}

}  // namespace

Output::Output(const Kernels& kernels, const MutableRgbView& result, const Options& options, Limits limits,
               const LightStage* light)
    : kernels_(kernels),
      result_(result),
      format_(result.format()),
      placer_(
          kernels,
          {result.bytes().data(), result.size(), bytes_per_pixel(format_), bytes_per_pixel(format_), result.stride()},
          Turn(options)),
      light_(light),
      storing_{
          .is_grey = format_ == RgbFormat::grey8, .opacity = static_cast<float>(options.opacity), .limits = limits},
      opaque_code_(static_cast<int>(std::lround(255 * options.opacity))),
      dithers_(dithers(options, format_)) {
  if (keeps_light(options, format_)) storing_.limits = no_limits;
}

Output::Dither Output::dither_for(const Patch& patch) const {
  const int rows = std::max(static_cast<int>(patch.column_length), 1);
  Dither offsets;
  std::size_t filled = 0;
  for (int column = 0; column < bayer_side; ++column) {
    for (int row = 0; row < rows; ++row)
      offsets[filled++] = bayer_offset(placer_.in_result(patch.columns.begin + column, patch.rows.begin + row));
  }
  for (; filled < offsets.size(); filled *= 2) std::copy_n(offsets.begin(), filled, offsets.begin() + filled);
  return offsets;
}

void Output::finish(const Planes& planes, const Patch& patch, RgbFormat format, std::uint8_t* out) const {
  const std::size_t count = patch.columns.size() * std::max<std::size_t>(patch.column_length, 1);
  if (light_ != nullptr) kernels_.convert_light(*light_, count, planes);
  Storing storing = storing_;
  storing.format = format;
  Dither offsets;
  if (dithers_) {
    offsets = dither_for(patch);
    storing.dither = offsets.data();
  }
  kernels_.store(planes, storing, count, out);
}

void Output::clear_around(const Patch& kept) const {
  const Rect whole{0, 0, result_.size().width, result_.size().height};
  const std::size_t pixel_bytes = bytes_per_pixel(format_);
  for (const Rect& strip : strips_around(placer_.in_result(kept), whole)) {
    for (int y = strip.y; y < strip.y + strip.height && !is_empty(strip); ++y)
      std::memset(&result_.bytes()[to_size(y) * result_.stride() + to_size(strip.x) * pixel_bytes], 0,
                  to_size(strip.width) * pixel_bytes);
  }
}

}  // namespace yuvgpu::simd
