#include "io/y4m.hpp"

#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "format/storage.hpp"

namespace yuvgpu::io {
namespace {

struct ColourTag {
  std::string_view name;
  Format format;
  Siting siting = Siting::center;
};

// clang-format off
constexpr std::array<ColourTag, 29> colour_tags{{
    {"420jpeg", Format::yuv420}, {"420", Format::yuv420}, {"420mpeg2", Format::yuv420, Siting::left},
    {"420paldv", Format::yuv420, Siting::top_left}, {"411", Format::yuv411p, Siting::left},
    {"422", Format::yuv422p, Siting::left}, {"444", Format::yuv444m}, {"444alpha", Format::yuva444p},
    {"mono", Format::grey}, {"mono9", Format::y9}, {"mono10", Format::y10}, {"mono12", Format::y12},
    {"mono14", Format::y14}, {"mono16", Format::y16},
    {"420p9", Format::yuv420p9}, {"420p10", Format::yuv420p10}, {"420p12", Format::yuv420p12},
    {"420p14", Format::yuv420p14}, {"420p16", Format::yuv420p16},
    {"422p9", Format::yuv422p9, Siting::left}, {"422p10", Format::yuv422p10, Siting::left},
    {"422p12", Format::yuv422p12, Siting::left}, {"422p14", Format::yuv422p14, Siting::left},
    {"422p16", Format::yuv422p16, Siting::left},
    {"444p9", Format::yuv444p9}, {"444p10", Format::yuv444p10}, {"444p12", Format::yuv444p12},
    {"444p14", Format::yuv444p14}, {"444p16", Format::yuv444p16},
}};
// clang-format on

[[noreturn]] void bad_tag(std::string_view tag, std::string_view why) {
  fail(ErrorCode::bad_input, "the Y4M header has '{}': {}", printable(tag.substr(0, 40)), why);
}

const ColourTag* find_colour(std::string_view name) {
  const auto found = std::find_if(colour_tags.begin(), colour_tags.end(),
                                  [&](const ColourTag& tag) { return equal_any_case(tag.name, name); });
  return found != colour_tags.end() ? &*found : nullptr;
}

int side_of(std::string_view tag) {
  const auto side = whole_number<int>(tag.substr(1));
  if (!side || *side < 1 || *side > max_side) bad_tag(tag, fmt::format("sides must be from 1 to {}", max_side));
  return *side;
}

/// Rates and aspects change no pixel, so one that makes no sense counts as unknown.
std::optional<Size> ratio_of(std::string_view text) {
  const auto parts = split(text, ":");
  const Size ratio{whole_number<int>(parts.front()).value_or(0),
                   parts.size() == 2 ? whole_number<int>(parts.back()).value_or(0) : 0};
  return ratio.width > 0 && ratio.height > 0 ? std::optional(ratio) : std::nullopt;
}

std::optional<double> rate_of(std::string_view text) {
  const std::optional<Size> ratio = ratio_of(text);
  return ratio ? std::optional(static_cast<double>(ratio->width) / ratio->height) : std::nullopt;
}

// Other programs ignore these two tags. Y4M has no tag of its own for the matrix, or for siting above 8 bits.
constexpr std::string_view matrix_tag = "XMATRIX=";
constexpr std::string_view siting_tag = "XSITING=";

/// Another program may have a tag of the same name, so a value that we do not know is ignored.
template <class Enum>
void state_from_tag(Property<Enum>& property, std::string_view tag, std::string_view prefix) {
  if (!tag.starts_with(prefix)) return;
  for (const Enum value : all<Enum>()) {
    if (equal_any_case(tag.substr(prefix.size()), name(value))) property = value;
  }
}

void describe_interlacing(Description& description, std::string_view tag) {
  if (tag == "It" || tag == "Ib") {
    description.field = Field::woven;
    description.field_order = tag == "It" ? FieldOrder::top : FieldOrder::bottom;
  } else if (tag == "Ip") {
    description.field = Field::none;
  } else if (tag != "I?" && tag != "Im") {
    bad_tag(tag, "interlacing is one of p, t, b, m and ?");
  }
}

}  // namespace

Y4mHeader parse_y4m_header(std::string_view line) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  const auto tags = split(line, " ");
  if (tags.front() != y4m_magic) fail(ErrorCode::bad_input, "the file does not start with '{} '", y4m_magic);
  Y4mHeader header;
  const ColourTag* colour = nullptr;
  const ColourTag* old_colour = nullptr;
  for (const std::string_view tag : std::span(tags).subspan(1)) {
    if (tag.starts_with('W')) header.size.width = side_of(tag);
    if (tag.starts_with('H')) header.size.height = side_of(tag);
    if (tag.starts_with('F')) header.source.frames_per_second = rate_of(tag.substr(1));
    if (const auto aspect = tag.starts_with('A') ? ratio_of(tag.substr(1)) : std::nullopt)
      header.source.pixel_aspect = *aspect;
    if (tag.starts_with('I')) describe_interlacing(header.source, tag);
    if (tag.starts_with("XYSCSS=")) old_colour = find_colour(tag.substr(7));
    if (equal_any_case(tag, "XCOLORRANGE=FULL")) header.source.range = Range::full;
    if (equal_any_case(tag, "XCOLORRANGE=LIMITED")) header.source.range = Range::limited;
    if (tag.starts_with('C')) {
      colour = find_colour(tag.substr(1));
      if (colour == nullptr) bad_tag(tag, "that is no known colour format");
    }
  }
  if (header.size.width == 0) fail(ErrorCode::bad_input, "the Y4M header has no width (W)");
  if (header.size.height == 0) fail(ErrorCode::bad_input, "the Y4M header has no height (H)");
  if (colour == nullptr) colour = old_colour;
  if (colour != nullptr) {
    header.format = colour->format;
    header.source.siting = colour->siting;
    const bool names_siting = colour->format == Format::yuv420 && colour->name != "420";
    header.source.siting.stated = names_siting || area(info(colour->format).chroma_block) <= 1;
    // Grey with no tag is full range to FFmpeg, which writes most of it.
    if (!header.source.range.stated && colour->name.starts_with("mono")) header.source.range.value = Range::full;
  }
  for (const std::string_view tag : tags) {
    state_from_tag(header.source.matrix, tag, matrix_tag);
    state_from_tag(header.source.siting, tag, siting_tag);
  }
  return header;
}

