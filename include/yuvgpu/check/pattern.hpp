#pragma once

#include <yuvgpu/export.h>

#include <cstdint>
#include <vector>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>

namespace yuvgpu::check {

enum class PatternKind {
  bars,    ///< Colour bars, which move from frame to frame, over a grey scale.
  ramp,    ///< Luma rises to the right; U rises and V falls downwards. All codes are used.
  noise,   ///< Every code is as likely as any other. The best test of arithmetic.
  siting,  ///< Coloured squares in thin frames. Wrong siting tints one side of each frame more than the other.
  card,    ///< The frame's number, bars, grey steps, and fine detail in colour and in grey. Its levels are legal.
};

struct PatternOptions {
  PatternKind kind = PatternKind::bars;
  int frame = 0;  ///< Moves the bars and the ramp, and seeds the noise.
  /// Fills every bit that holds no sample. A result that depends on it has read padding.
  std::uint8_t padding = 0;
  // How `bars`, `siting` and `card` are encoded.
  Matrix matrix = Matrix::automatic;
  Range range = Range::limited;
  Siting siting = Siting::center;
  Transfer transfer = Transfer::bt709;  ///< With PQ or HLG, the white of `card` is HDR's reference white.
};

/// A test card in any layout, which owns its bytes. The same options give the same samples on every machine, and in
/// every format of the same depth and subsampling.
class YUVGPU_API Pattern {
 public:
  explicit Pattern(const FrameLayout& layout, const PatternOptions& options = {});

  /// Valid while this lives. Each buffer has all of its padding, as in a file.
  [[nodiscard]] Frame frame() const;

 private:
  FrameLayout layout_;
  std::vector<std::vector<std::uint8_t>> buffers_;
};

}  // namespace yuvgpu::check
