#include "settings/camera.hpp"

#include <cmath>

#include "base/text.hpp"
#include "format/extent.hpp"
#include "settings/device.hpp"
#include "settings/input.hpp"

namespace yuvgpu::settings {
namespace {

constexpr int importable_stride = 256;
constexpr double smooth_rate = 23.9;
constexpr double same_rate = 0.1;

}  // namespace

std::string format_name(std::uint32_t fourcc) {
  const auto format = format_from_v4l2(fourcc);
  return format ? std::string(info(*format).name) : fourcc_text(fourcc);
}

v4l2::CameraOptions camera_options(const options::Given& given) {
  const io::InputOptions input = input_options(given);
  const bool needs_dmabuf = !import_options(given).allow_copy;
  if (input.jpeg && needs_dmabuf) {
    refuse("MJPEG is decoded by the CPU, so it cannot be had with {} or dmabuf-frame",
           given.spelling()(option::import, "dmabuf"));
  }
  v4l2::CameraOptions options{.format = input.format,
                              .size = input.size,
                              .jpeg = v4l2::JpegUse::if_faster,
                              .stride_multiple = importable_stride};
  if (needs_dmabuf) options.jpeg = v4l2::JpegUse::never;
  if (input.jpeg) options.jpeg = v4l2::JpegUse::always;
  if (const double fps = given.get(option::fps).value_or(0); fps > 0) options.fps = fps;
  options.skip = static_cast<int>(given.value(option::skip));
  return options;
}

std::string describe(const v4l2::CameraMode& mode) {
  return fmt::format("{} {}x{}{}", format_name(mode.fourcc), mode.size.width, mode.size.height,
                     mode.fps ? fmt::format(" at {:.4g} fps", *mode.fps) : "");
}

std::vector<v4l2::CameraMode> modes_of(const v4l2::CameraInfo& camera) {
  std::vector<v4l2::CameraMode> modes;
  for (const v4l2::CameraFormat& offer : camera.formats) {
    for (std::size_t i = 0; i < offer.sizes.size() && (offer.format || offer.jpeg); ++i) {
      if (offer.rates[i].empty()) modes.push_back({offer.fourcc, offer.sizes[i]});
      for (const double fps : offer.rates[i]) modes.push_back({offer.fourcc, offer.sizes[i], fps});
    }
  }
  return modes;
}

std::string advice_on(const v4l2::CameraInfo& camera, const v4l2::CameraMode& mode, std::optional<double> asked_fps) {
  if (!mode.fps) return asked_fps ? "the camera has no rate to choose" : "";
  const bool missed = asked_fps && std::abs(*asked_fps - *mode.fps) > same_rate;
  std::string advice = missed ? fmt::format("the nearest rate to {:g} is {:.4g} fps", *asked_fps, *mode.fps) : "";
  const double goal = asked_fps.value_or(smooth_rate);
  if (*mode.fps > goal - same_rate) return advice;

  // The same size is best, then one that is fast enough, then the largest.
  const auto merit = [&](const v4l2::CameraMode& other) {
    const double fps = other.fps.value_or(0);
    return std::tuple(fps > *mode.fps + same_rate, other.size == mode.size, std::min(fps, goal), area(other.size),
                      other.fourcc == mode.fourcc);
  };
  const std::vector<v4l2::CameraMode> modes = modes_of(camera);
  const auto best = std::ranges::max_element(modes, {}, merit);
  if (best == modes.end() || !std::get<0>(merit(*best))) return advice;
  append_item(advice,
              fmt::format("{} is slow; --format {} --size {}x{} --fps {:.4g} is faster", describe(mode),
                          format_name(best->fourcc), best->size.width, best->size.height, best->fps.value_or(0)),
              "; ");
  return advice;
}

}  // namespace yuvgpu::settings
