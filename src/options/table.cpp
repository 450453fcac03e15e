#include "options/table.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/numbers.hpp"

namespace yuvgpu::options {
namespace {

/// What the table's column of functions uses.
namespace taken_by {

consteval unsigned bit_of(std::string_view function) {
  unsigned place = 0;
  while (function_names.at(place) != function) ++place;
  return 1U << place;
}

constexpr unsigned convert = bit_of("convert");
constexpr unsigned render = bit_of("render");
constexpr unsigned tensor = bit_of("tensor");
constexpr unsigned to_yuv = bit_of("to_yuv");
constexpr unsigned assert_matches = bit_of("assert_matches");
constexpr unsigned identify = bit_of("identify");
constexpr unsigned read = bit_of("read");
constexpr unsigned read_frames = bit_of("read_frames");
constexpr unsigned camera = bit_of("Camera");
constexpr unsigned converter = bit_of("Converter");

constexpr unsigned coded = convert | assert_matches | camera;         // They convert samples as they are coded.
constexpr unsigned shown = render | read;                             // They give what a player shows.
constexpr unsigned described = coded | shown | tensor | read_frames;  // They take a frame's description.
constexpr unsigned in_bytes = described & ~camera;                    // They find a frame in bytes.
constexpr unsigned selecting = convert | assert_matches | tensor | read | read_frames;  // They find several.

constexpr std::array functions_of_options{
#define OPTION(name, type, usual, group, functions, help) unsigned{functions},
#include "options/table.inc"
#undef OPTION
};

}  // namespace taken_by

template <class Type>
std::string default_of(const Option<Type>& /*option*/) {
  return "";
}

template <class Type>
std::string default_of(const OptionWithDefault<Type>& option) {
  if constexpr (std::is_same_v<Type, Word>) {
    return std::string(option.type.words[option.usual]);
  } else if constexpr (std::is_same_v<Type, Switch>) {
    return text_of(option.usual);
  } else if constexpr (std::is_enum_v<typename Type::Result>) {
    return std::string(name(option.usual));
  } else {
    return fmt::format("{}", option.usual);
  }
}

template <class AnyOption>
Row make_row(const AnyOption& option, std::string_view name, Group group, std::string_view help) {
  const unsigned functions = taken_by::functions_of_options[to_size(option.id)];
  return {option.id, name, option.type.info(), default_of(option), group, functions, help};
}

}  // namespace

std::span<const Row> table() {
  static const std::array rows{
#define OPTION(name, type, usual, group, functions, help) make_row(option::name, #name, Group::group, help),
#include "options/table.inc"
#undef OPTION
  };
  return rows;
}

const Row& row_of(Id id) { return table()[to_size(id)]; }

const Row* find_row(std::string_view name) {
  const auto found = std::ranges::find(table(), name, &Row::name);
  return found != table().end() ? &*found : nullptr;
}

}  // namespace yuvgpu::options
