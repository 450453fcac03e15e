// Runs the cases of shown_cases.cpp.
#include <cmath>
#include <numbers>
#include <yuvgpu/check/compare.hpp>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/names.hpp>
#include <yuvgpu/reference.hpp>

#include "base/fail.hpp"
#include "base/numbers.hpp"
#include "check/dmabuf_maker.hpp"
#include "check/shown_cases.hpp"
#include "dmabuf/mapping.hpp"
#include "headless/testing.hpp"

namespace yuvgpu::check {
namespace {

constexpr Rgba scene_colour{0.2, 0.6, 0.8, 1};

/// Red, green and blue each swing in a direction of their own. No wave is shorter than 32 pixels of the result.
YuvImage waves_for(const ShownTrial& trial, int seed) {
  const Size size = trial.layout.size();
  const double wavelength = 48 * std::max(1.0, 1.0 * size.height / trial.size.height);
  RgbImage rgb(RgbFormat::rgba16, size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const auto wave = [&](double distance) {
        return 0.5 + 0.4 * std::sin(2 * std::numbers::pi * distance / wavelength + seed);
      };
      rgb.set(x, y, {wave(x), wave((x + y) / std::numbers::sqrt2), wave(y), 1});
    }
  }
  YuvImage image(trial.layout);
  reference_to_yuv(rgb, image.mutable_frame());
  return image;
}

/// One frame of a trial. Each seed gives another.
class TrialFrame {
 public:
  TrialFrame(const ShownTrial& trial, int seed) : description_{.sequence = seed} {
    if (trial.content == Content::waves) {
      waves_.emplace(waves_for(trial, seed));
    } else {
      noise_.emplace(trial.layout, PatternOptions{PatternKind::noise, seed});
    }
    if (trial.content == Content::fields) description_.field = Field::woven;
  }

  [[nodiscard]] Frame frame() const {
    return (waves_ ? waves_->frame() : noise_.value().frame()).described(description_);
  }

 private:
  Description description_;
  std::optional<YuvImage> waves_;
  std::optional<Pattern> noise_;
};

std::optional<ImportOptions> only(std::optional<ImportMode> mode) {
  if (!mode) return std::nullopt;
  return ImportOptions{.allow_image = mode == ImportMode::dmabuf_image,
                       .allow_buffer = mode == ImportMode::dmabuf_buffer,
                       .allow_copy = mode == ImportMode::copy,
                       .allow_frame = mode == ImportMode::dmabuf_frame};
}

Mismatch worst_sample(const Reference& reference, const RgbView& shown, bool is_blended) {
  Mismatch worst;
  for (int y = 0; y < shown.size().height; ++y) {
    for (int x = 0; x < shown.size().width; ++x) {
      const Rgba colour = reference.at(x, y);
      for (std::size_t channel = 0; channel < 3; ++channel) {
        const double expected =
            255 * (is_blended ? std::lerp(scene_colour[channel], colour[channel], colour[3]) : colour[channel]);
        const double actual = 255 * shown.at(x, y)[channel];
        const double error = std::abs(actual - expected);
        if (error > worst.error) worst = {{x, y}, static_cast<int>(channel), expected, actual, error};
      }
    }
  }
  return worst;
}

std::string describe_trial(const ShownTrial& trial) {
  constexpr std::array routes{"rendered", "drawn", "exported"};
  const Size from = trial.layout.size();
  return fmt::format("{}x{} {} {} at {}x{} by {}, in {} quality", from.width, from.height,
                     info(trial.layout.format()).name, routes[to_size(trial.route)], trial.size.width,
                     trial.size.height, name(trial.display.scaler), name(trial.display.quality));
}

class TrialRunner {
 public:
  TrialRunner(Headless& converter, const ShownCase& tested, const ShownTrial& trial)
      : converter_(converter),
        testing_(converter, only(tested.mode)),
        trial_(trial),
        display_(trial.display),
        is_imported_(tested.mode) {
    display_.fit = Fit::stretch;
  }

  Mismatch run() {
    const TrialFrame earlier(trial_, 0);
    const TrialFrame last(trial_, 1);
    const RgbImage shown =
        is_imported_ ? show_imported(earlier.frame(), last.frame()) : show_uploaded(earlier.frame(), last.frame());
    Options options = draw_options(last.frame(), trial_.size, display_);
    options.quality = Quality::exact;
    return worst_sample(Reference(last.frame(), std::array{earlier.frame()}, options), shown,
                        display_.blend == Blend::over);
  }

 private:
  RgbImage show_uploaded(const Frame& earlier, const Frame& last) {
    const std::array<AnyFrame, 2> frames{earlier, last};
    return show(std::span(frames).last(trial_.content == Content::fields ? 2 : 1));
  }

  /// The last frame goes into the buffers of the one before, so that a stale frame shows.
  RgbImage show_imported(const Frame& earlier, const Frame& last) {
    // Some drivers round an image's size up.
    DmabufCopy buffers(earlier, 4 * page_bytes());
    const std::array frame{AnyFrame(buffers.frame())};
    if (trial_.route == Route::rendered) show(frame);
    buffers.write(last);
    return show(frame);
  }

  RgbImage show(std::span<const AnyFrame> frames) {
    if (trial_.route == Route::drawn) return testing_.draw({frames, display_, trial_.size, scene_colour});
    if (trial_.route == Route::exported) return exported(frames.back());
    converter_.forget_history();
    for (const AnyFrame& frame : frames.first(frames.size() - 1)) converter_.render(frame, display_, trial_.size);
    return converter_.render(frames.back(), display_, trial_.size);
  }

  RgbImage exported(const AnyFrame& frame) {
    const ExportedRgb result = converter_.export_rgb(frame, draw_options(frame, trial_.size, display_));
    const ImportStatus& status = converter_.target_status();
    if (status.mode == ImportMode::copy) fail(ErrorCode::unavailable, "it could only be copied: {}", status.reason);
    const RgbDmabuf& picture = result.picture;
    const Mapping mapping = map_file(picture.fd, length_of_dmabuf(picture.fd));
    CpuAccess access;
    access.begin(picture.fd);
    return RgbImage(RgbView(picture.format, picture.size, bytes_of(mapping), picture.stride));
  }

  Headless& converter_;
  detail::Testing testing_;
  const ShownTrial& trial_;
  Display display_;
  bool is_imported_;
};

}  // namespace

// A driver need not offer a mode for each format, so a case passes with the trials that could run.
CaseResult run_case(Headless& converter, const ShownCase& tested) {
  CaseResult result{.name = tested.name};
  for (const ShownTrial& trial : tested.trials) {
    std::string failure;
    try {
      const Mismatch worst = TrialRunner(converter, tested, trial).run();
      ++result.conversions;
      result.max_error = std::max(result.max_error, worst.error);
      result.outcome = Outcome::passed;
      if (worst.error > trial.bound) failure = describe(worst);
    } catch (const Error& error) {
      const bool is_not_offered =
          error.code() == ErrorCode::unavailable || (tested.mode && error.code() == ErrorCode::unsupported);
      if (!is_not_offered) failure = error.what();
      if (is_not_offered && result.detail.empty()) result.detail = error.what();
    }
    if (failure.empty()) continue;
    result.outcome = Outcome::failed;
    result.detail = fmt::format("{}: {}", describe_trial(trial), failure);
    return result;
  }
  if (result.outcome == Outcome::passed && !result.detail.empty()) result.detail = "in part: " + result.detail;
  return result;
}

}  // namespace yuvgpu::check
