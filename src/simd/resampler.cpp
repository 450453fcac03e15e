#include "simd/resampler.hpp"

#include "colour/scaling.hpp"

namespace yuvgpu::simd {
namespace {

/// In fixed point, each tap may be off by 1/512 of a code for its rounding, and as much for its weight's. The source's
/// own rounding adds 1/512. Weights that are never negative do not magnify those errors, so this many taps, on both
/// axes together, stay within the 0.05 of a code that scaling is allowed.
constexpr std::size_t most_fixed_point_taps = 12;

}  // namespace

void Scaling::prepare(const Options& options, const Decoding& decoding, const Placer& placer,
                      bool only_rounds_to_8_bits) {
  const Turn& turn = placer.turn();
  const Rect crop = options.crop.value();
  Region region = whole_region({crop.width, crop.height});
  if (options.region) {
    const Region& given = *options.region;
    region = turn.is_sideways ? Region{given.y, given.x, given.height, given.width} : given;
  }
  across.prepare({crop.width, placer.size().width, region.x, region.width, options.scaler, options.antialias,
                  turn.reverses_columns});
  down.prepare({crop.height, placer.size().height, region.y, region.height, options.scaler, options.antialias,
                turn.reverses_rows});
  has_alpha = decoding.has_alpha;
  weighs_by_alpha = has_alpha && options.weighs_by_alpha;
  sums_codes = decoding.is_plain() && only_rounds_to_8_bits;
  is_fixed_point =
      sums_codes && options.scaler == Scaler::bilinear && across.count() + down.count() <= most_fixed_point_taps;
  source_columns = across.inside().empty() ? Interval{} : across.sources(across.inside());
  const std::span<const int> used = across.used();
  picks_columns = !used.empty() && 2 * used.size() < source_columns.size();
  row_length = picks_columns ? used.size() : source_columns.size();
  if (picks_columns) picked_columns.prepare(used, crop.x, decoding.storage.block.width, decoding.widening);
}

template <class Sample>
void Resampler<Sample>::prepare(const Scaling& scaling) {
  scaling_ = &scaling;
  const Interval rows = scaling.down.inside();
  const int band_rows = static_cast<int>(band_rows_);
  slots_ = 1;
  for (int first = rows.begin; first < rows.end; first += band_rows)
    slots_ = std::max(slots_, used_by({first, std::min(first + band_rows, rows.end)}).size());
  slots_ = std::min(slots_, BandTaps<Sample>::most_sources);

  const std::size_t columns = round_up(scaling.row_length, BandTaps<Sample>::run_vectors * band_rows_);
  sources_.reshape(slots_ * plane_count(), columns);
  columns_.reshape(plane_count(), columns * band_rows_);
  results_.reshape(scaling.sums_codes ? 0 : plane_count(), scaling.across.inside().size() * band_rows_);
  pixels_.reshape(1, scaling.across.inside().size() * band_rows_ *
                         bytes_per_pixel(scaling.sums_codes ? RgbFormat::rgba8 : RgbFormat::rgba16));
}

template <class Sample>
Interval Resampler<Sample>::used_by(Interval rows) const {
  const ScalingTaps& down = scaling_->down;
  return {*down.first_among_used(rows.begin), *down.first_among_used(rows.end - 1) + static_cast<int>(down.count())};
}

template <class Sample>
template <class AnyOutput>
void Resampler<Sample>::run(RgbRows& source, Interval rows, const AnyOutput& output) {
  if (scaling_->source_columns.empty()) return;
  source.select(scaling_->source_columns, scaling_->picks_columns ? &scaling_->picked_columns : nullptr);
  recent_.reset(slots_);
  const int band_rows = static_cast<int>(band_rows_);
  for (int first = rows.begin; first < rows.end; first += band_rows) {
    const Interval band{first, std::min(first + band_rows, rows.end)};
    sum_down(source, band);
    sum_across({scaling_->across.inside(), band, band_rows_}, output);
  }
}

// A band that draws on more rows than there are slots is summed in turns.
template <class Sample>
void Resampler<Sample>::sum_down(RgbRows& source, Interval rows) {
  const Interval used = used_by(rows);
  const int slots = static_cast<int>(slots_);
  for (int first = used.begin; first < used.end; first += slots) {
    take_sources(source, rows, {first, std::min(first + slots, used.end)});
    taps_.adds = first != used.begin;
    taps_.only_picks = scaling_->down.count() == 1;
    for (std::size_t plane = 0; plane < plane_count(); ++plane)
      summing_.sum_down(taps_, plane * sources_.stride(), scaling_->row_length, columns_[plane]);
  }
}

template <class Sample>
void Resampler<Sample>::take_sources(RgbRows& source, Interval rows, Interval used) {
  const ScalingTaps& down = scaling_->down;
  taps_.rows = {};
  int taken = used.begin;
  for (int row = rows.begin; row < rows.end; ++row) {
    const int first = *down.first_among_used(row);
    const Interval own{std::max(first, used.begin), std::min(first + static_cast<int>(down.count()), used.end)};
    if (own.empty()) continue;
    taps_.rows[to_size(row - rows.begin)] = {to_size(own.begin - used.begin), own.size(),
                                             down.weights<Sample>(row) + (own.begin - first)};
    for (; taken < own.end; ++taken) {
      const std::size_t slot = recent_.slot_of(taken, [&](std::size_t free) {
        convert(source, *down.first(row) + taken - first,
                planes_in(sources_, free * plane_count(), scaling_->has_alpha));
      });
      taps_.sources[to_size(taken - used.begin)] = sources_[slot * plane_count()];
    }
  }
}

template <class Sample>
void Resampler<Sample>::convert(RgbRows& source, int y, const PlanesOf<Sample>& out) {
  if (scaling_->sums_codes) return source.to_codes(y, out);
  if constexpr (std::is_same_v<Sample, float>) {
    source.to_planes(y, out);
    if (scaling_->weighs_by_alpha) kernels_.multiply_by_alpha(scaling_->row_length, out);
  }
}

template <class Sample>
ColumnTaps<Sample> Resampler<Sample>::taps_across(const Patch& band) const {
  const ScalingTaps& across = scaling_->across;
  const int* first =
      scaling_->picks_columns ? across.first_among_used(band.columns.begin) : across.first(band.columns.begin);
  return {first, across.weights<Sample>(band.columns.begin), across.count()};
}

template <>
void Resampler<float>::sum_across(const Patch& band, const TensorOutput& output) {
  const Planes results = planes_in(results_, 0, false);
  kernels_.sum_across_to_planes(taps_across(band), planes_in(columns_, 0, false), band.columns.size(), results);
  output.write(results, band);
}

template <class Sample>
void Resampler<Sample>::sum_across(const Patch& band, const Output& output) {
  const Scaling& how = *scaling_;
  const ColumnTaps<Sample> taps = taps_across(band);
  const PlanesOf<Sample> columns = planes_in(columns_, 0, how.has_alpha);
  const RgbFormat format = output.staged_format();
  if (how.sums_codes) {
    summing_.sum_across(taps, columns, format, output.opaque_code(), band.columns.size(), pixels_[0]);
  } else if constexpr (std::is_same_v<Sample, float>) {
    const Planes results = planes_in(results_, 0, how.has_alpha);
    kernels_.sum_across_to_planes(taps, columns, band.columns.size(), results);
    if (how.weighs_by_alpha) kernels_.divide_by_alpha(band.columns.size() * band_rows_, results);
    output.finish(results, band, format, pixels_[0]);
  }
  output.placer().place(pixels_[0], band_rows_ * bytes_per_pixel(format), band);
}

template void Resampler<float>::prepare(const Scaling&);
template void Resampler<Fixed>::prepare(const Scaling&);
template void Resampler<float>::run(RgbRows&, Interval, const Output&);
template void Resampler<Fixed>::run(RgbRows&, Interval, const Output&);
template void Resampler<float>::run(RgbRows&, Interval, const TensorOutput&);

}  // namespace yuvgpu::simd
