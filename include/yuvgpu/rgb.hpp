#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu {

/// Channels in memory order; 16-bit ones are little-endian. Values are gamma-encoded, and alpha is straight.
/// `grey8` is 0.299 R' + 0.587 G' + 0.114 B'.
enum class RgbFormat { rgba8, bgra8, rgb8, rgba16, rgba16f, bgr8, grey8 };

YUVGPU_API std::size_t bytes_per_pixel(RgbFormat format);

/// Red, green, blue and alpha, with 0 for black and 1 for white.
using Rgba = std::array<double, 4>;

/// RGB pixels that someone else owns, top row first.
class YUVGPU_API RgbView {
 public:
  /// A stride of 0 means tight rows. Throws ErrorCode::invalid_argument if the bytes are too few.
  RgbView(RgbFormat format, Size size, std::span<const std::uint8_t> bytes, std::size_t stride = 0);

  [[nodiscard]] RgbFormat format() const noexcept { return format_; }
  [[nodiscard]] Size size() const noexcept { return size_; }
  [[nodiscard]] std::size_t stride() const noexcept { return stride_; }
  [[nodiscard]] std::span<const std::uint8_t> bytes() const noexcept { return bytes_; }
  [[nodiscard]] std::span<const std::uint8_t> row(int y) const;
  [[nodiscard]] Rgba at(int x, int y) const;

 private:
  RgbFormat format_;
  Size size_;
  std::size_t stride_;
  std::span<const std::uint8_t> bytes_;
};

/// As RgbView, for pixels that are to be written. The bytes between rows are left alone.
class MutableRgbView {
 public:
  MutableRgbView(RgbFormat format, Size size, std::span<std::uint8_t> bytes, std::size_t stride = 0)
      : view_(format, size, bytes, stride), bytes_(bytes) {}

  [[nodiscard]] RgbFormat format() const noexcept { return view_.format(); }
  [[nodiscard]] Size size() const noexcept { return view_.size(); }
  [[nodiscard]] std::size_t stride() const noexcept { return view_.stride(); }
  [[nodiscard]] std::span<std::uint8_t> bytes() const noexcept { return bytes_; }
  [[nodiscard]] const RgbView& view() const noexcept { return view_; }

 private:
  RgbView view_;
  std::span<std::uint8_t> bytes_;
};

/// Owns RGB pixels in tight rows.
class YUVGPU_API RgbImage {
 public:
  /// All zeros.
  RgbImage(RgbFormat format, Size size);
  /// A copy.
  explicit RgbImage(const RgbView& view);

  [[nodiscard]] RgbFormat format() const noexcept { return format_; }
  [[nodiscard]] Size size() const noexcept { return size_; }
  [[nodiscard]] std::span<const std::uint8_t> bytes() const noexcept { return bytes_; }
  [[nodiscard]] std::span<std::uint8_t> bytes() noexcept { return bytes_; }
  [[nodiscard]] RgbView view() const { return {format_, size_, bytes_}; }
  [[nodiscard]] MutableRgbView mutable_view() { return {format_, size_, bytes_}; }
  operator RgbView() const { return view(); }
  [[nodiscard]] Rgba at(int x, int y) const { return view().at(x, y); }

  /// Stores the nearest value that the format has.
  void set(int x, int y, const Rgba& colour);

 private:
  RgbFormat format_;
  Size size_;
  std::vector<std::uint8_t> bytes_;
};

}  // namespace yuvgpu
