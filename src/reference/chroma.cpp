#include "reference/chroma.hpp"

#include <algorithm>
#include <cmath>

#include "base/numbers.hpp"

namespace yuvgpu::reference {

double catmull_rom(double distance) {
  const double d = std::abs(distance);
  return d < 1 ? 1.5 * d * d * d - 2.5 * d * d + 1 : -0.5 * d * d * d + 2.5 * d * d - 4 * d + 2;
}

namespace {

// Chroma sample i lies at i * block + siting * (block - 1). With centred blocks of four:
//
//   luma     0   1   2   3   4   5   6   7
//   chroma         0               1
//
// In an interlaced frame, the samples of a field are every second one of these.
ChromaTaps taps_of(const Axis& axis, Filter filter, int pixel) {
  const int samples = divide_up(axis.pixels, axis.block);
  const int fields = axis.interlaced ? 2 : 1;
  // A frame with a single chroma row has none for its second field, which then shares the first's.
  const int field = std::min(pixel % fields, samples - 1);
  const int last = (samples - 1 - field) / fields;

  ChromaTaps taps;
  const auto add = [&](int sample, double weight) {
    taps.index[to_size(taps.count)] = std::clamp(sample, 0, last) * fields + field;
    taps.weight[to_size(taps.count++)] = weight;
  };
  if (filter == Filter::nearest || (axis.block == 1 && axis.offset == 0)) {
    add(pixel / fields / axis.block, 1);
    return taps;
  }
  const double first_position = field * axis.block + axis.siting * (axis.block - 1) + axis.offset;
  const double position = (pixel - first_position) / (axis.block * fields);
  const int before = static_cast<int>(std::floor(position));
  const int reach = filter == Filter::bicubic ? 2 : 1;
  for (int sample = before - reach + 1; sample <= before + reach; ++sample) {
    add(sample, filter == Filter::bicubic ? catmull_rom(position - sample) : 1 - std::abs(position - sample));
  }
  return taps;
}

}  // namespace

std::vector<ChromaTaps> chroma_taps(const Axis& axis, Filter filter) {
  std::vector<ChromaTaps> taps(to_size(axis.pixels));
  for (int pixel = 0; pixel < axis.pixels; ++pixel) taps[to_size(pixel)] = taps_of(axis, filter, pixel);
  return taps;
}

}  // namespace yuvgpu::reference
