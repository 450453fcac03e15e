#include <yuvgpu/version.hpp>

#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/common/syntax.hpp"

namespace yuvgpu::cli {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    escaped += c == '\\'   ? "\\e"
               : c == '-'  ? "\\-"
               : c == '\'' ? "\\(aq"
               : c == '\n' ? "\n.br\n\\&"
                           : std::string(1, c);
  }
  return escaped;
}

std::string usage(const Command& command) {
  const Operands& operands = command.operands;
  std::string text = command.name;
  if (!operands.name.empty()) text += operands.required ? " " + operands.name : " [" + operands.name + "]";
  if (operands.most > 1) text += "...";
  return command.flags.empty() ? text : text + " [OPTIONS]";
}

std::string section(const Command& command) {
  std::string text = roff(command.summary) + "\n";
  if (!command.operands.name.empty())
    text += fmt::format(".TP\n.I {}\n{}\n", command.operands.name, roff(command.operands.help));
  for (const Flag& flag : command.flags) {
    const std::string names = flag.short_name.empty() ? flag.name : flag.short_name + ", " + flag.name;
    text += fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}{}\n", roff(names), roff(flag.value), roff(flag.help),
                        flag.required ? " (required)" : "");
  }
  if (!command.notes.empty()) text += ".PP\n" + roff(command.notes) + "\n";
  text += ".PP\n.EX\n";
  for (const std::string& example : command.examples) text += roff(example) + "\n";
  return text + ".EE\n";
}

/// The body of a shell `case` that sets `words`, which stays empty where a file name is wanted.
std::string completions(const Command& command) {
  std::string values;
  std::string names = "--help";
  for (const Flag& flag : command.flags) {
    append_item(names, flag.name, " ");
    if (flag.value.empty()) continue;
    std::string choices;
    for (const std::string& choice : flag.choices) append_item(choices, choice, " ");
    values += fmt::format("        {}{}{}) words='{}' ;;\n", flag.short_name, flag.short_name.empty() ? "" : "|",
                          flag.name, choices);
  }
  return fmt::format("      case $previous in\n{}        *) [[ $current == -* ]] && words='{}' ;;\n      esac ;;\n",
                     values, names);
}

}  // namespace

std::string manual_page(const Syntax& syntax) {
  const Command& program = syntax.program;
  std::string text =
      fmt::format(".TH {0} 1 \"\" \"yuvgpu {1}\"\n.SH NAME\n{0} \\- {2}\n.SH SYNOPSIS\n.B {3}{4}\n.SH DESCRIPTION\n{5}",
                  program.name, version(), roff(program.summary), usage(program),
                  syntax.commands.empty() ? "" : " COMMAND ...", section(program));
  if (!syntax.commands.empty()) text += ".SH COMMANDS\n";
  for (const Command& command : syntax.commands) text += ".SS " + usage(command) + "\n" + section(command);
  return text;
}

std::string bash_completion(const Syntax& syntax) {
  std::string cases;
  std::string names = "--help --version";
  for (const Command& command : syntax.commands) {
    append_item(names, command.name, " ");
    cases += fmt::format("    {})\n{}", command.name, completions(command));
  }
  cases +=
      syntax.commands.empty() ? "    *)\n" + completions(syntax.program) : fmt::format("    *) words='{}' ;;\n", names);
  return fmt::format(
      "# shellcheck shell=bash\n_{0}() {{\n"
      "  local current=${{COMP_WORDS[COMP_CWORD]}} previous=${{COMP_WORDS[COMP_CWORD-1]}} words='' chosen=''\n"
      "  ((COMP_CWORD > 1)) && chosen=${{COMP_WORDS[1]}}\n  case $chosen in\n{1}  esac\n"
      "  mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$current\")\n}}\ncomplete -o default -F _{0} {0}\n",
      syntax.program.name, cases);
}

}  // namespace yuvgpu::cli
