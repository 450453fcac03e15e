#include "simd/resampler.hpp"

#include "colour/scaling.hpp"

namespace yuvgpu::simd {
namespace {

constexpr int piece_columns = 64;
constexpr std::size_t wanted_strip_sources = 512;

/// Kernels::blend is quickest up to this many rows.
constexpr std::size_t most_blended_rows = 8;
constexpr std::size_t most_band_rows = 16;

}  // namespace

void Scaling::prepare(const Options& options, const Output& output, bool frame_has_alpha) {
  const Turn& turn = output.turn();
  const Rect crop = options.crop.value();
  Region region = whole_region({crop.width, crop.height});
  if (options.region) {
    const Region& given = *options.region;
    region = turn.is_sideways ? Region{given.y, given.x, given.height, given.width} : given;
  }
  across.prepare({crop.width, output.size().width, region.x, region.width, options.scaler, options.antialias,
                  turn.reverses_columns});
  down.prepare({crop.height, output.size().height, region.y, region.height, options.scaler, options.antialias,
                turn.reverses_rows});
  has_alpha = frame_has_alpha;
  weighs_by_alpha = has_alpha && options.weighs_by_alpha;

  most_strip_sources = 0;
  most_piece_sources = 0;
  for (Interval strip = strip_from(across.inside().begin); !strip.empty(); strip = strip_from(strip.end)) {
    most_strip_sources = std::max(most_strip_sources, across.sources(strip).size());
    for (Interval piece = piece_from(strip.begin, strip); !piece.empty(); piece = piece_from(piece.end, strip))
      most_piece_sources = std::max(most_piece_sources, across.sources(piece).size());
  }
}

// Neighbouring strips both convert the pixels that their taps share, so a strip is many times as wide as those.
Interval Scaling::strip_from(int column) const {
  const std::size_t wanted = std::max(wanted_strip_sources, 16 * across.count());
  const int end = across.inside().end;
  Interval strip{column, std::min(column + piece_columns, end)};
  while (strip.end < end && across.sources(strip).size() < wanted) strip.end = std::min(strip.end + piece_columns, end);
  return strip;
}

Interval Scaling::piece_from(int column, Interval strip) {
  return {column, std::min(column + piece_columns, strip.end)};
}

void Resampler::prepare(const Scaling& scaling) {
  scaling_ = &scaling;
  // Where a result has more taps than can be blended at once, its sum so far is one of the rows that are blended.
  const std::size_t taps = scaling.down.count();
  slots_ = taps <= most_blended_rows ? taps : most_blended_rows - 1;
  sources_.reshape(slots_ * plane_count(), scaling.most_strip_sources);
  band_.reshape(plane_count() * kernels_.lanes, scaling.most_strip_sources);
  columns_.reshape(plane_count(), round_up<std::size_t>(scaling.most_piece_sources, 4) * kernels_.lanes);
  results_.reshape(plane_count(), piece_columns * kernels_.lanes);
  pixels_.reshape(1, piece_columns * kernels_.lanes * bytes_per_pixel(RgbFormat::rgba16));
}

void Resampler::run(RgbRows& source, Interval rows, const Output& output) {
  const Scaling& how = *scaling_;
  const int band_rows = static_cast<int>(kernels_.lanes);
  for (Interval strip = how.strip_from(how.across.inside().begin); !strip.empty(); strip = how.strip_from(strip.end)) {
    const Interval sources = how.across.sources(strip);
    source.select(sources);
    recent_.reset(slots_);
    for (int first_row = rows.begin; first_row < rows.end; first_row += band_rows) {
      const Interval band{first_row, std::min(first_row + band_rows, rows.end)};
      fill_band(source, band, sources.size());
      for (Interval piece = Scaling::piece_from(strip.begin, strip); !piece.empty();
           piece = Scaling::piece_from(piece.end, strip))
        finish_piece({piece, band, kernels_.lanes}, sources.begin, output);
    }
  }
}

// The sums take turns in the order of the source rows that they reach, so that the few slots serve all of them, and no
// source row is converted twice for one band, however far the picture shrinks.
void Resampler::fill_band(RgbRows& source, Interval rows, std::size_t count) {
  const ScalingTaps& down = scaling_->down;
  const int taps = static_cast<int>(down.count());
  const int at_once = static_cast<int>(slots_);
  if (taps <= at_once) {
    for (int row = rows.begin; row < rows.end; ++row)
      add_taps(source, row, to_size(row - rows.begin), {0, taps}, count);
    return;
  }
  std::array<int, most_band_rows> taps_done{};
  const Interval sources = down.sources(rows);
  for (int reached = sources.begin + 1; reached <= sources.end; ++reached) {
    for (int row = rows.begin; row < rows.end; ++row) {
      int& done = taps_done[to_size(row - rows.begin)];
      const Interval next{done, std::min(done + at_once, taps)};
      if (next.empty() || *down.first(row) + next.end != reached) continue;
      add_taps(source, row, to_size(row - rows.begin), next, count);
      done = next.end;
    }
  }
}

void Resampler::add_taps(RgbRows& source, int row, std::size_t place_in_band, Interval taps, std::size_t count) {
  const Scaling& how = *scaling_;
  const std::size_t planes = plane_count();
  std::array<float, most_blended_rows> weights;
  std::array<std::array<const float*, most_blended_rows>, 4> rows;
  std::size_t used = 0;
  const auto sum_of = [&](std::size_t plane) { return band_[plane * kernels_.lanes + place_in_band]; };
  if (taps.begin > 0) {
    for (std::size_t plane = 0; plane < planes; ++plane) rows[plane][used] = sum_of(plane);
    weights[used++] = 1;
  }
  for (int tap = taps.begin; tap < taps.end; ++tap) {
    const float weight = how.down.weights(row)[tap];
    if (weight == 0) continue;
    const int y = *how.down.first(row) + tap;
    const std::size_t slot = recent_.slot_of(y, [&](std::size_t free) {
      const Planes converted = planes_in(sources_, free * planes, how.has_alpha);
      source.to_planes(y, converted);
      if (how.weighs_by_alpha) kernels_.multiply_by_alpha(count, converted);
    });
    for (std::size_t plane = 0; plane < planes; ++plane) rows[plane][used] = sources_[slot * planes + plane];
    weights[used++] = weight;
  }
  for (std::size_t plane = 0; plane < planes; ++plane)
    kernels_.blend({rows[plane].data(), used}, weights.data(), count, sum_of(plane));
}

void Resampler::finish_piece(const Patch& piece, int first_source, const Output& output) {
  const Scaling& how = *scaling_;
  const Interval sources = how.across.sources(piece.columns);
  for (std::size_t plane = 0; plane < plane_count(); ++plane)
    kernels_.to_columns(band_[plane * kernels_.lanes] + (sources.begin - first_source), band_.stride(), sources.size(),
                        columns_[plane]);

  const Planes results = planes_in(results_, 0, how.has_alpha);
  const ColumnTaps taps{how.across.first(piece.columns.begin), how.across.weights(piece.columns.begin),
                        how.across.count(), sources.begin};
  kernels_.scale_columns(taps, planes_in(columns_, 0, how.has_alpha), piece.columns.size(), results);
  if (how.weighs_by_alpha) kernels_.divide_by_alpha(piece.columns.size() * kernels_.lanes, results);
  output.finish(results, piece, output.staged_format(), pixels_[0]);
  output.place(pixels_[0], kernels_.lanes * bytes_per_pixel(output.staged_format()), piece);
}

}  // namespace yuvgpu::simd
