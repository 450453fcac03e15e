#include <vector>
#include <yuvgpu/jpeg/decoder.hpp>

#include "base/access.hpp"
#include "base/fail.hpp"
#include "format/extent.hpp"
#include "jpeg/planes_reader.hpp"
#include "jpeg/scanner.hpp"

namespace yuvgpu::jpeg {
namespace {

/// The bytes of one JPEG, and what its segments say.
struct Image {
  Bytes bytes;
  Description description;
  bool is_closed = false;
};

[[noreturn]] void breaks_off(std::size_t length) {
  fail(ErrorCode::bad_input, "the JPEG is damaged: it breaks off after {} bytes", length);
}

Image first_image(Bytes bytes) {
  Scanner scanner;
  const Scanner::State state = scanner.scan(bytes);
  if (state == Scanner::State::damaged || !scanner.has_pixels()) breaks_off(scanner.length());
  Image image{bytes.first(scanner.length()).subspan(scanner.start()), scanner.metadata().description,
              state == Scanner::State::whole};
  // Zeros are valid codes, so the unused rest of a buffer would be decoded in place of the data that was lost.
  constexpr std::size_t most_final_zeros = 4;
  const auto last_used = std::find_if(image.bytes.rbegin(), image.bytes.rend(), std::identity());
  image.bytes =
      image.bytes.first(std::min(image.bytes.size(), to_size(image.bytes.rend() - last_used) + most_final_zeros));
  return image;
}

/// The image that follows a field, if it is the other field.
std::optional<Image> other_field(const Image& first, Bytes all) {
  if (!first.description.single_field) return std::nullopt;
  const Bytes rest = all.subspan(to_size(first.bytes.data() - all.data()) + first.bytes.size());
  const std::size_t start = find_signature(rest);
  if (start == rest.size()) return std::nullopt;
  const Image second = first_image(rest.subspan(start));
  const bool is_other =
      second.description.single_field && second.description.field_order != first.description.field_order;
  return is_other ? std::optional(second) : std::nullopt;
}

}  // namespace

struct Decoder::State {
  PlanesReader reader;
  std::vector<std::uint8_t> bytes;
  Options options{.matrix = Matrix::bt601, .range = Range::full};

  /// Lays out the planes of a frame that is woven from this many images, and makes room for them.
  FrameLayout make_room(const PlanesReader::Header& header, int fields) {
    std::array<PlaneLayout, 3> places{};
    std::size_t length = 0;
    for (std::size_t plane = 0; plane < places.size(); ++plane) {
      places[plane] = {0, length, to_size(header.written[plane].width)};
      length += to_size(fields) * area(header.written[plane]);
    }
    bytes.resize(length);
    return FrameLayout::from_planes(header.format, {header.size.width, fields * header.size.height},
                                    std::span(places).first(to_size(info(header.format).planes)));
  }

  void read_planes(const Image& image, const FrameLayout& layout, int fields) {
    const std::size_t first_row = fields == 2 && image.description.field_order.value == FieldOrder::bottom ? 1 : 0;
    std::array<PlanesReader::Rows, 3> rows{};
    for (int plane = 0; plane < layout.plane_count(); ++plane) {
      const PlaneLayout place = layout.plane(plane);
      rows.at(to_size(plane)) = {&bytes[place.offset + first_row * place.stride], to_size(fields) * place.stride};
    }
    try {
      reader.read_planes(rows);
    } catch (const Error&) {
      if (!image.is_closed) breaks_off(image.bytes.size());
      throw;
    }
  }

  Frame decode(Bytes all) {
    const Image first = first_image(all);
    const std::optional<Image> second = other_field(first, all);
    const int fields = second ? 2 : 1;
    const PlanesReader::Header header = reader.read_header(first.bytes);
    if (fields * header.size.height > max_side)
      fail(ErrorCode::bad_input, "the JPEG's two fields have more than {} rows", max_side);
    const FrameLayout layout = make_room(header, fields);
    read_planes(first, layout, fields);

    Description description = first.description;
    if (header.holds_rgb) description.matrix = Matrix::rgb;
    if (second) {
      if (reader.read_header(second->bytes) != header)
        fail(ErrorCode::bad_input, "the JPEG is damaged: its two fields differ in size or format");
      read_planes(*second, layout, fields);
      description.single_field = false;
      description.field = Field::woven;
    }
    options = description.options();
    return Frame(layout, bytes).described(description);
  }
};

Decoder::Decoder() : state_(std::make_unique<State>()) {}
Decoder::Decoder(Decoder&&) noexcept = default;
Decoder& Decoder::operator=(Decoder&&) noexcept = default;
Decoder::~Decoder() = default;

const Options& Decoder::options() const { return detail::Access::state(*this).options; }

Frame Decoder::decode(Bytes image) { return detail::Access::state(*this).decode(image); }

}  // namespace yuvgpu::jpeg
