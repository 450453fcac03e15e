#include "simd/rgb_rows.hpp"

#include "colour/primaries.hpp"
#include "simd/code_scale.hpp"
#include "simd/light.hpp"

namespace yuvgpu::simd {
namespace {

/// Chroma is kept in signed words, so half its range is taken off, even where it holds B and R.
double middle_code(const Storage& storage, Channel channel) {
  return storage.has(channel) ? 1 << (storage[channel].depth - 1) : 128;
}

/// The mix that follows the matrix, for YCgCo and RGB. Its inputs are Y + V, Y and Y + U.
std::optional<ChannelMix> mix_for(const Storage& storage, const Options& options) {
  if (options.matrix == Matrix::ycgco) return ChannelMix{{{{1, 1, -1}, {0, 0, 1}, {-1, 3, -1}}}, {}};
  if (options.matrix != Matrix::rgb) return std::nullopt;
  const auto taken_off = [&](Channel channel) {
    const CodeScale scale(storage, channel, options);
    return (middle_code(storage, channel) - scale.zero) / scale.span;
  };
  const LumaWeights k = luma_weights(options);
  ChannelMix mix{};
  for (std::size_t colour = 0; colour < 3; ++colour) {
    // Each colour keeps the saturation's share of itself, and luma makes up the rest of the contrast.
    const double of_luma = options.contrast - options.saturation;
    std::array gains{k.red * of_luma, k.green() * of_luma, k.blue * of_luma};
    gains[colour] += options.saturation;
    const auto [red, green, blue] = gains;
    mix.gains[colour] = {static_cast<float>(red), static_cast<float>(green - red - blue), static_cast<float>(blue)};
    mix.offsets[colour] = static_cast<float>(0.5 - 0.5 * options.contrast + options.brightness +
                                             red * taken_off(Channel::v) + blue * taken_off(Channel::u));
  }
  return mix;
}

/// From a luma code, and chroma as Kernels::widen leaves it, to values where white is `white`.
YuvMatrix matrix_for(const Storage& storage, Options options, double chroma_gain, double white) {
  // The mix makes the adjustments to RGB.
  if (options.matrix == Matrix::rgb) options = {.matrix = options.matrix, .range = options.range};
  const CodeScale luma(storage, Channel::y, options);
  const double y_gain = options.contrast / luma.span;
  const double offset = 0.5 - 0.5 * options.contrast + options.brightness - luma.zero * y_gain;
  const auto gain_of = [&](Channel channel) {
    return chroma_gain * options.saturation / (CodeScale(storage, channel, options).span * Widening::weight_sum);
  };
  const auto scaled = [&](double value) { return static_cast<float>(white * value); };
  const double u = gain_of(Channel::u);
  const double v = gain_of(Channel::v);
  if (!is_colour_difference(options.matrix)) return {scaled(y_gain), scaled(offset), scaled(v), 0, 0, scaled(u)};
  const LumaWeights k = luma_weights(options);
  const double red = v * (2 - 2 * k.red);
  const double blue = u * (2 - 2 * k.blue);
  return {
      scaled(y_gain), scaled(offset), scaled(red), scaled(-blue * k.blue / k.green()), scaled(-red * k.red / k.green()),
      scaled(blue)};
}

}  // namespace

Decoding::Decoding(const Storage& frame_storage, Options options, RgbFormat to)
    : storage(frame_storage),
      fields(options.field != Field::none ? 2 : 1),
      period(storage.block.height * fields),
      crop(options.crop.value()),
      alpha_gain(static_cast<float>(1 / CodeScale(storage, Channel::a, options).span)),
      limits(is_clamped(options, to) ? Limits{} : no_limits),
      has_alpha(storage.has(Channel::a)) {
  options.matrix = matrix_for_channels(options.matrix, storage.has(Channel::u));
  mix = mix_for(storage, options);
  const Size block = storage.block;
  const Rect visible = options.visible.value();
  visible_columns = {visible.x / block.width, divide_up(visible.x + visible.width, block.width)};
  visible_rows = {visible.y / block.height, divide_up(visible.y + visible.height, block.height)};
  for (const Channel channel : {Channel::u, Channel::v})
    chroma_zero[to_size(channel) - 1] = static_cast<int>(middle_code(storage, channel));
  if (options.matrix == Matrix::bt2020_cl) constant_luminance = &simd::constant_luminance();

  const SitingFraction siting = siting_fraction(options.siting);
  if (block.width > 1) widening = widening_for({block.width, siting.x, options.filter});
  for (int y = 0; y < period; ++y) {
    FixedList<Tap, 4> taps = taps_of_pixel({block.height, siting.y, options.filter}, y, fields);
    std::iter_swap(taps.begin(), std::ranges::max_element(taps, {}, &Tap::weight));
    Phase& phase = phases[to_size(y)];
    phase.taps = static_cast<int>(taps.size());
    for (std::size_t tap = 0; tap < taps.size(); ++tap) {
      phase.offsets[tap] = taps[tap].offset;
      phase.weights[tap] = static_cast<float>(taps[tap].weight / taps[0].weight);
    }
    phase.to_values = matrix_for(storage, options, taps[0].weight, 1);
    phase.to_codes = matrix_for(storage, options, taps[0].weight, 255);
    chroma_slots = std::max(chroma_slots, taps.size() * to_size(fields));
  }
}

void RgbRows::prepare(const CodeSource& source, const Decoding& decoding, std::size_t most_columns) {
  source_ = &source;
  decoding_ = &decoding;
  source.prepare(scratch_);
  const std::size_t length = most_columns + to_size(decoding.storage.block.width);
  codes_.reshape(1, length);
  picked_codes_.reshape(1, 2 * length);
  chroma_.reshape(2 * decoding.chroma_slots, length);
  if (!decoding.storage.has(Channel::u)) std::fill_n(chroma_[0], chroma_.stride(), 0.0F);
}

void RgbRows::select(Interval columns, const PickedColumns* picked) {
  const Decoding& how = *decoding_;
  columns_ = {how.crop.x + columns.begin, how.crop.x + columns.end};
  picked_ = picked;
  count_ = picked != nullptr ? picked->size() : columns_.size();
  recent_.reset(how.chroma_slots);
  const int block = how.storage.block.width;
  const int reach = block > 1 ? widening_lead : 0;
  first_in_block_ = to_size(columns_.begin % block);
  samples_ = {columns_.begin / block - reach, divide_up(columns_.end, block) + reach};
  visible_samples_ = {std::max(samples_.begin, how.visible_columns.begin),
                      std::min(samples_.end, how.visible_columns.end)};
}

// Taps past the visible picture repeat the nearest row of their own field, or of the other one if theirs has none.
int RgbRows::chroma_row(int y, int offset) const {
  const Decoding& how = *decoding_;
  const int field_bits = how.fields - 1;
  const int field = std::min(y & field_bits, how.visible_rows.end - 1);
  const int first = how.visible_rows.begin >> field_bits;
  const int last = (how.visible_rows.end - 1 - field) >> field_bits;
  const int wanted = (y >> log2_of(how.period)) + offset;
  return std::min(std::max(std::min(wanted, last), first) * how.fields + field, how.visible_rows.end - 1);
}

Words RgbRows::selected_words(Channel channel, int y) {
  const Words row = source_->row(channel, y, columns_, scratch_);
  if (picked_ == nullptr) return row;
  return picked_->pick(row, reinterpret_cast<std::uint8_t*>(picked_codes_[0]));
}

void RgbRows::widen(Channel channel, int row, float* out) {
  const Decoding& how = *decoding_;
  Code* codes = codes_[0];
  Code* first_visible = codes + (visible_samples_.begin - samples_.begin);
  Code* after_visible = first_visible + visible_samples_.size();
  const int zero = how.chroma_zero[to_size(channel) - 1];
  kernels_.unpack(source_->row(channel, row, visible_samples_, scratch_), zero, visible_samples_.size(), first_visible);
  std::fill(codes, first_visible, first_visible[0]);
  std::fill(after_visible, codes + samples_.size(), after_visible[-1]);

  if (picked_ != nullptr) return picked_->widen(kernels_, codes, picked_codes_[0], out);
  if (how.storage.block.width == 1) return kernels_.to_floats(codes, Widening::weight_sum, 0, columns_.size(), out);
  kernels_.widen(how.widening, codes, first_in_block_ + columns_.size(), out);
}

const YuvRow& RgbRows::yuv_row(int y, YuvMatrix Decoding::Phase::*matrix) {
  const Decoding& how = *decoding_;
  const Decoding::Phase& phase = how.phases[to_size(y & (how.period - 1))];
  row_.chroma_taps = phase.taps;
  row_.weights = phase.weights.data();
  row_.matrix = &(phase.*matrix);
  row_.u[0] = row_.v[0] = chroma_[0];
  for (std::size_t tap = 0; tap < to_size(phase.taps) && how.storage.has(Channel::u); ++tap) {
    const int wanted = chroma_row(y, phase.offsets[tap]);
    const std::size_t slot = recent_.slot_of(wanted, [&](std::size_t free) {
      widen(Channel::u, wanted, chroma_[2 * free]);
      widen(Channel::v, wanted, chroma_[2 * free + 1]);
    });
    const std::size_t first = picked_ != nullptr ? 0 : first_in_block_;
    row_.u[tap] = chroma_[2 * slot] + first;
    row_.v[tap] = chroma_[2 * slot + 1] + first;
  }

  row_.luma = selected_words(Channel::y, y);
  if (row_.luma.word_bytes > 2) {
    kernels_.unpack(row_.luma, 0, count_, codes_[0]);
    row_.luma = words_of(codes_[0]);
  }
  return row_;
}

void RgbRows::to_pixels(int y, RgbFormat format, int alpha, std::uint8_t* out) {
  kernels_.to_pixels(yuv_row(decoding_->crop.y + y, &Decoding::Phase::to_codes), format, alpha, count_, out);
}

void RgbRows::to_codes(int y, const Planes& out) {
  kernels_.to_planes(yuv_row(decoding_->crop.y + y, &Decoding::Phase::to_codes), {0, 255}, count_, out);
}

void RgbRows::to_codes(int y, const PlanesOf<Fixed>& out) {
  kernels_.to_fixed(yuv_row(decoding_->crop.y + y, &Decoding::Phase::to_codes), count_, out);
}

void RgbRows::to_planes(int y, const Planes& out) {
  const Decoding& how = *decoding_;
  y += how.crop.y;
  const bool has_second_step = how.constant_luminance != nullptr || how.mix;
  kernels_.to_planes(yuv_row(y, &Decoding::Phase::to_values), has_second_step ? no_limits : how.limits, count_, out);
  if (how.mix) kernels_.mix_channels(*how.mix, how.limits, count_, out);
  if (how.constant_luminance != nullptr)
    kernels_.decode_constant_luminance(*how.constant_luminance, how.limits, count_, out);
  if (!how.has_alpha) return;

  // Codes of 16 bits are signed only once half their range is taken off.
  const int middle = 1 << (how.storage[Channel::a].depth - 1);
  kernels_.unpack(selected_words(Channel::a, y), middle, count_, codes_[0]);
  kernels_.to_floats(codes_[0], how.alpha_gain, static_cast<float>(middle) * how.alpha_gain, count_, out[3]);
}

}  // namespace yuvgpu::simd
