#include "v4l2/negotiate.hpp"

#include <algorithm>
#include <cmath>

#include "format/extent.hpp"
#include "v4l2/choice.hpp"
#include "v4l2/describe.hpp"
#include "v4l2/survey.hpp"

namespace yuvgpu::v4l2 {
namespace {

/// Either API's format, in the form of the multi-planar one.
v4l2_pix_format_mplane unified(const v4l2_format& format) {
  if (format.type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) return format.fmt.pix_mp;
  const v4l2_pix_format& single = format.fmt.pix;
  v4l2_pix_format_mplane result{single.width, single.height, single.pixelformat, single.field, single.colorspace};
  result.num_planes = 1;
  result.plane_fmt[0] = {single.sizeimage, single.bytesperline};
  if (single.priv == V4L2_PIX_FMT_PRIV_MAGIC) {
    result.ycbcr_enc = static_cast<std::uint8_t>(single.ycbcr_enc);
    result.quantization = static_cast<std::uint8_t>(single.quantization);
    result.xfer_func = static_cast<std::uint8_t>(single.xfer_func);
  }
  return result;
}

Size size_of(const v4l2_pix_format_mplane& format) {
  return {static_cast<int>(format.width), static_cast<int>(format.height)};
}

FrameLayout layout_of(const v4l2_pix_format_mplane& given, bool jpeg, const std::string& path) {
  const auto format = format_from_v4l2(given.pixelformat);
  if (!format && !jpeg)
    fail(ErrorCode::unsupported, "{} switched to {}, which is no YUV format", path, fourcc_text(given.pixelformat));
  std::vector<PlaneLayout> planes;
  for (int i = 0; i < given.num_planes && i < VIDEO_MAX_PLANES; ++i)
    planes.push_back({i, 0, given.plane_fmt[i].bytesperline});
  try {
    return format ? FrameLayout::from_planes(*format, size_of(given), planes)
                  : FrameLayout(Format::yuv422m, size_of(given));
  } catch (const Error& error) {
    fail(ErrorCode::unsupported, "{} reports a format that cannot be used: {}", path, error.what());
  }
}

/// For each buffer, the stride that makes those of all planes multiples of this. Zeros ask for the driver's own.
std::array<std::uint32_t, max_planes> strides_for(const Choice& choice, int multiple) {
  std::array<std::uint32_t, max_planes> strides{};
  const std::optional<Format> format = choice.offer->format;
  if (multiple <= 1 || !format || info(*format).tiled || area(choice.size) == 0) return strides;
  const FrameLayout tight(*format, choice.size);
  const bool one_buffer = info(*format).buffers == 1;
  // In one buffer, V4L2 derives the stride of a plane of U or V by dividing luma's.
  const int divisor = one_buffer && tight.plane_count() > 2 ? info(*format).chroma_block.width : 1;
  for (int i = 0; i < info(*format).buffers; ++i)
    strides[to_size(i)] = static_cast<std::uint32_t>(round_up(tight.plane(i).stride, to_size(multiple * divisor)));
  return strides;
}

std::optional<double> read_rate(Device& device, std::uint32_t type) {
  v4l2_streamparm parameters{.type = type};
  return device.ioctl(VIDIOC_G_PARM, &parameters) == 0 ? rate_of(parameters.parm.capture.timeperframe) : std::nullopt;
}

/// A driver that has no rates refuses, and then reports the one that it has.
void ask_for_rate(Device& device, std::uint32_t type, double fps) {
  constexpr std::uint32_t thousandths = 1000;
  v4l2_streamparm parameters{.type = type};
  parameters.parm.capture.timeperframe = {thousandths, static_cast<std::uint32_t>(std::lround(fps * thousandths))};
  device.ioctl(VIDIOC_S_PARM, &parameters);
}

void ask_for_format(v4l2_format& format, const Choice& choice, int stride_multiple) {
  const auto width = static_cast<std::uint32_t>(choice.size.width);
  const auto height = static_cast<std::uint32_t>(choice.size.height);
  v4l2_pix_format_mplane kept = unified(format);
  const std::uint32_t field = kept.field;
  // Most drivers ignore the colours that they are given, but Unicam stores them, so zeros would erase what was set.
  if (!format_from_v4l2(kept.pixelformat) || !choice.offer->format) kept = {};
  const auto strides = strides_for(choice, stride_multiple);

  if (format.type == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
    format.fmt.pix = {.width = width,
                      .height = height,
                      .pixelformat = choice.offer->fourcc,
                      .field = field,
                      .bytesperline = strides[0],
                      .colorspace = kept.colorspace,
                      .priv = V4L2_PIX_FMT_PRIV_MAGIC};
    format.fmt.pix.ycbcr_enc = kept.ycbcr_enc;
    format.fmt.pix.quantization = kept.quantization;
    format.fmt.pix.xfer_func = kept.xfer_func;
    return;
  }
  format.fmt.pix_mp = {width, height, choice.offer->fourcc, field, kept.colorspace};
  format.fmt.pix_mp.ycbcr_enc = kept.ycbcr_enc;
  format.fmt.pix_mp.quantization = kept.quantization;
  format.fmt.pix_mp.xfer_func = kept.xfer_func;
  format.fmt.pix_mp.num_planes =
      static_cast<std::uint8_t>(choice.offer->format ? info(*choice.offer->format).buffers : 1);
  for (std::size_t i = 0; i < strides.size(); ++i) format.fmt.pix_mp.plane_fmt[i].bytesperline = strides[i];
}

}  // namespace

Mode negotiate(Device& device, const CameraInfo& camera, const CameraOptions& wanted) {
  v4l2_format format{.type = buffer_type(camera.multiplanar)};
  device.require(VIDIOC_G_FMT, &format, "read its format");
  const v4l2_pix_format_mplane current = unified(format);
  const Choice choice =
      choose_mode(camera, wanted, {current.pixelformat, size_of(current), read_rate(device, format.type)});
  ask_for_format(format, choice, wanted.stride_multiple);
  device.require(VIDIOC_S_FMT, &format, "set its format");
  if (choice.fps && choice.fps != read_rate(device, format.type)) ask_for_rate(device, format.type, *choice.fps);

  v4l2_capability capability{};
  device.require(VIDIOC_QUERYCAP, &capability, "query it");
  if (!camera.multiplanar && (capability.capabilities & V4L2_CAP_EXT_PIX_FORMAT) == 0) format.fmt.pix.priv = 0;
  const v4l2_pix_format_mplane given = unified(format);
  const bool jpeg = std::ranges::any_of(camera.formats,
                                        [&](const CameraFormat& f) { return f.jpeg && f.fourcc == given.pixelformat; });
  Mode mode{layout_of(given, jpeg, camera.path),
            describe_format(given, device),
            {given.pixelformat, size_of(given), read_rate(device, format.type)},
            jpeg,
            format};
  for (std::size_t i = 0; i < mode.buffer_bytes.size(); ++i) mode.buffer_bytes[i] = given.plane_fmt[i].sizeimage;
  return mode;
}

bool follow_signal(Device& device) {
  v4l2_dv_timings timings{};
  const int error = device.ioctl(VIDIOC_QUERY_DV_TIMINGS, &timings);
  if (error == 0) device.require(VIDIOC_S_DV_TIMINGS, &timings, "follow its signal");
  return error != ENOLINK && error != ENOLCK && error != ERANGE;
}

}  // namespace yuvgpu::v4l2
