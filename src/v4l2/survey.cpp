#include "v4l2/survey.hpp"

#include <algorithm>
#include <filesystem>

#include "base/fail.hpp"
#include "base/text.hpp"

namespace yuvgpu::v4l2 {
namespace {

/// Bounds the lists, in case a driver never ends one.
constexpr std::uint32_t most_entries = 512;

std::string text_of(std::span<const std::uint8_t> field) {
  return {field.begin(), std::find(field.begin(), field.end(), 0)};
}

Size size_of(std::uint32_t width, std::uint32_t height) { return {static_cast<int>(width), static_cast<int>(height)}; }

void list_sizes(Device& device, CameraFormat& format) {
  for (std::uint32_t index = 0; index < most_entries; ++index) {
    v4l2_frmsizeenum entry{.index = index, .pixel_format = format.fourcc};
    if (device.ioctl(VIDIOC_ENUM_FRAMESIZES, &entry) != 0) return;
    if (entry.type != V4L2_FRMSIZE_TYPE_DISCRETE) {
      const v4l2_frmsize_stepwise& range = entry.stepwise;
      format.sizes = {size_of(range.min_width, range.min_height), size_of(range.max_width, range.max_height)};
      format.size_range = true;
      return;
    }
    format.sizes.push_back(size_of(entry.discrete.width, entry.discrete.height));
  }
}

std::vector<double> list_rates(Device& device, CameraFormat& format, Size size) {
  std::vector<double> rates;
  for (std::uint32_t index = 0; index < most_entries; ++index) {
    v4l2_frmivalenum entry{index, format.fourcc, static_cast<std::uint32_t>(size.width),
                           static_cast<std::uint32_t>(size.height)};
    if (device.ioctl(VIDIOC_ENUM_FRAMEINTERVALS, &entry) != 0) break;
    if (entry.type != V4L2_FRMIVAL_TYPE_DISCRETE) {
      format.rate_range = true;
      return {rate_of(entry.stepwise.min).value_or(0), rate_of(entry.stepwise.max).value_or(0)};
    }
    if (const auto rate = rate_of(entry.discrete)) rates.push_back(*rate);
  }
  std::sort(rates.rbegin(), rates.rend());
  return rates;
}

void list_formats(Device& device, CameraInfo& info) {
  for (std::uint32_t index = 0; index < most_entries; ++index) {
    v4l2_fmtdesc entry{.index = index, .type = buffer_type(info.multiplanar)};
    if (device.ioctl(VIDIOC_ENUM_FMT, &entry) != 0) break;
    if (entry.pixelformat == 0) continue;
    CameraFormat& format = info.formats.emplace_back(
        CameraFormat{entry.pixelformat, format_from_v4l2(entry.pixelformat), text_of(entry.description)});
    format.jpeg = YUVGPU_HAS_JPEG && (format.fourcc == V4L2_PIX_FMT_MJPEG || format.fourcc == V4L2_PIX_FMT_JPEG);
    list_sizes(device, format);
    for (const Size size : format.sizes) format.rates.push_back(list_rates(device, format, size));
  }
}

}  // namespace

std::optional<double> rate_of(const v4l2_fract& interval) {
  if (interval.numerator == 0 || interval.denominator == 0) return std::nullopt;
  return static_cast<double>(interval.denominator) / interval.numerator;
}

Quirks survey(Device& device, CameraInfo& info) {
  info.path = device.path();
  v4l2_capability capability{};
  const int error = device.ioctl(VIDIOC_QUERYCAP, &capability);
  if (error == ENOTTY)
    fail(ErrorCode::unavailable, "{} is not a camera: it does not answer as a video device", info.path);
  if (error != 0) device.throw_error(error, "query it");
  info.name = text_of(capability.card);
  info.driver = text_of(capability.driver);
  const std::uint32_t can =
      (capability.capabilities & V4L2_CAP_DEVICE_CAPS) != 0 ? capability.device_caps : capability.capabilities;
  info.bus = text_of(capability.bus_info);
  info.multiplanar = (can & V4L2_CAP_VIDEO_CAPTURE_MPLANE) != 0;
  const bool captures = info.multiplanar || (can & V4L2_CAP_VIDEO_CAPTURE) != 0;
  info.metadata = !captures && (can & V4L2_CAP_META_CAPTURE) != 0;
  const Quirks quirks{.filled_by_cpu = info.bus.starts_with("usb") || info.driver == "vivid",
                      .loopback = info.driver == "v4l2 loopback",
                      .media_controller = (can & V4L2_CAP_IO_MC) != 0};
  if (captures) list_formats(device, info);
  if (quirks.loopback && info.formats.empty())
    fail(ErrorCode::unavailable, "{} is a virtual camera that nothing is feeding; in OBS, press Start Virtual Camera",
         info.path);
  if (!captures) {
    fail(ErrorCode::unavailable,
         "{} is not a camera: it captures no video (it may be a metadata, output or codec node)", info.path);
  }
  if ((can & V4L2_CAP_STREAMING) == 0) fail(ErrorCode::unsupported, "{} cannot stream into buffers", info.path);
  if (info.formats.empty()) fail(ErrorCode::unsupported, "{} offers no format at all", info.path);
  if (std::ranges::none_of(info.formats, [](const CameraFormat& f) { return f.format || f.jpeg; })) {
    if (quirks.media_controller) fail(ErrorCode::unsupported, "{} {}", info.path, pipeline_advice);
    fail(ErrorCode::unsupported,
         "{} offers no uncompressed YUV format, only: {}. Decode that first, as with FFmpeg, and pipe it in", info.path,
         offered_formats(info));
  }
  return quirks;
}

std::string offered_formats(const CameraInfo& camera) {
  std::string list;
  for (const CameraFormat& offer : camera.formats) {
    append_item(list, offer.format ? std::string(info(*offer.format).name) : fourcc_text(offer.fourcc));
  }
  return list;
}

std::vector<CameraInfo> list_cameras() {
  std::vector<int> numbers;
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator("/dev", ignored)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with("video")) continue;
    if (const auto number = whole_number<int>(std::string_view(name).substr(5))) numbers.push_back(*number);
  }
  std::sort(numbers.begin(), numbers.end());
  std::vector<CameraInfo> cameras;
  for (const int number : numbers) {
    CameraInfo& camera = cameras.emplace_back(CameraInfo{fmt::format("/dev/video{}", number)});
    try {
      if (survey(*open_device(camera.path), camera).media_controller)
        camera.problem = fmt::format("it {}", pipeline_advice);
    } catch (const Error& error) {
      camera.problem = error.what();
    }
  }
  return cameras;
}

}  // namespace yuvgpu::v4l2
