#pragma once

#include <algorithm>
#include <vector>
#include <yuvgpu/yuv.hpp>

#include "format/plane.hpp"

// Reads and writes single samples of any format on the CPU.
namespace yuvgpu {

/// Finds the bytes of a plane in their buffer, undoing any tiling.
class PlaneAddresses {
 public:
  PlaneAddresses(const FrameLayout& layout, int plane);
  [[nodiscard]] const PlaneRows& rows() const { return rows_; }
  [[nodiscard]] std::size_t at(std::size_t column, int row) const;

 private:
  PlaneRows rows_;
  PlaneShape shape_;
  Arrangement arrangement_;
  bool bottom_up_;
};

/// The codes of one channel, in tight rows.
struct Codes {
  Size size;
  std::vector<std::uint16_t> values;

  explicit Codes(Size samples = {}) : size(samples), values(area(samples)) {}
  [[nodiscard]] std::uint16_t at(int x, int y) const { return values[index_in(size, x, y)]; }
  std::uint16_t& at(int x, int y) { return values[index_in(size, x, y)]; }
};

/// Empty if the format lacks the channel.
Codes read_codes(const Frame& frame, Channel channel);

/// Reads those codes one at a time. The format must have the channel, and the frame's bytes must outlive this.
class CodeReader {
 public:
  CodeReader(const Frame& frame, Channel channel);
  [[nodiscard]] unsigned at(int x, int y) const;

 private:
  const Storage* storage_;
  Channel channel_;
  PlaneAddresses addresses_;
  Bytes buffer_;
};

inline unsigned read_code(const Frame& frame, Channel channel, Point sample) {
  return CodeReader(frame, channel).at(sample.x, sample.y);
}

/// Where a sample's first byte lies in the buffer that holds its plane.
std::size_t address_of(const FrameLayout& layout, Channel channel, Point sample);

/// Sets the channel's bits in the buffer that holds it, and leaves all other bits alone.
void write_codes(const FrameLayout& layout, Channel channel, const Codes& codes, std::span<std::uint8_t> buffer);

/// Zeros the bytes that hold the picture, and none of the padding.
void clear_rows(const MutableFrame& frame);

/// Copies those bytes between untiled frames of one format and size. Returns how many they were.
std::size_t copy_rows(const Frame& from, const MutableFrame& to);

}  // namespace yuvgpu
