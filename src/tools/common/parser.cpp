#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <yuvgpu/version.hpp>

#include "base/fail.hpp"
#include "tools/common/syntax.hpp"

namespace yuvgpu::cli {
namespace {

/// Each operand is an option of its own, because CLI11 splits a file name such as [a,b] if an option takes several.
void describe_operands(CLI::App& app, const Operands& operands, Arguments& out) {
  if (operands.name.empty()) return;
  const auto keep = [&out](const CLI::results_t& values) {
    out.operands.push_back(values.front());
    return true;
  };
  app.add_option(operands.name, keep, operands.help)->required(operands.required);
  constexpr const char* hidden = "";
  for (int number = 2; number <= operands.most; ++number)
    app.add_option(operands.name + std::to_string(number), keep, "")->group(hidden);
}

/// CLI11 shows each hidden operand in the usage line, as empty brackets. This writes one "..." for them all.
class HelpFormatter final : public CLI::Formatter {
 public:
  std::string make_usage(const CLI::App* app, std::string name) const override {
    constexpr std::string_view hidden = " []";
    std::string usage = CLI::Formatter::make_usage(app, std::move(name));
    const std::size_t first = usage.find(hidden);
    if (first == std::string::npos) return usage;
    const std::size_t end = usage.rfind(hidden) + hidden.size();
    return usage.replace(first, end - first, "...");
  }
};

void describe(CLI::App& app, const Command& command, Arguments& out) {
  describe_operands(app, command.operands, out);
  for (const Flag& flag : command.flags) {
    const auto keep = [&out, name = flag.name, repeats = flag.repeats](const CLI::results_t& values) {
      out.flags[name] = values.back();
      if (repeats) out.repeated[name] = values;
      return true;
    };
    const std::string names = flag.short_name.empty() ? flag.name : flag.short_name + "," + flag.name;
    if (flag.value.empty()) {
      app.add_flag_callback(
          names, [keep] { keep({""}); }, flag.help);
    } else {
      const auto policy = flag.repeats ? CLI::MultiOptionPolicy::TakeAll : CLI::MultiOptionPolicy::TakeLast;
      app.add_option(names, keep, flag.help)
          ->type_name(flag.value)
          ->required(flag.required)
          ->multi_option_policy(policy);
    }
  }
  std::string footer = command.notes.empty() ? "" : command.notes + "\n\n";
  footer += "Examples:";
  for (const std::string& example : command.examples) footer += "\n  " + example;
  app.footer(footer);
}

}  // namespace

std::optional<Arguments> parse_arguments(const Syntax& syntax, int argc, const char* const* argv) {
  const std::string& program = syntax.program.name;
  Arguments arguments;
  CLI::App app(syntax.program.summary, program);
  app.formatter(std::make_shared<HelpFormatter>());
  app.allow_windows_style_options(false);  // They would take a path that starts with a slash.
  app.set_version_flag("--version", program + " " + version());
  app.require_subcommand(0, 1);
  describe(app, syntax.program, arguments);
  for (const Command& command : syntax.commands)
    describe(*app.add_subcommand(command.name, command.summary), command, arguments);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    const bool names_no_command = !syntax.commands.empty() && app.get_subcommands().empty();
    if (error.get_exit_code() != 0 && names_no_command && argc > 1 && argv[1][0] != '-')
      refuse("there is no command '{}'\n\n{}", argv[1], app.help());
    const std::string command = app.get_subcommands().empty() ? "" : " " + app.get_subcommands().front()->get_name();
    if (error.get_exit_code() != 0) refuse("{}; see {}{} --help", error.what(), program, command);
    app.exit(error);
    return std::nullopt;
  }
  if (!app.get_subcommands().empty()) arguments.command = app.get_subcommands().front()->get_name();
  if (!syntax.commands.empty() && arguments.command.empty()) refuse("no command was given\n\n{}", app.help());
  return arguments;
}

}  // namespace yuvgpu::cli
