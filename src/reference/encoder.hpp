#pragma once

#include <functional>
#include <yuvgpu/rgb.hpp>

#include "format/samples.hpp"
#include "reference/encoding.hpp"

namespace yuvgpu::reference {

/// RGB to YUV, as docs/to-yuv.md defines it.
class Encoder {
 public:
  using Pixels = std::function<Rgba(int x, int y)>;

  /// The options are resolved.
  Encoder(Pixels pixels, Format format, Size size, const Options& options);

  /// One sample as a code: clamped, but not rounded.
  [[nodiscard]] double at(Channel channel, int x, int y) const;

  /// The same for each row of samples in turn, in far less time.
  void visit_rows(Channel channel, const std::function<void(int y, std::span<const double> row)>& visit) const;

  [[nodiscard]] Codes codes(Channel channel) const;

 private:
  /// A pixel that a sample draws on, counted from the first of the sample's block.
  struct Tap {
    int offset;
    double weight;
  };

  /// How one axis of a channel is reduced.
  struct Reduction {
    int block = 1;
    std::vector<Tap> taps{{0, 1}};
  };

  static Reduction reduction(int block, double siting, Filter filter);
  [[nodiscard]] double value(Channel channel, int x, int y) const;
  [[nodiscard]] double code(Channel channel, double normalised) const;

  Pixels pixels_;
  const Storage& storage_;
  Size size_;
  Options options_;
  Encoding encoding_{options_, storage_.has(Channel::u)};
  std::array<Reduction, 4> across_;
  std::array<Reduction, 4> down_;
  std::array<CodeRange, 4> ranges_{};
};

}  // namespace yuvgpu::reference
