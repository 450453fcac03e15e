#pragma once

#include <yuvgpu/rgb.hpp>

#include "format/samples.hpp"
#include "reference/chroma.hpp"
#include "reference/deviations.hpp"
#include "reference/encoding.hpp"

namespace yuvgpu::reference {

/// Puts the rows of sequential fields in the picture's order.
Codes weave(Codes stacked, Field field);

/// When samples are read, and when rows are scaled. Either way gives the same values.
enum class Work {
  in_advance,  ///< For a whole picture.
  on_demand,   ///< For a few of its pixels. The frame's bytes must outlive the work.
};

/// A frame's codes, with its fields woven.
struct Samples {
  Samples(const Frame& frame, Field field, Work when = Work::in_advance);

  /// The format must have the channel.
  [[nodiscard]] unsigned code(Channel channel, int x, int y) const {
    return work == Work::in_advance ? codes[to_size(channel)].at(x, y) : read(channel, x, y);
  }

  Format format;
  Size size;
  Size stored_size;  ///< The frame's. It differs from `size` once a single field has been deinterlaced.
  Work work;
  std::array<Codes, 4> codes;  ///< Empty unless they are read in advance.

 private:
  [[nodiscard]] unsigned read(Channel channel, int x, int y) const;

  Field field_;
  std::array<std::optional<CodeReader>, 4> readers_;
};

/// A whole frame as RGB, before any crop, rotation, flip or scale.
class Picture {
 public:
  /// The options are resolved. The samples must outlive this.
  Picture(const Samples& samples, const Options& options, RgbFormat target, const Deviations& deviations = {});
  [[nodiscard]] Rgba at(int x, int y) const;

 private:
  [[nodiscard]] double chroma(Channel channel, int x, int y) const;

  Encoding encoding_;
  bool clamped_;
  Adjustments adjustments_;
  const Samples& samples_;
  const Storage& storage_;
  bool swaps_uv_;
  bool clamps_luma_;
  std::array<CodeRange, 4> ranges_;
  std::vector<ChromaTaps> across_;
  std::vector<ChromaTaps> down_;
};

}  // namespace yuvgpu::reference
