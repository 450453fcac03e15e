#pragma once

#include "simd/code_source.hpp"
#include "simd/picked_columns.hpp"
#include "simd/taps.hpp"

namespace yuvgpu::simd {

/// How the codes of a frame become R'G'B'. All threads share it.
struct Decoding {
  /// The options are resolved, and are those for the frame that the deinterlacer leaves.
  Decoding(const Storage& frame_storage, Options options, RgbFormat to);

  /// A row of pixels blends the same chroma rows as the one a period before it, a block further down.
  struct Phase {
    int taps = 1;
    std::array<int, 4> offsets{};    ///< The heaviest tap is first...
    std::array<float, 4> weights{};  ///< ...and these are shares of its weight.
    YuvMatrix to_values{};           ///< Of the sum of those shares. White is 1.
    YuvMatrix to_codes{};            ///< White is 255.
  };

  const Storage& storage;
  int fields;
  int period;  ///< In rows. It is a power of two.
  Rect crop;
  Widening widening{};
  std::array<Phase, 8> phases{};
  Interval visible_columns;  ///< Of chroma.
  Interval visible_rows;
  std::size_t chroma_slots = 1;  ///< How many rows of chroma are in use at once.
  std::array<int, 2> chroma_zero{};
  float alpha_gain;
  Limits limits;
  const ConstantLuminance* constant_luminance = nullptr;
  std::optional<ChannelMix> mix;
  bool has_alpha;  ///< In the frame, and wanted in the result.

  /// Whether the matrix is all that there is to do.
  [[nodiscard]] bool is_plain() const { return !has_alpha && constant_luminance == nullptr && !mix; }
};

/// Makes rows of the cropped picture for one thread. Each row of chroma is widened once, and kept while pixels need it.
class RgbRows {
 public:
  explicit RgbRows(const Kernels& kernels) : kernels_(kernels) {}

  /// Both must outlive the job. This is the only member that allocates.
  void prepare(const CodeSource& source, const Decoding& decoding, std::size_t most_columns);

  CodeSource::Scratch& scratch() { return scratch_; }

  /// The rows that follow have just these columns, or those of them that are picked.
  void select(Interval columns, const PickedColumns* picked = nullptr);

  /// White is 1.
  void to_planes(int y, const Planes& out);

  // These give codes of 8 bits, for a Decoding that is_plain().
  void to_pixels(int y, RgbFormat format, int alpha, std::uint8_t* out);
  void to_codes(int y, const Planes& out);
  void to_codes(int y, const PlanesOf<Fixed>& out);

 private:
  const YuvRow& yuv_row(int y, YuvMatrix Decoding::Phase::*matrix);
  [[nodiscard]] int chroma_row(int y, int offset) const;
  Words selected_words(Channel channel, int y);
  void widen(Channel channel, int row, float* out);

  const Kernels& kernels_;
  const CodeSource* source_ = nullptr;
  const Decoding* decoding_ = nullptr;
  Interval columns_;  ///< In the frame.
  const PickedColumns* picked_ = nullptr;
  std::size_t count_ = 0;  ///< Of the pixels in a row.
  std::size_t first_in_block_ = 0;
  Interval samples_;          ///< The chroma that those columns draw on...
  Interval visible_samples_;  ///< ...and the part of it that exists.
  YuvRow row_;
  CodeSource::Scratch scratch_;
  Rows<Code> codes_;
  Rows<Code> picked_codes_;
  Rows<float> chroma_;  ///< U and V for each slot. They start at the first column's block.
  RecentRows recent_;
};

}  // namespace yuvgpu::simd
