#include <algorithm>
#include <cmath>
#include <glm/gtc/packing.hpp>
#include <yuvgpu/rgb.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>

#include "format/extent.hpp"
#include "format/fourcc.hpp"
#include "format/rgb_channels.hpp"

namespace yuvgpu {
namespace {

std::size_t row_bytes(RgbFormat format, Size size) {
  check_size(size, "the RGB image");
  return bytes_per_pixel(format) * to_size(size.width);
}

std::size_t stored_channel(RgbFormat format, std::size_t channel) {
  return stores_blue_first(format) && channel < 3 ? 2 - channel : channel;
}

unsigned nearest_code(double value, double top) {
  return static_cast<unsigned>(std::clamp(value, 0.0, 1.0) * top + 0.5);  // NOLINT(bugprone-incorrect-roundings)
}

}  // namespace

std::size_t bytes_per_pixel(RgbFormat format) {
  switch (format) {
    case RgbFormat::grey8: return 1;
    case RgbFormat::rgb8:
    case RgbFormat::bgr8: return 3;
    case RgbFormat::rgba8:
    case RgbFormat::bgra8: return 4;
    case RgbFormat::rgba16:
    case RgbFormat::rgba16f: return 8;
  }
  refuse("{} is no RGB format", static_cast<int>(format));
}

std::uint32_t drm_fourcc_of(RgbFormat format) {
  switch (format) {
    case RgbFormat::rgba8: return fourcc("AB24");
    case RgbFormat::bgra8: return fourcc("AR24");
    case RgbFormat::rgb8: return fourcc("BG24");
    case RgbFormat::rgba16: return fourcc("AB48");
    case RgbFormat::rgba16f: return fourcc("AB4H");
    case RgbFormat::bgr8: return fourcc("RG24");
    case RgbFormat::grey8: return fourcc("R8  ");
  }
  refuse("{} is not an RGB format", static_cast<int>(format));
}

RgbView::RgbView(RgbFormat format, Size size, std::span<const std::uint8_t> bytes, std::size_t stride)
    : format_(format), size_(size), stride_(stride != 0 ? stride : row_bytes(format, size)), bytes_(bytes) {
  const std::size_t row = row_bytes(format, size);
  if (stride_ < row) refuse("the RGB stride {} is too short for rows of {} bytes", stride_, row);
  if (bytes.size() < row || (bytes.size() - row) / stride_ < to_size(size.height - 1)) {
    refuse("{} bytes are too few for {} RGB rows of {} bytes, {} apart", bytes.size(), size.height, row, stride_);
  }
}

std::span<const std::uint8_t> RgbView::row(int y) const {
  check_inside(size_, 0, y);
  return bytes_.subspan(to_size(y) * stride_, row_bytes(format_, size_));
}

Rgba RgbView::at(int x, int y) const {
  check_inside(size_, x, y);
  const std::size_t bytes = bytes_per_pixel(format_);
  const std::uint8_t* pixel = &bytes_[to_size(y) * stride_ + to_size(x) * bytes];
  if (format_ == RgbFormat::grey8) return {*pixel / 255.0, *pixel / 255.0, *pixel / 255.0, 1};
  Rgba colour{0, 0, 0, 1};
  for (std::size_t c = 0; c < channel_count(format_); ++c) {
    if (bytes == 8) {
      const auto word = static_cast<std::uint16_t>(pixel[2 * c] | pixel[2 * c + 1] << 8U);
      colour[c] = format_ == RgbFormat::rgba16f ? double{glm::unpackHalf1x16(word)} : word / 65535.0;
    } else {
      colour[c] = pixel[stored_channel(format_, c)] / 255.0;
    }
  }
  return colour;
}

RgbImage::RgbImage(RgbFormat format, Size size)
    : format_(format), size_(size), bytes_(row_bytes(format, size) * to_size(size.height)) {}

RgbImage::RgbImage(const RgbView& view) : RgbImage(view.format(), view.size()) {
  auto out = bytes_.begin();
  for (int y = 0; y < size_.height; ++y) out = std::copy_n(view.row(y).begin(), view.row(y).size(), out);
}

void RgbImage::set(int x, int y, const Rgba& colour) {
  check_inside(size_, x, y);
  const std::size_t bytes = bytes_per_pixel(format_);
  std::uint8_t* pixel = &bytes_[index_in(size_, x, y) * bytes];
  if (format_ == RgbFormat::grey8) {
    *pixel = static_cast<std::uint8_t>(nearest_code(grey_of(colour), 255));
    return;
  }
  for (std::size_t c = 0; c < channel_count(format_); ++c) {
    if (bytes == 8) {
      const unsigned word = format_ == RgbFormat::rgba16f ? glm::packHalf1x16(static_cast<float>(colour[c]))
                                                          : nearest_code(colour[c], 65535);
      pixel[2 * c] = static_cast<std::uint8_t>(word);
      pixel[2 * c + 1] = static_cast<std::uint8_t>(word >> 8U);
    } else {
      pixel[stored_channel(format_, c)] = static_cast<std::uint8_t>(nearest_code(colour[c], 255));
    }
  }
}

}  // namespace yuvgpu
