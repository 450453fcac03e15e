#include "tools/common/flags.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "settings/device.hpp"
#include "settings/input.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::cli {
namespace {

constexpr options::Spelling as_flag = options::Spelling::flags();

bool is_on_by_default(const options::Row& row) { return row.is_switch() && row.usual == options::text_of(true); }

/// "--no-antialias"
std::string flag_that_turns_off(const options::Row& row) { return "--no-" + as_flag(row.id).substr(2); }

}  // namespace

Flag flag_of(options::Id id, std::string_view help) {
  const options::Row& row = options::row_of(id);
  Flag flag{as_flag(id), std::string(row.type.placeholder), std::string(help.empty() ? row.help : help),
            row.type.choices};
  if (is_on_by_default(row)) {
    flag.name = flag_that_turns_off(row);
    flag.help.front() = static_cast<char>(std::tolower(flag.help.front()));
    flag.help.insert(0, "Do not ");
  }
  const bool has_too_many_to_list = id == option::format;
  if (!flag.choices.empty() && !has_too_many_to_list) flag.help += fmt::format(": {}", fmt::join(flag.choices, ", "));
  if (!row.is_switch() && !row.usual.empty() && help.empty()) flag.help += fmt::format("; {} unless given", row.usual);
  return flag;
}

Flags flags_in(std::initializer_list<Group> groups) {
  Flags flags;
  for (const Group group : groups) {
    for (const options::Row& row : options::table()) {
      if (row.group == group) flags.push_back(flag_of(row.id));
    }
  }
  return flags;
}

Flags required_format_flags() {
  Flags flags = flags_in({Group::format});
  for (Flag& flag : flags) flag.required = true;
  return flags;
}

Flag choice_flag(std::string name, std::string help, std::vector<std::string> choices) {
  help += fmt::format(": {}", fmt::join(choices, ", "));
  return {std::move(name), "NAME", std::move(help), std::move(choices)};
}

std::size_t get_choice(const Arguments& arguments, const Flag& flag) {
  const std::vector<std::string_view> words(flag.choices.begin(), flag.choices.end());
  return options::Word{words}.read(arguments.get(flag.name).value_or(flag.choices.front()), flag.name);
}

options::Given given_in(const Arguments& arguments) {
  options::Given given(as_flag);
  for (const options::Row& row : options::table()) {
    const std::optional<std::string> text = arguments.get(as_flag(row.id));
    const bool is_turned_off = is_on_by_default(row) && arguments.has(flag_that_turns_off(row));
    if (text && is_turned_off) refuse("{} and {} contradict each other", as_flag(row.id), flag_that_turns_off(row));
    if (is_turned_off) {
      given.set(row.id, false);
    } else if (text && row.is_switch()) {
      given.set(row.id, true);
    } else if (text) {
      given.set(row.id, *text);
    }
  }
  return given;
}

io::InputOptions input_options(const Arguments& arguments) {
  io::InputOptions input = settings::input_options(given_in(arguments));
  input.paths = arguments.operands;
  input.on_doubt = [](const std::string& doubt) { say("warning: " + doubt); };
  input.on_note = [quiet = arguments.has("--quiet")](const std::string& note) {
    if (!quiet) say("note: " + note);
  };
  return input;
}

HeadlessOptions headless_options(const Arguments& arguments) { return settings::headless_options(given_in(arguments)); }

Purpose purpose_of_file(std::string_view path, Purpose if_image) {
  const auto ends_with = [&](std::string_view extension) { return ends_with_any_case(path, extension); };
  return std::ranges::any_of(std::array{".png", ".ppm", ".jpg", ".jpeg"}, ends_with) ? if_image : Purpose::samples;
}

void warn_about(const Settings& settings, const Description& source, bool quiet) {
  const Description description = settings.overridden(source);
  if (!description.unsupported_colour.empty())
    say("warning: " + settings::warning_of_colours_left_as_coded(description));
  if (source.matrix.value == Matrix::rgb && description.matrix.value != Matrix::rgb)
    say("warning: the input is decoded as RGB, so --matrix takes its G, B and R for Y, U and V");
  if (quiet) return;
  for (const std::string& note : settings.notes_on(source)) say("note: " + note);
}

}  // namespace yuvgpu::cli
