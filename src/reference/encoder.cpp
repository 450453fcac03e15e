#include "reference/encoder.hpp"

#include <cmath>
#include <map>

#include "colour/standards.hpp"
#include "reference/chroma.hpp"

namespace yuvgpu::reference {

Encoder::Reduction Encoder::reduction(int block, double siting, Filter filter) {
  Reduction result{block, {}};
  const int reach = filter == Filter::bicubic ? 2 : 1;
  for (int offset = -reach * block; offset < (reach + 1) * block; ++offset) {
    const double distance = std::abs(offset - siting * (block - 1)) / block;
    if (filter == Filter::nearest ? offset < 0 || offset >= block : distance >= reach) continue;
    const double height = filter == Filter::nearest   ? 1
                          : filter == Filter::bicubic ? catmull_rom(distance)
                                                      : 1 - distance;
    result.taps.push_back({offset, height / block});
  }
  return result;
}

Encoder::Encoder(Pixels pixels, Format format, Size size, const Options& options)
    : pixels_(std::move(pixels)), storage_(storage_of(format)), size_(size), options_(options) {
  const SitingFraction siting = siting_fraction(options.siting);
  for (const Channel channel : all_channels) {
    const std::size_t c = to_size(channel);
    const int depth = storage_[channel].depth;
    ranges_[c] = is_chroma(channel) ? chroma_codes(depth, options.range, options.matrix)
                                    : luma_codes(depth, channel == Channel::a ? Range::full : options.range);
    if (!is_chroma(channel)) continue;
    across_[c] = reduction(storage_.block.width, siting.x, options.filter);
    down_[c] = reduction(storage_.block.height, siting.y, options.filter);
  }
}

// Normalised. Pixels past the picture repeat its edge.
double Encoder::value(Channel channel, int x, int y) const {
  x = std::clamp(x, 0, size_.width - 1);
  y = std::clamp(y, 0, size_.height - 1);
  Rgba colour = pixels_(options_.flip == Flip::horizontal ? size_.width - 1 - x : x,
                        options_.flip == Flip::vertical ? size_.height - 1 - y : y);
  for (double& part : colour) part = part > 0 ? std::min(part, 1.0) : 0;
  return channel == Channel::a ? colour[3] : to_yuv({colour[0], colour[1], colour[2]}, encoding_)[to_size(channel)];
}

double Encoder::code(Channel channel, double normalised) const {
  const CodeRange& range = ranges_[to_size(channel)];
  return std::clamp(range.zero + range.span * normalised, 0.0, (1 << storage_[channel].depth) - 1.0);
}

double Encoder::at(Channel channel, int x, int y) const {
  const Reduction& across = across_[to_size(channel)];
  const Reduction& down = down_[to_size(channel)];
  double sum = 0;
  for (const Tap& row : down.taps) {
    for (const Tap& column : across.taps)
      sum += row.weight * column.weight * value(channel, x * across.block + column.offset, y * down.block + row.offset);
  }
  return code(channel, sum);
}

void Encoder::visit_rows(Channel channel, const std::function<void(int, std::span<const double>)>& visit) const {
  const Reduction& across = across_[to_size(channel)];
  const Reduction& down = down_[to_size(channel)];
  const Size samples = storage_.samples(channel, size_);
  std::vector<double> pixels(to_size(size_.width));
  const auto narrowed = [&](int y) {
    for (int x = 0; x < size_.width; ++x) pixels[to_size(x)] = value(channel, x, y);
    std::vector<double> row(to_size(samples.width));
    for (int x = 0; x < samples.width; ++x) {
      for (const Tap& tap : across.taps)
        row[to_size(x)] += tap.weight * pixels[to_size(std::clamp(x * across.block + tap.offset, 0, size_.width - 1))];
    }
    return row;
  };
  std::map<int, std::vector<double>> recent;  // The narrowed rows that are still needed.
  for (int y = 0; y < samples.height; ++y) {
    recent.erase(recent.begin(), recent.lower_bound(y * down.block + down.taps.front().offset));
    std::vector<double> sums(to_size(samples.width));
    for (const Tap& tap : down.taps) {
      std::vector<double>& row = recent[y * down.block + tap.offset];
      if (row.empty()) row = narrowed(y * down.block + tap.offset);
      for (std::size_t x = 0; x < sums.size(); ++x) sums[x] += tap.weight * row[x];
    }
    for (double& sum : sums) sum = code(channel, sum);
    visit(y, sums);
  }
}

Codes Encoder::codes(Channel channel) const {
  Codes result(storage_.samples(channel, size_));
  visit_rows(channel, [&](int y, std::span<const double> row) {
    std::ranges::transform(row, &result.at(0, y),
                           [](double exact) { return static_cast<std::uint16_t>(std::lround(exact)); });
  });
  return result;
}

}  // namespace yuvgpu::reference
