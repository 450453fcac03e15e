#include "v4l2/choice.hpp"

#include <algorithm>
#include <cmath>

#include "format/extent.hpp"
#include "v4l2/survey.hpp"

namespace yuvgpu::v4l2 {
namespace {

/// Rates such as 29.97 and 30 count as one.
constexpr double same_rate = 0.1;

bool has_size(const CameraFormat& offer, Size size) {
  return offer.size_range || offer.sizes.empty() || std::ranges::count(offer.sizes, size) != 0;
}

/// Of the listed size that is nearest, as the driver would pick it.
std::span<const double> rates_at(const CameraFormat& offer, Size size) {
  const auto distance = [&](Size listed) {
    return std::abs(listed.width - size.width) + std::abs(listed.height - size.height);
  };
  const auto nearest = std::ranges::min_element(offer.sizes, {}, distance);
  if (nearest == offer.sizes.end()) return {};
  return offer.rates[to_size(nearest - offer.sizes.begin())];
}

/// How far the format falls from this rate at best; with none, the faster it is, the lower. 0 if it lists no rates.
double shortfall(const CameraFormat& offer, Size size, std::optional<double> fps) {
  const std::span<const double> rates = rates_at(offer, size);
  if (rates.empty()) return 0;
  if (!fps) return -rates.front();
  if (offer.rate_range) return std::max({*fps - rates.front(), rates.back() - *fps, 0.0});
  return std::abs(*fps - *std::ranges::min_element(rates, {}, [&](double rate) { return std::abs(rate - *fps); }));
}

const CameraFormat* best_yuv(const CameraInfo& camera, std::optional<Format> wanted, Size size, std::uint32_t current) {
  const auto rank = [&](const CameraFormat& offer) {
    const bool usable = offer.format && wanted.value_or(*offer.format) == *offer.format;
    const bool has_colour = usable && area(info(*offer.format).chroma_block) != 0;
    return std::array{usable, has_colour, has_size(offer, size), offer.fourcc == current};
  };
  const CameraFormat& best = *std::ranges::max_element(camera.formats, {}, rank);
  return rank(best).front() ? &best : nullptr;
}

/// A rate below the fastest of its mode was chosen by someone.
std::optional<double> rate_set_before(const CameraInfo& camera, const CameraMode& current) {
  const auto offer = std::ranges::find(camera.formats, current.fourcc, &CameraFormat::fourcc);
  if (offer == camera.formats.end() || !current.fps) return std::nullopt;
  const std::span<const double> rates = rates_at(*offer, current.size);
  return rates.empty() || *current.fps < rates.front() - same_rate ? current.fps : std::nullopt;
}

bool jpeg_is_better(const CameraFormat& jpeg, const CameraFormat& yuv, Size size, std::optional<double> fps) {
  if (has_size(jpeg, size) != has_size(yuv, size)) return has_size(jpeg, size);
  return !rates_at(yuv, size).empty() && shortfall(jpeg, size, fps) < shortfall(yuv, size, fps) - same_rate;
}

}  // namespace

Choice choose_mode(const CameraInfo& camera, const CameraOptions& wanted, const CameraMode& current) {
  const Size size = wanted.size.value_or(current.size);
  const JpegUse use = wanted.format ? JpegUse::never : wanted.jpeg;
  const std::optional<double> set_before = rate_set_before(camera, current);
  const std::optional<double> goal = wanted.fps || size != current.size ? wanted.fps : set_before;

  const CameraFormat* offer = use == JpegUse::always ? nullptr : best_yuv(camera, wanted.format, size, current.fourcc);
  const auto jpeg = std::ranges::find(camera.formats, true, &CameraFormat::jpeg);
  if (jpeg != camera.formats.end() && use != JpegUse::never) {
    if (offer == nullptr || (use == JpegUse::if_faster && jpeg_is_better(*jpeg, *offer, size, goal))) offer = &*jpeg;
  }
  if (offer == nullptr) {
    const std::string_view missing = wanted.format           ? info(*wanted.format).name
                                     : use == JpegUse::never ? "uncompressed YUV"
                                                             : "MJPEG that this build can decode";
    fail(ErrorCode::unsupported, "{} does not offer {}; it has {}", camera.path, missing, offered_formats(camera));
  }
  if (wanted.fps) return {offer, size, wanted.fps};
  // Setting a format resets the rate, even if the format is the same.
  if (offer->fourcc == current.fourcc && size == current.size) return {offer, size, current.fps};
  return {offer, size, set_before && shortfall(*offer, size, set_before) < same_rate ? set_before : std::nullopt};
}

}  // namespace yuvgpu::v4l2
