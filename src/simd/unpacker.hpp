#pragma once

#include <optional>

#include "simd/bit_mover.hpp"
#include "simd/stored_rows.hpp"

namespace yuvgpu::simd {

/// Finds the samples of any format, a row at a time. Once it is prepared, any number of threads may read through it.
class Unpacker {
 public:
  /// Each thread has its own.
  struct Scratch {
    Rows<std::uint8_t> band;
    Rows<Code> codes;
  };

  explicit Unpacker(const Kernels& kernels) : kernels_(kernels) {}

  /// The frame's memory must outlive the reading. Sequential fields are read as woven ones.
  void prepare(const Frame& frame, Field field);
  void prepare(Scratch& scratch) const;

  /// These samples of a row. They are left in the frame if they lie in plain words there, and are otherwise valid
  /// until the scratch is used again.
  Words row(Channel channel, int y, Interval samples, Scratch& scratch) const;

 private:
  struct Source {
    std::optional<StoredRows> rows;
    Bytes buffer;
    int height = 0;
    bool is_in_words = false;
    bool is_read_in_place = false;
    std::array<BitMover, 4> movers;  ///< For samples that are not in words: one for each row of a band.
  };

  void compile_movers(Channel channel, Source& source);
  [[nodiscard]] int stored_row(int y, int height) const;

  const Kernels& kernels_;
  const Storage* storage_ = nullptr;
  int width_ = 0;
  Field field_ = Field::none;
  std::array<Source, 4> sources_;
  std::optional<std::pair<Format, int>> compiled_for_;
  std::vector<BitMove> moves_;
};

}  // namespace yuvgpu::simd
