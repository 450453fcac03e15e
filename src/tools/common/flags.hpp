#pragma once

#include <yuvgpu/headless.hpp>
#include <yuvgpu/names.hpp>

#include "io/frame_reader.hpp"
#include "tools/common/settings.hpp"
#include "tools/common/syntax.hpp"

// The groups of flags that several commands share, each with the function that reads it.
namespace yuvgpu::cli {

template <class Enum>
std::optional<Enum> get(const Arguments& arguments, std::string_view flag) {
  const auto text = arguments.get(flag);
  return text ? std::optional(parse<Enum>(*text)) : std::nullopt;
}

/// What parse(text, flag) makes of a flag's value, if it was given.
template <class Parse>
auto parsed(const Arguments& arguments, std::string_view flag, Parse parse) {
  const auto text = arguments.get(flag);
  return text ? std::optional(parse(*text, flag)) : std::nullopt;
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

Flags device_flags();
Flag threads_flag();
HeadlessOptions headless_options(const Arguments& arguments);

Flag import_flag();
ImportOptions import_options(const Arguments& arguments);

}  // namespace yuvgpu::cli
