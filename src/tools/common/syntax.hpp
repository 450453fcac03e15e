#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

// A program's command line as data. The parser, --help, the manual page and completion are all made from it.
namespace yuvgpu::cli {

struct Flag {
  std::string name;   ///< "--size"
  std::string value;  ///< "WxH". Empty for a switch.
  std::string help;
  std::vector<std::string> choices{};  ///< For completion.
  bool required = false;
  std::string short_name{};
  bool repeats = false;  ///< Each time that it is given counts, and not only the last.
};
using Flags = std::vector<Flag>;

inline Flags operator+(Flags a, const Flags& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

struct Operands {
  std::string name{};  ///< Empty if the command takes none.
  std::string help{};
  int most = 1;
  bool required = true;
};

struct Command {
  std::string name;
  std::string summary;
  Operands operands{};
  Flags flags{};
  std::vector<std::string> examples{};
  std::string notes{};
};

/// A program is a command, which may have others under it.
struct Syntax {
  Command program;
  std::vector<Command> commands{};
};

/// What was typed, as text.
struct Arguments {
  std::string command{};
  std::vector<std::string> operands{};
  std::map<std::string, std::string, std::less<>> flags{};
  /// Every value of each flag that repeats.
  std::map<std::string, std::vector<std::string>, std::less<>> repeated{};

  [[nodiscard]] bool has(std::string_view flag) const { return flags.contains(flag); }
  [[nodiscard]] std::optional<std::string> get(std::string_view flag) const {
    const auto found = flags.find(flag);
    return found != flags.end() ? std::optional(found->second) : std::nullopt;
  }
};

/// Empty if it has printed the help or the version. Throws ErrorCode::invalid_argument.
std::optional<Arguments> parse_arguments(const Syntax& syntax, int argc, const char* const* argv);

std::string manual_page(const Syntax& syntax);
std::string bash_completion(const Syntax& syntax);

}  // namespace yuvgpu::cli
