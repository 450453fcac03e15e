#include "jpeg/metadata.hpp"

#include <numeric>

#include "base/stored_numbers.hpp"
#include "colour/h273.hpp"
#include "colour/icc.hpp"

namespace yuvgpu::jpeg {
namespace {

using namespace std::string_view_literals;

constexpr std::uint8_t app0 = 0xe0;
constexpr std::uint8_t app1 = 0xe1;
constexpr std::uint8_t app2 = 0xe2;
constexpr std::uint8_t comment = 0xfe;

/// The first directory of a TIFF structure, which is how EXIF and MPF store their values.
class Directory {
 public:
  explicit Directory(Bytes tiff) : numbers{tiff, !tiff.empty() && tiff[0] == 'I'} {}

  /// Where the entry with this tag starts. An entry is a tag, a type, a count, and a value or the offset of one.
  [[nodiscard]] std::optional<std::uint64_t> find(std::uint32_t tag) const {
    constexpr std::uint64_t entry_bytes = 12;
    const std::uint64_t start = numbers.at(4, 4);
    const std::uint64_t end =
        std::min<std::uint64_t>(start + 2 + entry_bytes * numbers.at(start, 2), numbers.bytes.size());
    for (std::uint64_t entry = start + 2; entry + entry_bytes <= end; entry += entry_bytes) {
      if (numbers.at(entry, 2) == tag) return entry;
    }
    return std::nullopt;
  }

  static constexpr std::uint64_t count_offset = 4;
  static constexpr std::uint64_t value_offset = 8;
  StoredNumbers numbers;
};

void read_jfif(Description& description, const StoredNumbers& jfif) {
  const Size density{static_cast<int>(jfif.at(3, 2)), static_cast<int>(jfif.at(5, 2))};
  if (density.width == 0 || density.height == 0) return;
  // Without a unit the two numbers are the pixel's shape. With one, more pixels to the inch are narrower pixels.
  const bool has_unit = jfif.at(2, 1) != 0;
  const int common = std::gcd(density.width, density.height);
  const Size ratio{density.width / common, density.height / common};
  description.pixel_aspect = has_unit ? Size{ratio.height, ratio.width} : ratio;
}

/// OpenDML numbers lines from 1, so its odd field is the top one.
void read_field_polarity(Description& description, std::uint32_t polarity) {
  constexpr std::uint32_t odd = 1;
  constexpr std::uint32_t even = 2;
  if (polarity != odd && polarity != even) return;
  description.single_field = true;
  description.field_order = polarity == odd ? FieldOrder::top : FieldOrder::bottom;
}

void read_exif(Description& description, const Directory& exif) {
  constexpr std::uint32_t orientation_tag = 0x0112;
  if (const auto entry = exif.find(orientation_tag))
    describe_orientation(description, static_cast<int>(exif.numbers.at(*entry + Directory::value_offset, 2)));
}

void read_attachments(Metadata& metadata, const Directory& mpf, std::size_t position) {
  constexpr std::uint32_t image_list_tag = 0xb002;
  constexpr std::uint64_t item_bytes = 16;
  const auto entry = mpf.find(image_list_tag);
  if (!entry) return;
  const std::uint64_t images = mpf.numbers.at(*entry + Directory::count_offset, 4) / item_bytes;
  const std::uint64_t list = mpf.numbers.at(*entry + Directory::value_offset, 4);
  for (std::uint64_t image = 1; image < images && metadata.attachments.size() < Metadata::most_attachments; ++image) {
    const std::uint64_t item = list + image * item_bytes;
    metadata.attachments.push_back(
        {.start = position + mpf.numbers.at(item + 8, 4), .length = mpf.numbers.at(item + 4, 4)});
  }
}

}  // namespace

void Metadata::note_segment(std::uint8_t marker, Bytes body, std::size_t position) {
  const std::string_view text(reinterpret_cast<const char*>(body.data()), body.size());
  Bytes rest;
  const auto is = [&](std::uint8_t wanted, std::string_view name) {
    if (marker != wanted || !text.starts_with(name)) return false;
    rest = body.subspan(name.size());
    return true;
  };
  if (is(comment, "CS=ITU601")) description.range = Range::limited;
  if (is(app0, "JFIF\0"sv)) read_jfif(description, {rest});
  if (is(app0, "AVI1")) read_field_polarity(description, StoredNumbers{rest}.at(0, 1));
  if (is(app1, "Exif\0\0"sv)) read_exif(description, Directory(rest));
  if (is(app2, "MPF\0"sv)) read_attachments(*this, Directory(rest), position + body.size() - rest.size());
  // The header and the primaries are in a profile's first piece. The byte after its number counts the pieces.
  if (is(app2, "ICC_PROFILE\0\1"sv) && !rest.empty()) describe_icc_profile(description, rest.subspan(1));
}

}  // namespace yuvgpu::jpeg
