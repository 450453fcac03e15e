#pragma once

#include <yuvgpu/headless.hpp>
#include <yuvgpu/names.hpp>

#include "tools/common/frame_reader.hpp"
#include "tools/common/syntax.hpp"

// The groups of flags that several commands share, each with the function that reads it.
namespace yuvgpu::cli {

template <class Enum>
std::optional<Enum> get(const Arguments& arguments, std::string_view flag) {
  const auto text = arguments.get(flag);
  return text ? std::optional(parse<Enum>(*text)) : std::nullopt;
}

/// A flag that takes one of these words, which its help lists.
Flag choice_flag(std::string name, std::string help, std::vector<std::string> choices);

template <class Enum>
Flag enum_flag(std::string flag, std::string help) {
  std::vector<std::string> choices;
  for (const Enum value : all<Enum>()) choices.emplace_back(name(value));
  return choice_flag(std::move(flag), std::move(help), std::move(choices));
}

/// The index of the word that was given for a choice_flag(), or of the first if none was.
std::size_t get_choice(const Arguments& arguments, const Flag& flag);

Flags format_flags(bool required);
Flags padding_flags();
Flags selection_flags();
io::InputOptions input_options(const Arguments& arguments);

Flags encoding_flags();  ///< The matrix, range and siting.
Flags colour_flags();    ///< Those, the filter and the field order.
Flags geometry_flags();

/// The options for a source's frames: what was typed, or else what the source says, or else the default.
class Settings {
 public:
  explicit Settings(const Arguments& arguments);

  [[nodiscard]] Options options(const io::Stated& stated) const;

  /// "768x512 YUV420, bt601 (assumed), full range, ..."
  [[nodiscard]] std::string describe(const FrameLayout& layout, const io::Stated& stated) const;

  /// The width and height of one pixel of the result.
  [[nodiscard]] Size pixel_aspect(Size frame, const io::Stated& stated) const;

 private:
  [[nodiscard]] io::Stated known(const io::Stated& stated) const;

  io::Stated typed_;
  Options rest_;
};

/// What a camera's driver says of a frame.
io::Stated stated_by_driver(const Options& options);

Flags device_flags();
HeadlessOptions headless_options(const Arguments& arguments);

Flag import_flag();
ImportOptions import_options(const Arguments& arguments);

}  // namespace yuvgpu::cli
