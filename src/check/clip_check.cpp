#include "check/clip_check.hpp"

#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/reference.hpp>

#include "base/text.hpp"
#include "check/diagnosis.hpp"
#include "check/find_video.hpp"
#include "check/prediction.hpp"
#include "check/search.hpp"
#include "check/yuv_variants.hpp"
#include "colour/scaling.hpp"

namespace yuvgpu::check {
namespace {

/// A picture is looked for among this many frames on each side of its own.
constexpr int furthest_neighbour = 3;

std::size_t samples_in(const FrameLayout& layout) {
  const Storage& storage = storage_of(layout.format());
  std::size_t count = 0;
  for (const Channel channel : all_channels) {
    if (storage.has(channel)) count += area(storage.samples(channel, layout.size()));
  }
  return count;
}

/// `asked`, with the choices of a variant that was found for another frame.
Hypothesis with_choices_of(const Hypothesis& variant, Hypothesis asked, Allowed allowed) {
  if (allowed.filter) asked = reverted(asked, variant, Aspect::filter);
  if (allowed.siting) asked = reverted(asked, variant, Aspect::siting);
  if (allowed.scaler && asked.options.scale) asked = reverted(asked, variant, Aspect::scaler);
  return asked;
}

}  // namespace

ClipCheck::ClipCheck(const Gate& gate, Direction direction, FastConverter fast)
    : gate_(gate), direction_(direction), fast_path_(std::move(fast)) {
  check_tolerance(gate.tolerance);
}

bool ClipCheck::takes_size(Size picture, const Frame& frame, const Options& options) const {
  const Size own = output_size(options, frame.layout().size());
  if (gate_.locates) return true;
  if (!infers_scale(options)) return picture == own;
  const bool follows_frames =
      picture == own && !recent_.empty() && recent_.front()->frame().layout().size() != frame.layout().size();
  if (last_size_ && !follows_frames) return picture == *last_size_;
  constexpr int least_side = 16;
  return picture.width >= std::min(own.width, least_side) && picture.height >= std::min(own.height, least_side);
}

FrameFigures ClipCheck::add(std::size_t number, const Frame& frame, const Options& options, const RgbView& picture) {
  if (options.deinterlace != Deinterlace::off) refuse("a deinterlaced picture cannot be checked");
  if (gate_.locates && !result_.place) find_place(frame, options, picture);
  const RgbView rgb = video_in(picture);
  if (direction_ == Direction::to_yuv) peak_ = (1 << info(frame.layout().format()).depth) - 1;
  Measured measured =
      direction_ == Direction::to_yuv ? measure_yuv(frame, options, rgb) : measure_rgb(frame, options, rgb);
  measured.figures.number = number;
  last_size_ = picture.size();
  if (!gate_.locates && rgb.size() != output_size(options, frame.layout().size()))
    append_item(measured.figures.variant, fmt::format("scale={}x{}", rgb.size().width, rgb.size().height));
  FrameFigures figures = measured.figures;

  ++result_.frames;
  if (!figures.passes && result_.failed_frames++ == 0) result_.first_failed = number;
  result_.max_error = std::max(result_.max_error, figures.max_error);
  sum_of_mean_squares_ += measured.measurement.comparison.mean_squared_error;

  remember(frame);
  if (!worst_ || is_worse(figures, worst_->figures)) {
    worst_.emplace(Worst{std::move(measured), RgbImage(rgb), {}});
    for (std::size_t age = 0; age < recent_.size(); ++age) worst_->frames[-static_cast<int>(age)] = recent_[age];
    frames_since_worst_ = 0;
  }
  return figures;
}

void ClipCheck::add_unpaired(const Frame& frame) {
  if (frames_since_worst_ < furthest_neighbour) remember(frame);
}

void ClipCheck::remember(const Frame& frame) {
  if (recent_.size() > to_size(furthest_neighbour)) recent_.pop_back();
  recent_.push_front(std::make_shared<const KeptFrame>(frame));
  if (worst_ && frames_since_worst_ < furthest_neighbour) worst_->frames[++frames_since_worst_] = recent_.front();
}

void ClipCheck::find_place(const Frame& frame, Options options, const RgbView& picture) {
  if (!options.region) options.scale.reset();
  const Hypothesis asked{resolve(options, frame.layout().size())};
  const RgbImage video = fast_path_.can_convert(asked, RgbFormat::rgba16) ? RgbImage(fast_path_.convert(frame, asked))
                                                                          : Reference(frame, options).image();
  if (!has_contrast(video))
    fail(ErrorCode::bad_input,
         "the first frame is too plain to be located; start both inputs at one that has contrast");
  Size aspect = frame.description().pixel_aspect.value;
  if (is_sideways(options.rotation)) std::swap(aspect.width, aspect.height);
  result_.place = find_video(video, aspect, picture);
  if (result_.place) return;
  throw VideoNotFound(
      fmt::format("the frame was not found in the picture of {}x{}. It must be there whole, the right way up, and with "
                  "little over it. "
                  "Is it the right frame?",
                  picture.size().width, picture.size().height));
}

RgbView ClipCheck::video_in(const RgbView& picture) const {
  if (!result_.place) return picture;
  if (last_size_ && picture.size() != *last_size_) {
    fail(ErrorCode::bad_input, "a picture is {}x{}, and the video was located in one of {}x{}", picture.size().width,
         picture.size().height, last_size_->width, last_size_->height);
  }
  const Rect& place = *result_.place;
  const std::size_t first = to_size(place.y) * picture.stride() + to_size(place.x) * bytes_per_pixel(picture.format());
  return {picture.format(), {place.width, place.height}, picture.bytes().subspan(first), picture.stride()};
}

Options ClipCheck::fitted_to(const RgbView& rgb, Options options) const {
  if (gate_.locates || infers_scale(options)) options.scale = rgb.size();
  return options;
}

ClipCheck::Measured ClipCheck::measure_rgb(const Frame& frame, const Options& options, const RgbView& rgb) {
  const Subject subject{
      {{0, frame}}, rgb, {resolve(fitted_to(rgb, options), frame.layout().size())}, gate_.tolerance, fast_path_};
  const Hypothesis& asked = subject.asked;
  check_result_size(frame, rgb, asked.options);
  if (!gate_.allowed.any()) return judged(asked, asked, subject.measure(asked));

  const Hypothesis start = with_choices_of(last_variant_.value_or(asked), asked, gate_.allowed);
  const Hypothesis variant = best_allowed(subject, gate_.allowed, start, {});
  Measured measured = judged(variant, asked, subject.measure(variant));
  if (!measured.figures.passes) {
    // In a picture with few edges, the probes may have missed them all.
    const Hypothesis other = best_allowed(subject, gate_.allowed, variant, measured.measurement.worst_in_rows);
    if (differences(other, variant).any()) {
      Measured second = judged(other, asked, subject.measure(other));
      if (is_worse(measured.figures, second.figures)) measured = std::move(second);
    }
  }
  last_variant_ = measured.variant;
  return measured;
}

ClipCheck::Measured ClipCheck::measure_yuv(const Frame& frame, const Options& options, const RgbView& rgb) const {
  const Options variant = gate_.allowed.any() ? best_allowed_yuv(rgb, frame, options, gate_.allowed) : options;
  const Comparison comparison = compare_yuv(rgb, frame, variant, gate_.tolerance);
  return judged({variant}, {options}, {comparison, samples_in(frame.layout()), comparison.bad_pixels});
}

ClipCheck::Measured ClipCheck::judged(const Hypothesis& variant, const Hypothesis& asked,
                                      Measurement measurement) const {
  const auto within = static_cast<double>(measurement.samples - measurement.bad_samples);
  FrameFigures figures{.max_error = measurement.comparison.worst.error,
                       .psnr = psnr(measurement.comparison.mean_squared_error * std::pow(255 / peak_, 2)),
                       .percent_within = 100 * within / static_cast<double>(measurement.samples)};
  if (gate_.goes_by_largest_error()) {
    figures.passes = figures.max_error <= gate_.tolerance;
  } else {
    figures.passes =
        figures.psnr >= gate_.min_psnr.value_or(-HUGE_VAL) && figures.percent_within >= gate_.percentile.value_or(0);
  }
  for (const Cause& cause : causes_in(variant, asked)) append_item(figures.variant, cause.full_name());
  return {figures, variant, std::move(measurement)};
}

bool ClipCheck::is_worse(const FrameFigures& a, const FrameFigures& b) const {
  if (a.passes != b.passes) return b.passes;
  if (gate_.min_psnr) return a.psnr < b.psnr;
  if (gate_.percentile && a.percent_within != b.percent_within) return a.percent_within < b.percent_within;
  return a.max_error > b.max_error;
}

ClipResult ClipCheck::finish() {
  const Worst& worst = worst_.value();
  const Frame frame = worst.frames.at(0)->frame();
  if (direction_ == Direction::to_yuv) {
    result_.diagnosis = diagnose_yuv(worst.rgb, frame, worst.variant.options, gate_.tolerance);
  } else {
    Subject subject{{{0, frame}}, worst.rgb, worst.variant, gate_.tolerance, fast_path_};
    for (const auto& [offset, kept] : worst.frames) subject.add_neighbour(offset, kept->frame());
    result_.diagnosis = diagnose(subject, worst.measurement);
  }
  result_.worst = worst.figures;
  result_.scaler = scaler_name(result_.diagnosis.best);
  result_.psnr = psnr(sum_of_mean_squares_ / static_cast<double>(result_.frames) * std::pow(255 / peak_, 2));
  result_.fast_path_disagreed = fast_path_.has_disagreed();
  return result_;
}

RgbImage ClipCheck::expected() const {
  const Worst& worst = worst_.value();
  const Prediction prediction(worst.frames.at(0)->frame(), worst.variant, worst.rgb.format());
  RgbImage image(RgbFormat::rgba8, worst.rgb.size());
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) image.set(x, y, prediction.before_slips({x, y}));
  }
  return image;
}

RgbImage ClipCheck::heat_map() const {
  const Worst& worst = worst_.value();
  return heat_map_of(worst.frames.at(0)->frame(), worst.rgb, worst.variant, gate_.tolerance);
}

double ClipCheck::error_with(const Hypothesis& best, const Frame& frame, const Options& options,
                             const RgbView& picture) {
  const RgbView rgb = video_in(picture);
  Hypothesis tried{resolve(fitted_to(rgb, options), frame.layout().size())};
  const Hypothesis& variant = worst_.value().variant;
  tried = with_choices_of(variant, tried, gate_.allowed);
  tried = reverted(tried, best, differences(best, variant));
  if (rgb.size().width != rgb.size().height) tried.transposed = false;
  return fast_path_.measure(frame, rgb, tried, gate_.tolerance).comparison.worst.error;
}

}  // namespace yuvgpu::check
