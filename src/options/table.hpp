#pragma once

#include <limits>
#include <optional>
#include <yuvgpu/device.hpp>
#include <yuvgpu/display.hpp>
#include <yuvgpu/tensor.hpp>

#include "headless/device_choice.hpp"
#include "options/types.hpp"

// table.inc, in two forms: a typed constant for each option, as `option::matrix`, and rows to go through.
namespace yuvgpu::options {

enum class Id {
#define OPTION(name, ...) name,
#include "options/table.inc"
#undef OPTION
};

/// Flags that commands take together.
enum class Group {
  none,
  format,
  padding,
  selection,
  encoding,
  colour,
  geometry,
  source_light,
  light,
  fields,
  tensor,
  gate,
  device
};

/// The Python functions and classes that take keywords. Each has the bit of its place here.
inline constexpr std::array<std::string_view, 10> function_names{"convert",        "render",   "tensor", "to_yuv",
                                                                 "assert_matches", "identify", "read",   "read_frames",
                                                                 "Camera",         "Converter"};

struct Row {
  Id id;
  std::string_view name;  ///< "stored_height"
  TypeInfo type;
  std::string usual;  ///< The default as text, which is "True" or "False" for a switch. Empty if there is none.
  Group group;
  unsigned functions;
  std::string_view help;

  [[nodiscard]] bool is_switch() const { return type.placeholder.empty(); }
};

/// In the order of Id.
std::span<const Row> table();

const Row& row_of(Id id);

/// Null if there is no such option.
const Row* find_row(std::string_view name);

template <class Type>
struct Option {
  Id id;
  Type type;

  constexpr operator Id() const { return id; }
};

template <class Type>
struct OptionWithDefault : Option<Type> {
  typename Type::Result usual;
};

/// What the table's columns of types and defaults use.
namespace columns {

struct Unset {};
inline constexpr Unset unset;
inline constexpr auto most_bytes = static_cast<std::size_t>(std::numeric_limits<std::ptrdiff_t>::max());
inline constexpr std::array<std::string_view, 4> import_words{"auto", "dmabuf", "copy", "dmabuf-frame"};
inline constexpr std::array<std::string_view, 3> allow_words{"filter", "siting", "scaler"};

constexpr Integer integer(int least, int most) { return {least, most}; }

constexpr Count count(std::string_view placeholder, std::size_t least, std::size_t most) {
  return {placeholder, least, most};
}

template <class Type>
constexpr Option<Type> make_option(Id id, Type type, Unset /*usual*/) {
  return {id, type};
}

template <class Type>
constexpr OptionWithDefault<Type> make_option(Id id, Type type, typename Type::Result usual) {
  return {{id, type}, usual};
}

}  // namespace columns
}  // namespace yuvgpu::options

namespace yuvgpu::option {

using namespace options;
using namespace options::columns;

#define OPTION(name, type, usual, ...) inline constexpr auto name = make_option(Id::name, type, usual);
#include "options/table.inc"
#undef OPTION

}  // namespace yuvgpu::option
