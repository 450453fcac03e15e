#include "reference/picture.hpp"

#include "colour/standards.hpp"

namespace yuvgpu::reference {

Codes weave(Codes stacked, Field field) {
  if (field != Field::seq_tb && field != Field::seq_bt) return stacked;
  Codes woven(stacked.size);
  const int first_parity = field == Field::seq_tb ? 0 : 1;
  int stored = 0;
  for (const int parity : {first_parity, 1 - first_parity}) {
    for (int y = parity; y < woven.size.height; y += 2) {
      std::copy_n(&stacked.at(0, stored++), woven.size.width, &woven.at(0, y));
    }
  }
  return woven;
}

Samples::Samples(const Frame& frame, Field field, Work when)
    : format(frame.layout().format()), size(frame.layout().size()), stored_size(size), work(when), field_(field) {
  for (const Channel channel : all_channels) {
    if (work == Work::in_advance) {
      codes[to_size(channel)] = weave(read_codes(frame, channel), field);
    } else if (storage_of(format).has(channel)) {
      readers_[to_size(channel)].emplace(frame, channel);
    }
  }
}

unsigned Samples::read(Channel channel, int x, int y) const {
  const CodeReader& reader = readers_[to_size(channel)].value();
  if (field_ != Field::seq_tb && field_ != Field::seq_bt) return reader.at(x, y);
  const int first_parity = field_ == Field::seq_tb ? 0 : 1;
  const int rows_of_first = (storage_of(format).samples(channel, size).height + 1 - first_parity) / 2;
  return reader.at(x, y / 2 + (y % 2 == first_parity ? 0 : rows_of_first));
}

Picture::Picture(const Samples& samples, const Options& options, RgbFormat target, const Deviations& deviations)
    : encoding_(options, storage_of(samples.format).has(Channel::u)),
      clamped_(is_clamped(options, target)),
      adjustments_{options.brightness, options.contrast, options.saturation},
      samples_(samples),
      storage_(storage_of(samples.format)),
      swaps_uv_(deviations.swaps_uv),
      clamps_luma_(deviations.clamps_luma) {
  ranges_ = {luma_codes(storage_[Channel::y].depth, options.range),
             chroma_codes(storage_[Channel::u].depth, options.range, options.matrix),
             chroma_codes(storage_[Channel::v].depth, options.range, options.matrix),
             luma_codes(storage_[Channel::a].depth, Range::full)};
  const Rect visible = options.visible.value();
  const Size size{visible.x + visible.width, visible.y + visible.height};
  const SitingFraction siting = siting_fraction(options.siting);
  across_ =
      chroma_taps({size.width, storage_.block.width, siting.x, false, deviations.chroma_offset[0]}, options.filter);
  down_ = chroma_taps(
      {size.height, storage_.block.height, siting.y, options.field != Field::none, deviations.chroma_offset[1]},
      deviations.vertical_filter.value_or(options.filter));

  // The padding on the right and below lies past the axes. On the other two sides, the first sample of the picture
  // repeats. A field that has no visible row of chroma takes the other's.
  const auto keep_from = [](std::vector<ChromaTaps>& axis, int first, int step, int count) {
    for (ChromaTaps& taps : axis) {
      for (auto& index : taps.index) index = std::min(index + round_up(std::max(first - index, 0), step), count - 1);
    }
  };
  const int fields = options.field != Field::none ? 2 : 1;
  const Size chroma_size = storage_.samples(Channel::u, size);
  keep_from(across_, visible.x / storage_.block.width, 1, chroma_size.width);
  keep_from(down_, visible.y / (fields * storage_.block.height) * fields, fields, chroma_size.height);
}

double Picture::chroma(Channel channel, int x, int y) const {
  const ChromaTaps& columns = across_[to_size(x)];
  const ChromaTaps& rows = down_[to_size(y)];
  double sum = 0;
  for (std::size_t j = 0; j < to_size(rows.count); ++j) {
    for (std::size_t i = 0; i < to_size(columns.count); ++i) {
      sum += rows.weight[j] * columns.weight[i] * samples_.code(channel, columns.index[i], rows.index[j]);
    }
  }
  return sum;
}

Rgba Picture::at(int x, int y) const {
  std::array<double, 4> yuva{0, 0, 0, 1};
  for (const Channel channel : all_channels) {
    const std::size_t c = to_size(channel);
    if (!storage_.has(channel)) continue;
    const double code = is_chroma(channel) ? chroma(channel, x, y) : samples_.code(channel, x, y);
    yuva[c] = (code - ranges_[c].zero) / ranges_[c].span;
  }
  if (swaps_uv_) std::swap(yuva[1], yuva[2]);
  if (clamps_luma_) yuva[0] = std::max(yuva[0], 0.0);
  Triple rgb = to_rgb(adjusted({yuva[0], yuva[1], yuva[2]}, adjustments_, encoding_), encoding_);
  if (clamped_) {
    for (double& value : rgb) value = std::clamp(value, 0.0, 1.0);
  }
  return {rgb[0], rgb[1], rgb[2], yuva[3]};
}

}  // namespace yuvgpu::reference