SourceInfo parse_y4m_frame(std::string_view line, std::size_t number, SourceInfo header) {
  if (line.ends_with('\r')) line.remove_suffix(1);
  const auto tags = split(line, " ");
  if (tags.front() != "FRAME") {
    fail(ErrorCode::bad_input,
         "frame {} starts with '{}', not FRAME: the header's size or format is wrong, or the file is damaged", number,
         printable(line.substr(0, 12)));
  }
  for (const std::string_view tag : tags) {
    // The letters tell how it is shown, how it was sampled in time, and how its chroma was subsampled.
    if (tag.size() != 4 || tag[0] != 'I') continue;
    header.field = (tag[3] == '?' ? tag[2] : tag[3]) == 'i' ? Field::woven : Field::none;
    if (same_letter(tag[1], 't')) header.field_order = FieldOrder::top;
    if (same_letter(tag[1], 'b')) header.field_order = FieldOrder::bottom;
  }
  return header;
}

std::string y4m_header(Format format, Size size, const Options& options, Size rate) {
  const auto holds = [&](const ColourTag& tag) { return storage_of(tag.format) == storage_of(format); };
  auto tag = std::ranges::find_if(colour_tags,
                                  [&](const ColourTag& some) { return holds(some) && some.siting == options.siting; });
  const bool needs_siting = tag == colour_tags.end() && area(info(format).chroma_block) > 1;
  if (tag == colour_tags.end()) tag = std::ranges::find_if(colour_tags, holds);
  // Where the format's tag states another siting, other programs would believe it.
  if (tag == colour_tags.end() || (needs_siting && info(format).depth == 8))
    refuse("Y4M cannot hold {} with siting {}; write a raw file instead", info(format).name, name(options.siting));
  char interlacing = 'p';
  if (options.field == Field::woven) interlacing = options.field_order == FieldOrder::top ? 't' : 'b';
  return fmt::format("{} W{} H{} F{}:{} I{} A1:1 C{} XCOLORRANGE={} {}{}{}\n", y4m_magic, size.width, size.height,
                     rate.width, rate.height, interlacing, tag->name, options.range == Range::full ? "FULL" : "LIMITED",
                     matrix_tag, name(options.matrix),
                     needs_siting ? fmt::format(" {}{}", siting_tag, name(options.siting)) : "");
}

}  // namespace yuvgpu::io
