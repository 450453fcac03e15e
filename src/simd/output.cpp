#include "simd/output.hpp"

#include <cmath>
#include <cstring>

#include "colour/scaling.hpp"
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

Turn::Turn(const Options& options)
    : is_sideways(yuvgpu::is_sideways(options.rotation)),
      reverses_columns(options.rotation == Rotation::cw180 || options.rotation == Rotation::cw270),
      reverses_rows(options.rotation == Rotation::cw180 || options.rotation == Rotation::cw90) {
  if (options.flip == Flip::none) return;
  const bool flips_columns = (options.flip == Flip::horizontal) != is_sideways;
  bool& flipped = flips_columns ? reverses_columns : reverses_rows;
  flipped = !flipped;
}

Output::Output(const Kernels& kernels, const MutableRgbView& result, const Options& options, Limits limits,
               const LightStage* light)
    : kernels_(kernels),
      result_(result),
      format_(result.format()),
      pixel_bytes_(bytes_per_pixel(format_)),
      turn_(options),
      size_(turn_.is_sideways ? Size{result.size().height, result.size().width} : result.size()),
      light_(light),
      storing_{
          .is_grey = format_ == RgbFormat::grey8, .opacity = static_cast<float>(options.opacity), .limits = limits},
      opaque_code_(static_cast<int>(std::lround(255 * options.opacity))),
      dithers_(dithers(options, format_)) {
  if (keeps_light(options, format_)) storing_.limits = no_limits;
  const auto offset_of = [&](int column, int row) {
    const Point pixel = in_result(column, row);
    return pixel.y * static_cast<std::ptrdiff_t>(result.stride()) + pixel.x * static_cast<std::ptrdiff_t>(pixel_bytes_);
  };
  origin_ = result.bytes().data() + offset_of(0, 0);
  column_step_ = offset_of(1, 0) - offset_of(0, 0);
  row_step_ = offset_of(0, 1) - offset_of(0, 0);
}

Point Output::in_result(int column, int row) const {
  if (turn_.reverses_columns) column = size_.width - 1 - column;
  if (turn_.reverses_rows) row = size_.height - 1 - row;
  return turn_.is_sideways ? Point{row, column} : Point{column, row};
}

Output::Dither Output::dither_for(const Patch& patch) const {
  const int rows = std::max(static_cast<int>(patch.column_length), 1);
  Dither offsets;
  std::size_t filled = 0;
  for (int column = 0; column < bayer_side; ++column) {
    for (int row = 0; row < rows; ++row)
      offsets[filled++] = bayer_offset(in_result(patch.columns.begin + column, patch.rows.begin + row));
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

void Output::place(const std::uint8_t* pixels, std::size_t stride, const Patch& patch) const {
  Placement placement{.from = pixels,
                      .from_row_step = static_cast<std::ptrdiff_t>(stride),
                      .to = address_of(patch.columns.begin, patch.rows.begin),
                      .to_pixel_step = column_step_,
                      .to_row_step = row_step_,
                      .pixels = patch.columns.size(),
                      .rows = patch.rows.size(),
                      .to_pixel_bytes = pixel_bytes_};
  if (patch.column_length != 0) {
    std::swap(placement.to_pixel_step, placement.to_row_step);
    std::swap(placement.pixels, placement.rows);
  }
  kernels_.place(placement);
}

void Output::clear_around(const Patch& kept) const {
  const Rect whole{0, 0, result_.size().width, result_.size().height};
  Rect inside{};
  if (!kept.columns.empty() && !kept.rows.empty()) {
    const Point a = in_result(kept.columns.begin, kept.rows.begin);
    const Point b = in_result(kept.columns.end - 1, kept.rows.end - 1);
    inside = {std::min(a.x, b.x), std::min(a.y, b.y), std::abs(a.x - b.x) + 1, std::abs(a.y - b.y) + 1};
  }
  for (const Rect& strip : strips_around(inside, whole)) {
    for (int y = strip.y; y < strip.y + strip.height && !is_empty(strip); ++y)
      std::memset(&result_.bytes()[to_size(y) * result_.stride() + to_size(strip.x) * pixel_bytes_], 0,
                  to_size(strip.width) * pixel_bytes_);
  }
}

}  // namespace yuvgpu::simd
