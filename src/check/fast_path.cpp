#include "check/fast_path.hpp"

#include "base/fixed_list.hpp"
#include "check/prediction.hpp"
#include "check/random.hpp"
#include "check/row_tally.hpp"
#include "colour/scaling.hpp"
#include "colour/standards.hpp"
#include "format/samples.hpp"

namespace yuvgpu::check {
namespace {

/// How far the fast converter's values may be from the reference's, in 8-bit codes. These are the error bounds of
/// rgba16 in docs/colour.md, with room for rounding once more.
double margin_for(const Hypothesis& hypothesis) {
  const Options& options = hypothesis.options;
  double margin = options.scale ? 0.065 : 0.005;
  if (options.converts_colour()) margin = 0.1;
  margin *= std::max({1.0, std::abs(options.contrast), std::abs(options.saturation)});
  constexpr double steepest_curve = 16;
  return has_wrong_curve(hypothesis) ? steepest_curve * margin : margin;
}

/// Roughly how many of the frame's pixels the reference converts for one of the result's.
double pixels_converted_for_one(const Options& options, Size result) {
  if (!options.scale) return 1;
  const Region region = options.region.value_or(whole_region({options.crop->width, options.crop->height}));
  const double shrinking = region.width * region.height / static_cast<double>(area(result));
  const double taps = 2 * kernel_radius(options.scaler);
  return taps * taps * (options.antialias ? std::max(shrinking, 1.0) : 1);
}

/// The same bytes, read as the format that has U and V the other way round. Empty if there is none.
std::optional<Frame> as_twin(const Frame& frame) {
  const FrameLayout& layout = frame.layout();
  const std::optional<Format> twin = twin_of(layout.format());
  if (!twin || layout.is_bottom_up()) return std::nullopt;
  FixedList<PlaneLayout, max_planes> planes;
  FixedList<Bytes, max_planes> buffers;
  for (int plane = 0; plane < layout.plane_count(); ++plane) planes.push_back(layout.plane(plane));
  for (int buffer = 0; buffer < layout.buffer_count(); ++buffer) buffers.push_back(frame.buffer(buffer));
  return Frame(FrameLayout::from_planes(*twin, layout.size(), planes, layout.stored_height()), buffers);
}

YuvImage copy_as_misread(const Frame& frame, const Hypothesis& hypothesis) {
  const FrameLayout& layout = frame.layout();
  const Storage& storage = storage_of(layout.format());
  YuvImage copy(layout);
  const MutableFrame copied = copy.mutable_frame();
  for (int buffer = 0; buffer < layout.buffer_count(); ++buffer)
    std::ranges::copy(frame.buffer(buffer).first(layout.required_bytes(buffer)), copied.buffer(buffer).begin());
  const auto replace = [&](Channel channel, const Codes& codes) {
    write_codes(layout, channel, codes, copied.buffer(layout.plane(storage[channel].plane).buffer));
  };
  if (hypothesis.swapped_uv && storage.has(Channel::u)) {
    replace(Channel::u, read_codes(frame, Channel::v));
    replace(Channel::v, read_codes(frame, Channel::u));
  }
  if (hypothesis.clamps_luma) {
    const reference::CodeRange range = reference::luma_codes(storage[Channel::y].depth, hypothesis.options.range);
    Codes luma = read_codes(frame, Channel::y);
    for (std::uint16_t& code : luma.values) code = std::max(code, static_cast<std::uint16_t>(range.zero));
    replace(Channel::y, luma);
  }
  return copy;
}

/// The frame with the samples that their converter worked with. If it has to be a copy, that is put into `copy`.
Frame as_misread(const Frame& frame, const Hypothesis& hypothesis, std::optional<YuvImage>& copy) {
  if (!hypothesis.clamps_luma) {
    if (!hypothesis.swapped_uv) return frame;
    if (const std::optional<Frame> twin = as_twin(frame)) return *twin;
  }
  return copy.emplace(copy_as_misread(frame, hypothesis)).frame();
}

/// The corners of a rectangle, and pixels from all over it, in the order of their rows.
std::vector<Point> spread_over(const Rect& part) {
  constexpr int count = 256;
  const Point last{part.x + part.width - 1, part.y + part.height - 1};
  std::vector<Point> pixels{{part.x, part.y}, {last.x, part.y}};
  Random random(1);
  for (int index = 0; index < count; ++index)
    pixels.push_back({part.x + random.below(part.width), part.y + index * part.height / count});
  pixels.insert(pixels.end(), {{part.x, last.y}, last});
  return pixels;
}

}  // namespace

bool FastPath::can_convert(const Hypothesis& hypothesis, RgbFormat target) const {
  const Options& options = hypothesis.options;
  const bool options_say_it_all = hypothesis.chroma_right == 0 && hypothesis.chroma_down == 0 &&
                                  !hypothesis.vertical_filter && hypothesis.other_scaler == OtherScaler::none;
  const bool has_values_of_rgba16 = target != RgbFormat::rgba16f && target != RgbFormat::grey8 && !options.dither;
  // The error bounds are looser for dark pixels on these curves, and for colour that is nearly transparent.
  const bool has_one_bound =
      options.to_transfer != Transfer::bt709 && options.to_transfer != Transfer::pq && !options.weighs_by_alpha;
  return convert_ && !has_disagreed_ && options_say_it_all && has_values_of_rgba16 && has_one_bound &&
         options.deinterlace == Deinterlace::off;
}

bool FastPath::is_quicker_than_reference(const Frame& frame, const Hypothesis& hypothesis, std::size_t pixels) {
  const Size size = frame.layout().size();
  const Size result = output_size(hypothesis.options, size);
  const double times_as_fast = hypothesis.clamps_luma ? 8 : 30;
  return static_cast<double>(std::max(area(size), area(result))) / times_as_fast <
         static_cast<double>(pixels) * pixels_converted_for_one(hypothesis.options, result);
}

RgbView FastPath::convert_as_asked(const Frame& frame, const Options& options) {
  const Size size = output_size(options, frame.layout().size());
  values_.resize(std::max(values_.size(), 4 * area(size)));
  const MutableRgbView result(RgbFormat::rgba16, size,
                              {reinterpret_cast<std::uint8_t*>(values_.data()), 8 * area(size)});
  Options exact = options;
  exact.quality = Quality::exact;
  convert_(frame, result, exact);
  return result.view();
}

RgbView FastPath::convert(const Frame& frame, const Hypothesis& hypothesis) {
  std::optional<YuvImage> copy;
  const Frame misread = as_misread(frame, hypothesis, copy);
  return convert_as_asked(misread, hypothesis.options);
}

Measurement FastPath::measure(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance,
                              ErrorMap map) {
  check_result_size(frame, rgb, hypothesis.options);
  if (can_convert(hypothesis, rgb.format())) {
    if (auto found = try_to_measure(frame, rgb, hypothesis, tolerance, map)) return std::move(*found);
  }
  return check::measure(frame, rgb, hypothesis, tolerance, map);
}

std::optional<Measurement> FastPath::try_to_measure(const Frame& frame, const RgbView& rgb,
                                                    const Hypothesis& hypothesis, double tolerance, ErrorMap map) {
  const Options& options = hypothesis.options;
  const Rect kept = Movement(hypothesis, rgb.size()).kept();
  if (kept.width == 0 || kept.height == 0) return std::nullopt;
  std::optional<YuvImage> copy;
  const Frame misread = as_misread(frame, hypothesis, copy);
  RowTally tally(frame, rgb, hypothesis, {tolerance, margin_for(hypothesis)}, map);
  const std::vector<Point> spread = spread_over(kept);
  auto next_in_spread = spread.begin();
  // Past this, the reference is quicker at the whole picture.
  const double most_recomputed = static_cast<double>(std::max(area(frame.layout().size()), area(rgb.size()))) /
                                 pixels_converted_for_one(options, rgb.size());

  // Where the result's rows are the frame's, they are made in bands that stay in the cache.
  const bool keeps_rows = !options.scale && options.rotation == Rotation::none && options.flip != Flip::vertical;
  const int band_rows = keeps_rows ? 32 : rgb.size().height;
  for (int top = 0; top < rgb.size().height; top += band_rows) {
    const int bottom = std::min(top + band_rows, rgb.size().height);
    Options of_band = options;
    if (keeps_rows) of_band.crop = {options.crop->x, options.crop->y + top, options.crop->width, bottom - top};
    convert_as_asked(misread, of_band);
    for (int y = std::max(top, kept.y); y < std::min(bottom, kept.y + kept.height); ++y) {
      tally.add_row(y, &values_[4 * index_in(rgb.size(), 0, y - top)]);
      for (; next_in_spread != spread.end() && next_in_spread->y == y; ++next_in_spread)
        tally.check_in_last_row(next_in_spread->x);
      if (static_cast<double>(tally.recomputed_near_tolerance()) > most_recomputed) return std::nullopt;
    }
  }
  std::optional<Measurement> found = tally.finish();
  has_disagreed_ = !found;
  return found;
}

}  // namespace yuvgpu::check
