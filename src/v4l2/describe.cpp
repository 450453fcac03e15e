#include "v4l2/describe.hpp"

#include <utility>

#include "base/fail.hpp"
#include "v4l2/tv_standard.hpp"

namespace yuvgpu::v4l2 {
namespace {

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

/// Where the driver names no colour space, only a television signal goes by its height. A sensor is sRGB at any size.
std::uint32_t default_colour_space(Device& device, std::uint32_t height) {
  v4l2_dv_timings timings{};
  const bool high_definition = device.ioctl(VIDIOC_G_DV_TIMINGS, &timings) == 0 && height > 576;
  return high_definition ? V4L2_COLORSPACE_REC709 : V4L2_COLORSPACE_SRGB;
}

void describe_colour_space(Description& description, std::uint32_t space) {
  switch (space) {
    case V4L2_COLORSPACE_SMPTE170M:
    case V4L2_COLORSPACE_SMPTE240M: description.primaries = Primaries::bt601_525; break;
    case V4L2_COLORSPACE_470_SYSTEM_BG: description.primaries = Primaries::bt601_625; break;
    case V4L2_COLORSPACE_470_SYSTEM_M: description.unsupported_colour = "the primaries of BT.470 System M"; break;
    case V4L2_COLORSPACE_OPRGB: description.unsupported_colour = "the primaries of opRGB"; break;
    case V4L2_COLORSPACE_BT2020: description.primaries = Primaries::bt2020; break;
    case V4L2_COLORSPACE_DCI_P3: description.primaries = Primaries::dci_p3; break;
    case V4L2_COLORSPACE_RAW: break;
    default: description.primaries = Primaries::bt709;
  }
}

void describe_curve(Description& description, std::uint32_t curve) {
  switch (curve) {
    case V4L2_XFER_FUNC_SRGB: description.transfer = Transfer::srgb; break;
    case V4L2_XFER_FUNC_NONE: description.transfer = Transfer::linear; break;
    case V4L2_XFER_FUNC_SMPTE2084: description.transfer = Transfer::pq; break;
    case V4L2_XFER_FUNC_OPRGB: description.unsupported_colour = "the transfer curve of opRGB"; break;
    case V4L2_XFER_FUNC_DCI_P3: description.unsupported_colour = "the transfer curve of DCI-P3, a power of 2.6"; break;
    default: description.transfer = Transfer::bt709;
  }
}

void describe_fields(Description& description, std::uint32_t field, Device& device) {
  const auto store = [&](Field storage, FieldOrder order) {
    description.field = storage;
    description.field_order = order;
  };
  description.field = Field::none;
  // V4L2_FIELD_TOP and V4L2_FIELD_BOTTOM never deliver the other field, so they are progressive pictures.
  switch (field) {
    case V4L2_FIELD_INTERLACED:
      // It is sent bottom first in the 525-line standards, and else top first.
      return store(Field::woven, tv_lines(device) == TvLines::lines_525 ? FieldOrder::bottom : FieldOrder::top);
    case V4L2_FIELD_INTERLACED_TB: return store(Field::woven, FieldOrder::top);
    case V4L2_FIELD_INTERLACED_BT: return store(Field::woven, FieldOrder::bottom);
    case V4L2_FIELD_SEQ_TB: return store(Field::seq_tb, FieldOrder::top);
    case V4L2_FIELD_SEQ_BT: return store(Field::seq_bt, FieldOrder::bottom);
    case V4L2_FIELD_ALTERNATE: description.single_field = true; return;
    default: return;
  }
}

/// The driver states the aspect of the signal's pixels, so it holds only for a picture that has not been scaled.
std::optional<Size> stated_pixel_aspect(Size picture, Device& device) {
  v4l2_cropcap signal{.type = V4L2_BUF_TYPE_VIDEO_CAPTURE};
  if (device.ioctl(VIDIOC_CROPCAP, &signal) != 0) return std::nullopt;
  const auto [height, width] = signal.pixelaspect;  // V4L2 gives the height over the width.
  const bool plausible = width != 0 && height != 0 && std::max(width, height) <= max_side;
  const bool is_unscaled =
      std::cmp_equal(signal.defrect.width, picture.width) && std::cmp_equal(signal.defrect.height, picture.height);
  if (!plausible || !is_unscaled) return std::nullopt;
  return Size{static_cast<int>(width), static_cast<int>(height)};
}

void describe_pixel_aspect(Description& description, const v4l2_pix_format_mplane& format, Device& device) {
  const bool one_field = format.field == V4L2_FIELD_TOP || format.field == V4L2_FIELD_BOTTOM;
  const std::uint32_t rows = format.height * (one_field || description.single_field ? 2 : 1);
  const Size picture{static_cast<int>(format.width), static_cast<int>(rows)};
  const std::optional<Size> stated = stated_pixel_aspect(picture, device);
  const std::optional<Size> of_standard = bt601_pixel_aspect(tv_lines(device), picture);
  // For some drivers that state nothing, the kernel answers with square pixels.
  const bool driver_knows = stated && stated->width != stated->height;
  if (of_standard && !driver_knows) {
    description.pixel_aspect = Property<Size>::assumed(*of_standard);
  } else if (stated) {
    description.pixel_aspect = *stated;
  } else {
    return;
  }
  if (one_field) description.pixel_aspect.value.height *= 2;
}

}  // namespace

Description describe_format(const v4l2_pix_format_mplane& format, Device& device) {
  const bool names_space = format.colorspace != V4L2_COLORSPACE_DEFAULT;
  const std::uint32_t space = names_space ? format.colorspace : default_colour_space(device, format.height);
  const bool names_encoding = format.ycbcr_enc != V4L2_YCBCR_ENC_DEFAULT;
  const bool names_range = format.quantization != V4L2_QUANTIZATION_DEFAULT;
  const bool names_curve = format.xfer_func != V4L2_XFER_FUNC_DEFAULT;
  const bool full = names_range ? format.quantization == V4L2_QUANTIZATION_FULL_RANGE : space == V4L2_COLORSPACE_JPEG;

  Description description{.matrix = matrix_of(names_encoding ? std::uint32_t{format.ycbcr_enc}
                                                             : std::uint32_t{V4L2_MAP_YCBCR_ENC_DEFAULT(space)},
                                              device.path()),
                          .range = full ? Range::full : Range::limited};
  describe_colour_space(description, space);
  describe_curve(description,
                 names_curve ? std::uint32_t{format.xfer_func} : std::uint32_t{V4L2_MAP_XFER_FUNC_DEFAULT(space)});
  if (!names_space) {
    description.matrix.stated = names_encoding;
    description.range.stated = names_range;
    description.transfer.stated = names_curve;
    description.primaries.stated = false;
  }
  describe_fields(description, format.field, device);
  describe_pixel_aspect(description, format, device);
  return description;
}

}  // namespace yuvgpu::v4l2
