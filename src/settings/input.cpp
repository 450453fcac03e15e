#include "settings/input.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace yuvgpu::settings {
namespace {

bool names_jpeg(std::string_view format) {
  return std::ranges::any_of(std::array{"MJPG", "MJPEG", "JPEG", "JPG", "v4l2:MJPG", "v4l2:MJPEG"},
                             [&](const char* name) { return equal_any_case(format, name); });
}

}  // namespace

Padding padding_of(const options::Given& given) {
  return {.strides = given.get(option::stride).value_or(Padding{}.strides),
          .stored_height = static_cast<int>(given.get(option::stored_height).value_or(0)),
          .offset = given.value(option::offset)};
}

io::InputOptions input_options(const options::Given& given) {
  const std::string format = given.get(option::format).value_or("");
  const bool is_jpeg = names_jpeg(format);
  const bool has_fields = given.get(option::field).value_or(Field::none) != Field::none;
  const bool deinterlaces = given.get(option::deinterlace).value_or(Deinterlace::off) != Deinterlace::off;
  return {.format = given.has(option::format) && !is_jpeg ? std::optional(parse_format(format)) : std::nullopt,
          .format_name = format,
          .jpeg = is_jpeg,
          .size = given.get(option::size),
          .padding = padding_of(given),
          .frame_header = given.value(option::frame_header),
          .frame_bytes = given.get(option::frame_bytes),
          .start = given.value(option::start),
          .frames = given.get(option::frames),
          .range_is_given = given.has(option::range),
          .has_fields = has_fields || deinterlaces,
          .spelling = given.spelling()};
}

}  // namespace yuvgpu::settings
