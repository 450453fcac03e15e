#include "tools/common/png.hpp"

#include <spng.h>

#include <cstdlib>
#include <memory>

#include "colour/standards.hpp"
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

/// The body of a cICP chunk: H.273's codes for the primaries and the curve, for RGB, and for full range.
std::array<std::uint8_t, 4> code_points(const ImageTags& tags) {
  constexpr std::array<std::uint8_t, 6> primaries{1, 5, 6, 9, 12, 11};
  constexpr std::array<std::uint8_t, 6> curves{1, 13, 16, 18, 8, 1};
  return {primaries.at(to_size(tags.primaries)), curves.at(to_size(tags.transfer)), 0, 1};
}

std::uint8_t colour_type_of(RgbFormat format) {
  if (format == RgbFormat::grey8) return SPNG_COLOR_TYPE_GRAYSCALE;
  if (format == RgbFormat::rgb8) return SPNG_COLOR_TYPE_TRUECOLOR;
  return SPNG_COLOR_TYPE_TRUECOLOR_ALPHA;
}

/// The bytes up to the end of the PNG that comes next, or up to the end of the input if it is cut short.
std::vector<std::uint8_t> read_chunks(InputFile& file, std::size_t most) {
  constexpr std::size_t header_bytes = 8;  // Of the file, and also of each chunk.
  constexpr std::size_t checksum_bytes = 4;
  std::size_t end = header_bytes;
  for (bool is_last = false; !is_last && end < most;) {
    const Bytes bytes = file.peek(end + header_bytes);
    if (bytes.size() < end + header_bytes) break;
    const std::string_view type(reinterpret_cast<const char*>(&bytes[end + 4]), 4);
    if (type == "acTL")
      fail(ErrorCode::bad_input,
           "{} is an animated PNG, which yuvgpu does not read; pipe in its frames with ffmpeg -i FILE -f image2pipe "
           "-c:v png -",
           file.name());
    std::size_t length = 0;
    for (const std::uint8_t byte : bytes.subspan(end, 4)) length = length << 8U | byte;
    end += header_bytes + std::min(length, most) + checksum_bytes;
    is_last = type == "IEND";
  }
  const Bytes bytes = file.peek(std::min(end, most));
  std::vector<std::uint8_t> copy(bytes.begin(), bytes.end());
  file.skip(copy.size());
  return copy;
}

}  // namespace

ImageTags tags_of(const Options& options, const Description& source, Size frame, Size pixel_aspect) {
  const Options used = resolve(options, frame);
  ImageTags tags{pixel_aspect, source.unsupported_colour.empty(), used.to_primaries.value_or(used.primaries.value()),
                 used.to_transfer.value_or(used.transfer)};
  // Ordinary video is shown with its codes unchanged, as sRGB is.
  if (!used.converts_colour() && is_ordinary(tags.primaries) && is_ordinary(tags.transfer))
    return {pixel_aspect, tags.has_known_colours};
  return tags;
}

void write_png(const std::string& path, const RgbView& image, const ImageTags& tags) {
  write_file(path, encode_png(image, tags));
}

std::vector<std::uint8_t> encode_png(const RgbView& image, const ImageTags& tags) {
  const Size pixel_aspect = tags.pixel_aspect;
  const auto check = [&](int error) {
    if (error != 0) fail(ErrorCode::io, "cannot encode a PNG: {}", spng_strerror(error));
  };
  const Codec codec = make_codec(SPNG_CTX_ENCODER);
  spng_ihdr header{.width = static_cast<std::uint32_t>(image.size().width),
                   .height = static_cast<std::uint32_t>(image.size().height),
                   .bit_depth = static_cast<std::uint8_t>(image.format() == RgbFormat::rgba16 ? 16 : 8),
                   .color_type = colour_type_of(image.format())};
  check(spng_set_option(codec.get(), SPNG_ENCODE_TO_BUFFER, 1));
  check(
      spng_set_option(codec.get(), SPNG_IMG_COMPRESSION_LEVEL, 3));  // Far quicker than the default, and little larger.
  check(spng_set_ihdr(codec.get(), &header));
  // PNG counts pixels to a unit of length, so wide pixels are fewer across.
  spng_phys density{static_cast<std::uint32_t>(pixel_aspect.height), static_cast<std::uint32_t>(pixel_aspect.width), 0};
  if (pixel_aspect.width != pixel_aspect.height) check(spng_set_phys(codec.get(), &density));
  std::array<std::uint8_t, 4> colours = code_points(tags);
  spng_unknown_chunk colour_chunk{{'c', 'I', 'C', 'P'}, colours.size(), colours.data(), SPNG_AFTER_IHDR};
  constexpr std::uint8_t perceptual_intent = 0;
  if (tags.has_known_colours)
    check(tags.is_srgb() ? spng_set_srgb(codec.get(), perceptual_intent)
                         : spng_set_unknown_chunks(codec.get(), &colour_chunk, 1));
  check(spng_encode_image(codec.get(), image.bytes().data(), image.bytes().size(), SPNG_FMT_PNG, SPNG_ENCODE_FINALIZE));
  std::size_t length = 0;
  int error = 0;
  const std::unique_ptr<void, decltype(&std::free)> bytes(spng_get_png_buffer(codec.get(), &length, &error), std::free);
  check(error);
  const auto* first = static_cast<const std::uint8_t*>(bytes.get());
  return {first, first + length};
}

RgbImage read_png(InputFile& file, std::optional<Size> size) {
  const auto check = [&](int error) {
    if (error != 0) fail(ErrorCode::bad_input, "{} is a broken PNG: {}", file.name(), spng_strerror(error));
  };
  // Room for the deepest pixels uncompressed, and for any reasonable metadata.
  const std::size_t most = 9 * area(size.value_or(Size{max_side, max_side})) + (std::size_t{64} << 20U);
  const std::vector<std::uint8_t> bytes = read_chunks(file, most);
  const Codec codec = make_codec(0);
  spng_ihdr header{};
  check(spng_set_chunk_limits(codec.get(), std::size_t{16} << 20U, std::size_t{64} << 20U));
  check(spng_set_png_buffer(codec.get(), bytes.data(), bytes.size()));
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
