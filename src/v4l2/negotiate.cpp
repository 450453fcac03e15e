#include "v4l2/negotiate.hpp"

#include <algorithm>

#include "format/extent.hpp"
#include "v4l2/survey.hpp"

namespace yuvgpu::v4l2 {
namespace {

Format choose_format(const CameraInfo& camera, std::optional<Format> wanted, std::uint32_t current) {
  const auto rank = [&](const CameraFormat& offer) {
    if (!offer.format) return 0;
    if (wanted) return offer.format == wanted ? 1 : 0;
    return (area(info(*offer.format).chroma_block) != 0 ? 3 : 1) + (offer.fourcc == current ? 1 : 0);
  };
  const auto best = std::max_element(camera.formats.begin(), camera.formats.end(),
                                     [&](const CameraFormat& a, const CameraFormat& b) { return rank(a) < rank(b); });
  if (rank(*best) == 0)
    fail(ErrorCode::unsupported, "{} does not offer {}; it has {}", camera.path, info(*wanted).name,
         offered_formats(camera));
  return *best->format;
}

Matrix matrix_of(std::uint32_t encoding, const std::string& path) {
  switch (encoding) {
    case V4L2_YCBCR_ENC_601:
    case V4L2_YCBCR_ENC_SYCC: return Matrix::bt601;
    case V4L2_YCBCR_ENC_709: return Matrix::bt709;
    case V4L2_YCBCR_ENC_XV601: return Matrix::xv601;
    case V4L2_YCBCR_ENC_XV709: return Matrix::xv709;
    case V4L2_YCBCR_ENC_BT2020: return Matrix::bt2020;
    case V4L2_YCBCR_ENC_BT2020_CONST_LUM: return Matrix::bt2020_cl;
    case V4L2_YCBCR_ENC_SMPTE240M: return Matrix::smpte240m;
    default: fail(ErrorCode::unsupported, "{} reports the unknown Y'CbCr encoding {}", path, encoding);
  }
}

/// A buffer that holds a single field is a progressive picture of half the height.
Field field_of(std::uint32_t field) {
  switch (field) {
    case V4L2_FIELD_INTERLACED:
    case V4L2_FIELD_INTERLACED_TB:
    case V4L2_FIELD_INTERLACED_BT: return Field::woven;
    case V4L2_FIELD_SEQ_TB: return Field::seq_tb;
    case V4L2_FIELD_SEQ_BT: return Field::seq_bt;
    default: return Field::none;
  }
}

Options options_of(const v4l2_pix_format_mplane& format, const std::string& path) {
  std::uint32_t space = format.colorspace;
  if (space == V4L2_COLORSPACE_DEFAULT)
    space = format.height > 576 ? V4L2_COLORSPACE_REC709 : V4L2_COLORSPACE_SMPTE170M;
  std::uint32_t encoding = format.ycbcr_enc;
  if (encoding == V4L2_YCBCR_ENC_DEFAULT) encoding = V4L2_MAP_YCBCR_ENC_DEFAULT(space);
  const bool full = format.quantization == V4L2_QUANTIZATION_DEFAULT
                        ? space == V4L2_COLORSPACE_JPEG
                        : format.quantization == V4L2_QUANTIZATION_FULL_RANGE;
  return {.matrix = matrix_of(encoding, path),
          .range = full ? Range::full : Range::limited,
          .field = field_of(format.field)};
}

/// Either API's format, in the form of the multi-planar one.
v4l2_pix_format_mplane unified(const v4l2_format& format) {
  if (format.type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) return format.fmt.pix_mp;
  const v4l2_pix_format& single = format.fmt.pix;
  v4l2_pix_format_mplane result{single.width, single.height, single.pixelformat, single.field, single.colorspace};
  result.num_planes = 1;
  result.plane_fmt[0].bytesperline = single.bytesperline;
  if (single.priv == V4L2_PIX_FMT_PRIV_MAGIC) {
    result.ycbcr_enc = static_cast<std::uint8_t>(single.ycbcr_enc);
    result.quantization = static_cast<std::uint8_t>(single.quantization);
  }
  return result;
}

Mode mode_of(const v4l2_pix_format_mplane& given, const std::string& path) {
  const auto format = format_from_v4l2(given.pixelformat);
  if (!format)
    fail(ErrorCode::unsupported, "{} switched to {}, which is no YUV format", path, fourcc_text(given.pixelformat));
  std::vector<PlaneLayout> planes;
  for (int i = 0; i < given.num_planes && i < VIDEO_MAX_PLANES; ++i)
    planes.push_back({i, 0, given.plane_fmt[i].bytesperline});
  try {
    const Size size{static_cast<int>(given.width), static_cast<int>(given.height)};
    return {FrameLayout::from_planes(*format, size, planes), options_of(given, path)};
  } catch (const Error& error) {
    fail(ErrorCode::unsupported, "{} reports a format that cannot be used: {}", path, error.what());
  }
}

}  // namespace

Mode negotiate(Device& device, const CameraInfo& camera, const CameraOptions& wanted) {
  v4l2_format format{.type = buffer_type(camera.multiplanar)};
  device.require(VIDIOC_G_FMT, &format, "read its format");
  const v4l2_pix_format_mplane current = unified(format);
  const std::uint32_t fourcc = info(choose_format(camera, wanted.format, current.pixelformat)).v4l2_fourcc;
  const std::uint32_t width = wanted.size ? static_cast<std::uint32_t>(wanted.size->width) : current.width;
  const std::uint32_t height = wanted.size ? static_cast<std::uint32_t>(wanted.size->height) : current.height;
  // Zero strides and colour fields ask for the driver's own.
  if (camera.multiplanar) {
    format.fmt.pix_mp = {width, height, fourcc, current.field};
  } else {
    format.fmt.pix = {.width = width,
                      .height = height,
                      .pixelformat = fourcc,
                      .field = current.field,
                      .priv = V4L2_PIX_FMT_PRIV_MAGIC};
  }
  device.require(VIDIOC_S_FMT, &format, "set its format");
  v4l2_capability capability{};
  device.require(VIDIOC_QUERYCAP, &capability, "query it");
  if (!camera.multiplanar && (capability.capabilities & V4L2_CAP_EXT_PIX_FORMAT) == 0) format.fmt.pix.priv = 0;
  return mode_of(unified(format), camera.path);
}

bool follow_signal(Device& device) {
  v4l2_dv_timings timings{};
  const int error = device.ioctl(VIDIOC_QUERY_DV_TIMINGS, &timings);
  if (error == 0) device.require(VIDIOC_S_DV_TIMINGS, &timings, "follow its signal");
  return error != ENOLINK && error != ENOLCK && error != ERANGE;
}

}  // namespace yuvgpu::v4l2
