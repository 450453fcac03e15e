#include "tools/common/ppm.hpp"

#include "base/text.hpp"
#include "format/extent.hpp"
#include "tools/common/output_file.hpp"

namespace yuvgpu::io {
namespace {

struct Header {
  Size size;
  int largest = 0;
  std::size_t length = 0;
};

/// "P6", then three numbers among spaces and comments, then one space.
std::optional<Header> peek_header(InputFile& file) {
  constexpr std::size_t longest = 1024;
  constexpr std::string_view spaces = " \t\r\n";
  if (!file.starts_with("P6")) return std::nullopt;
  const Bytes bytes = file.peek(longest, InputFile::Patience::brief);
  const std::string_view text(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  std::array<int, 3> numbers{};
  std::size_t at = 2;
  for (int& number : numbers) {
    at = text.find_first_not_of(spaces, at);
    while (at < text.size() && text[at] == '#') at = text.find_first_not_of(spaces, text.find('\n', at));
    const std::size_t end = text.find_first_of(spaces, at);
    if (end == std::string_view::npos) return std::nullopt;
    number = whole_number<int>(text.substr(at, end - at)).value_or(0);
    if (number < 1 || number > 65535) return std::nullopt;
    at = end;
  }
  return Header{{numbers[0], numbers[1]}, numbers[2], at + 1};
}

std::vector<std::uint8_t> big_endian_without_alpha(Bytes rgba16) {
  std::vector<std::uint8_t> bytes;
  for (std::size_t at = 0; at < rgba16.size(); at += 2) {
    const bool is_alpha = at % 8 == 6;
    if (!is_alpha) bytes.insert(bytes.end(), {rgba16[at + 1], rgba16[at]});
  }
  return bytes;
}

std::vector<std::uint8_t> grey_in_three_channels(Bytes grey8) {
  std::vector<std::uint8_t> bytes;
  for (const std::uint8_t grey : grey8) bytes.insert(bytes.end(), 3, grey);
  return bytes;
}

}  // namespace

void write_ppm(const std::string& path, const RgbView& image) {
  const bool deep = image.format() == RgbFormat::rgba16;
  const std::string header =
      fmt::format("P6\n{} {}\n{}\n", image.size().width, image.size().height, deep ? 65535 : 255);
  std::vector<std::uint8_t> rewritten;
  if (deep) rewritten = big_endian_without_alpha(image.bytes());
  if (image.format() == RgbFormat::grey8) rewritten = grey_in_three_channels(image.bytes());
  OutputFile file(path);
  file.write({as_bytes(header), rewritten.empty() ? image.bytes() : Bytes(rewritten)});
  file.close();
}

bool starts_with_ppm(InputFile& file) { return peek_header(file).has_value(); }

RgbImage read_ppm(InputFile& file, std::optional<Size> size) {
  const std::optional<Header> header = peek_header(file);
  if (!header) fail(ErrorCode::bad_input, "{} has no binary PPM header (P6) at byte {}", file.name(), file.position());
  const Size found = header->size;
  if (size && found != *size)
    fail(ErrorCode::bad_input, "{} is {}x{}, and should be {}x{}", file.name(), found.width, found.height, size->width,
         size->height);
  check_size(found, "the PPM");
  file.skip(header->length);
  const std::size_t word = header->largest > 255 ? 2 : 1;
  std::vector<std::uint8_t> bytes;
  const std::size_t needed = 3 * word * area(found);
  if (const std::size_t got = file.read(bytes, needed); got < needed)
    fail(ErrorCode::bad_input, "{} is cut short: {} of {} bytes", file.name(), got, needed);
  if (header->largest == 255) return RgbImage(RgbView(RgbFormat::rgb8, found, bytes));

  RgbImage image(RgbFormat::rgba16, found);
  const auto value = [&](std::size_t index) {
    return (word == 2 ? 256.0 * bytes[2 * index] + bytes[2 * index + 1] : bytes[index]) / header->largest;
  };
  for (int y = 0; y < found.height; ++y) {
    for (int x = 0; x < found.width; ++x) {
      const std::size_t red = 3 * index_in(found, x, y);
      image.set(x, y, {value(red), value(red + 1), value(red + 2), 1});
    }
  }
  return image;
}

}  // namespace yuvgpu::io
