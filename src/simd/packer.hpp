#pragma once

#include <optional>

#include "simd/bit_mover.hpp"
#include "simd/stored_rows.hpp"

namespace yuvgpu::simd {

/// Writes rows of codes into a frame of any format. Once it is prepared, threads may write different bands through it.
class Packer {
 public:
  /// Each thread has its own.
  struct Scratch {
    Rows<Code> codes;  ///< A band of each channel.
    Rows<Code> packed;
  };

  explicit Packer(const Kernels& kernels) : kernels_(kernels) {}

  /// The frame's memory must outlive the writing.
  void prepare(const MutableFrame& frame);
  void prepare(Scratch& scratch) const;

  /// Where the codes of one of a channel's rows wait for write_row().
  [[nodiscard]] Code* codes(Channel channel, int y, Scratch& scratch) const;

  /// The row in the frame, if it holds just this channel's samples, a byte each. Otherwise null.
  [[nodiscard]] std::uint8_t* plain_bytes(Channel channel, int y) const;

  [[nodiscard]] bool has_chroma(int plane) const { return targets_[to_size(plane)].has_chroma; }

  /// Takes the codes of each channel in the plane. The rows of a band must come in order.
  void write_row(int plane, int y, Scratch& scratch) const;

 private:
  struct Target {
    std::optional<StoredRows> rows;
    MutableBytes buffer;
    int height = 0;
    bool has_chroma = false;
    std::optional<Channel> in_plain_bytes;
    BitMover mover;
  };

  [[nodiscard]] std::size_t code_row(Channel channel, int y) const {
    return to_size(channel) * to_size(band_rows_) + to_size(y % band_rows_);
  }
  void compile_mover(int plane, Target& target);

  const Kernels& kernels_;
  const Storage* storage_ = nullptr;
  int width_ = 0;
  int band_rows_ = 1;
  std::array<Target, max_planes> targets_;
  std::optional<std::pair<Format, int>> compiled_for_;
  std::vector<BitMove> moves_;
};

}  // namespace yuvgpu::simd
