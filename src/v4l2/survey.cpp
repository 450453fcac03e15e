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

}  // namespace

void survey(Device& device, CameraInfo& info) {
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
  if ((can & (V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_VIDEO_CAPTURE_MPLANE)) == 0) {
    fail(ErrorCode::unavailable,
         "{} is not a camera: it captures no video (it may be a metadata, output or codec node)", info.path);
  }
  if ((can & V4L2_CAP_STREAMING) == 0) fail(ErrorCode::unsupported, "{} cannot stream into buffers", info.path);
  info.multiplanar = (can & V4L2_CAP_VIDEO_CAPTURE_MPLANE) != 0;

  for (std::uint32_t index = 0; index < most_entries; ++index) {
    v4l2_fmtdesc entry{.index = index, .type = buffer_type(info.multiplanar)};
    if (device.ioctl(VIDIOC_ENUM_FMT, &entry) != 0) break;
    info.formats.push_back({entry.pixelformat, format_from_v4l2(entry.pixelformat), text_of(entry.description)});
    list_sizes(device, info.formats.back());
  }
  if (std::none_of(info.formats.begin(), info.formats.end(),
                   [](const CameraFormat& f) { return f.format.has_value(); })) {
    fail(ErrorCode::unsupported,
         "{} offers no uncompressed YUV format, only: {}. Decode that first, as with FFmpeg, and pipe it in", info.path,
         offered_formats(info));
  }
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
      survey(*open_device(camera.path), camera);
    } catch (const Error& error) {
      camera.problem = error.what();
    }
  }
  return cameras;
}

}  // namespace yuvgpu::v4l2
