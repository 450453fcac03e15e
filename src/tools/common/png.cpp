#include "tools/common/png.hpp"

#include <spng.h>

#include <cstdlib>
#include <memory>

#include "format/extent.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::io {
namespace {

using Codec = std::unique_ptr<spng_ctx, decltype(&spng_ctx_free)>;

Codec make_codec(int flags) {
  Codec codec(spng_ctx_new(flags), spng_ctx_free);
  if (!codec) throw std::bad_alloc();
  return codec;
}

}  // namespace

void write_png(const std::string& path, const RgbView& image, Size pixel_aspect) {
  const auto check = [&](int error) {
    if (error != 0) fail(ErrorCode::io, "cannot encode {}: {}", path, spng_strerror(error));
  };
  const Codec codec = make_codec(SPNG_CTX_ENCODER);
  spng_ihdr header{
      .width = static_cast<std::uint32_t>(image.size().width),
      .height = static_cast<std::uint32_t>(image.size().height),
      .bit_depth = static_cast<std::uint8_t>(image.format() == RgbFormat::rgba16 ? 16 : 8),
      .color_type = static_cast<std::uint8_t>(image.format() == RgbFormat::rgb8 ? SPNG_COLOR_TYPE_TRUECOLOR
                                                                                : SPNG_COLOR_TYPE_TRUECOLOR_ALPHA)};
  check(spng_set_option(codec.get(), SPNG_ENCODE_TO_BUFFER, 1));
  check(
      spng_set_option(codec.get(), SPNG_IMG_COMPRESSION_LEVEL, 3));  // Far quicker than the default, and little larger.
  check(spng_set_ihdr(codec.get(), &header));
  // PNG counts pixels to a unit of length, so wide pixels are fewer across.
  spng_phys density{static_cast<std::uint32_t>(pixel_aspect.height), static_cast<std::uint32_t>(pixel_aspect.width), 0};
  if (pixel_aspect.width != pixel_aspect.height) check(spng_set_phys(codec.get(), &density));
  check(spng_encode_image(codec.get(), image.bytes().data(), image.bytes().size(), SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE));
  std::size_t length = 0;
  int error = 0;
  const std::unique_ptr<void, decltype(&std::free)> bytes(spng_get_png_buffer(codec.get(), &length, &error), std::free);
  check(error);
  write_file(path, {static_cast<const std::uint8_t*>(bytes.get()), length});
}

RgbImage read_png(InputFile& file, std::optional<Size> size) {
  const auto check = [&](int error) {
    if (error != 0) fail(ErrorCode::bad_input, "{} is a broken PNG: {}", file.name(), spng_strerror(error));
  };
  // Room for the deepest pixels uncompressed, and for any reasonable metadata.
  const std::size_t most = 9 * area(size.value_or(Size{max_side, max_side})) + (std::size_t{64} << 20U);
  std::vector<std::uint8_t> bytes;
  const std::size_t length = file.read(bytes, std::min(file.length().value_or(most), most));
  const Codec codec = make_codec(0);
  spng_ihdr header{};
  check(spng_set_chunk_limits(codec.get(), std::size_t{16} << 20U, std::size_t{64} << 20U));
  check(spng_set_png_buffer(codec.get(), bytes.data(), length));
  check(spng_get_ihdr(codec.get(), &header));
  if (size && (header.width != to_size(size->width) || header.height != to_size(size->height))) {
    fail(ErrorCode::bad_input, "{} is {}x{}, and should be {}x{}", file.name(), header.width, header.height,
         size->width, size->height);
  }
  if (std::max(header.width, header.height) > max_side)
    fail(ErrorCode::bad_input, "{} is {}x{}, and sides are limited to {}", file.name(), header.width, header.height,
         max_side);
  const bool deep = header.bit_depth == 16;
  RgbImage image(deep ? RgbFormat::rgba16 : RgbFormat::rgba8,
                 {static_cast<int>(header.width), static_cast<int>(header.height)});
  check(spng_decode_image(codec.get(), image.bytes().data(), image.bytes().size(),
                          deep ? SPNG_FMT_RGBA16 : SPNG_FMT_RGBA8, SPNG_DECODE_TRNS));
  check(spng_decode_chunks(codec.get()));
  return image;
}

}  // namespace yuvgpu::io
