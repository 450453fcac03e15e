#include "dmabuf/rgb.hpp"

#include <yuvgpu/names.hpp>

#include "dmabuf/import_chain.hpp"
#include "dmabuf/mapping.hpp"
#include "format/extent.hpp"
#include "format/rgb_channels.hpp"
#include "plan/source.hpp"

namespace yuvgpu {

RgbDmabuf checked_rgb(const RgbDmabuf& picture) {
  check_size(picture.size, "the RGB DMA-BUF");
  if (picture.fd < 0) refuse("the RGB DMA-BUF has no fd ({})", picture.fd);
  const std::size_t row_bytes = to_size(picture.size.width) * bytes_per_pixel(picture.format);
  RgbDmabuf result = picture;
  if (result.stride == 0) result.stride = row_bytes;
  if (result.stride < row_bytes) {
    refuse("the stride {} is too short: {} needs {} bytes for {} pixels", result.stride, name(picture.format),
           row_bytes, picture.size.width);
  }
  const std::size_t needed = as_frame(result).layout().required_bytes(0);
  const std::size_t length = length_of_dmabuf(picture.fd);
  if (length < needed) {
    refuse("the DMA-BUF is too short for {}x{} {}: {} of {} bytes", picture.size.width, picture.size.height,
           name(picture.format), length, needed);
  }
  return result;
}

void check_gpu_writes(RgbFormat format) {
  if (!stores_alpha(format)) fail(ErrorCode::unsupported, "GPUs write no pixels of fewer than four bytes");
}

RgbDmabuf checked_rgb_image(const RgbDmabuf& picture, bool reports_bad_pitches) {
  const RgbDmabuf result = checked_rgb(picture);
  check_gpu_writes(picture.format);
  if (picture.offset % plan::safe_image_offset != 0) {
    fail(ErrorCode::unsupported, "the offset is {}, and drivers place an image reliably only at a multiple of {}",
         picture.offset, plan::safe_image_offset);
  }
  if (!reports_bad_pitches) check_safe_pitch(as_frame(result), 0, result.stride);
  return result;
}

DmabufFrame as_frame(const RgbDmabuf& picture) {
  // In the order of RgbFormat.
  constexpr std::array stand_ins{Format::ayuv32, Format::vuya32, Format::yuv24, Format::ayuv64,
                                 Format::y416,   Format::yuv24,  Format::grey};
  const FrameLayout layout(stand_ins.at(to_size(picture.format)), picture.size,
                           {.strides = {picture.stride}, .offset = picture.offset});
  return {layout, std::array{picture.fd}, picture.modifier};
}

}  // namespace yuvgpu
