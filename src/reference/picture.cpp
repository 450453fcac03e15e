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

Samples::Samples(const Frame& frame, Field field)
    : format(frame.layout().format()), size(frame.layout().size()), stored_size(size) {
  for (const Channel channel : all_channels) codes[to_size(channel)] = weave(read_codes(frame, channel), field);
}

Picture::Picture(const Samples& samples, const Options& options, RgbFormat target)
    : encoding_(options),
      clamped_(is_clamped(options, target)),
      brightness_(options.brightness),
      contrast_(options.contrast),
      saturation_(options.saturation),
      codes_(samples.codes) {
  const Storage& storage = storage_of(samples.format);
  ranges_ = {
      luma_codes(storage[Channel::y].depth, options.range), chroma_codes(storage[Channel::u].depth, options.range),
      chroma_codes(storage[Channel::v].depth, options.range), luma_codes(storage[Channel::a].depth, Range::full)};
  const Rect visible = options.visible.value();
  const Size size{visible.x + visible.width, visible.y + visible.height};
  const SitingFraction siting = siting_fraction(options.siting);
  across_ = chroma_taps({size.width, storage.block.width, siting.x, false, samples.chroma_offset[0]}, options.filter);
  down_ =
      chroma_taps({size.height, storage.block.height, siting.y, options.field != Field::none, samples.chroma_offset[1]},
                  options.filter);

  // The padding on the right and below lies past the axes. On the other two sides, the first sample of the picture
  // repeats. A field that has no visible row of chroma takes the other's.
  const auto keep_from = [](std::vector<ChromaTaps>& axis, int first, int step, int count) {
    for (ChromaTaps& taps : axis) {
      for (auto& index : taps.index) index = std::min(index + round_up(std::max(first - index, 0), step), count - 1);
    }
  };
  const int fields = options.field != Field::none ? 2 : 1;
  const Size chroma_size = storage.samples(Channel::u, size);
  keep_from(across_, visible.x / storage.block.width, 1, chroma_size.width);
  keep_from(down_, visible.y / (fields * storage.block.height) * fields, fields, chroma_size.height);
}

double Picture::chroma(const Codes& codes, int x, int y) const {
  const ChromaTaps& columns = across_[to_size(x)];
  const ChromaTaps& rows = down_[to_size(y)];
  double sum = 0;
  for (std::size_t j = 0; j < to_size(rows.count); ++j) {
    for (std::size_t i = 0; i < to_size(columns.count); ++i) {
      sum += rows.weight[j] * columns.weight[i] * codes.at(columns.index[i], rows.index[j]);
    }
  }
  return sum;
}

Rgba Picture::at(int x, int y) const {
  std::array<double, 4> yuva{0, 0, 0, 1};
  for (const Channel channel : all_channels) {
    const std::size_t c = to_size(channel);
    if (codes_[c].values.empty()) continue;
    const double code = is_chroma(channel) ? chroma(codes_[c], x, y) : codes_[c].at(x, y);
    yuva[c] = (code - ranges_[c].zero) / ranges_[c].span;
  }
  // This is (Y - 0.5) * contrast + 0.5 + brightness, in a form that leaves Y exactly as it is unless that is asked for.
  const double luma = yuva[0] * contrast_ + (0.5 * (1 - contrast_) + brightness_);
  Triple rgb = to_rgb({luma, yuva[1] * saturation_, yuva[2] * saturation_}, encoding_);
  if (clamped_) {
    for (double& value : rgb) value = std::clamp(value, 0.0, 1.0);
  }
  return {rgb[0], rgb[1], rgb[2], yuva[3]};
}

}  // namespace yuvgpu::reference
