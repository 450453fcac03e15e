#include "io/dump.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "options/shell.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/json.hpp"
#include "tools/cli/sheet.hpp"
#include "tools/common/output_file.hpp"
#include "tools/common/png.hpp"

namespace yuvgpu::cli {
namespace {

std::string in_words(const std::string& path, const identify::Findings& findings, bool quiet) {
  std::string text;
  for (const identify::Reading& reading : findings.readings) {
    const FrameLayout& layout = reading.layout;
    text += fmt::format("{:3.0f}%  {}x{} {}, {}\n      yuvgpu convert {} {} -o frame.png\n", 100 * reading.confidence,
                        layout.size().width, layout.size().height, info(layout.format()).name,
                        frames_in_words(reading.frames), options::quoted_path(path),
                        options::command_line(reading.arguments()));
  }
  if (quiet) return text;
  if (findings.looks_like_rgb) text += "It looks like RGB, so none of these is likely.\n";
  if (findings.readings.front().order_is_a_guess)
    text += "Bytes cannot tell U from V. If skin looks blue, take the other order; --sheet shows both.\n";
  if (!findings.saw_rows) text += "The picture is flat or noise, so only the length and the hints speak for these.\n";
  return text;
}

Exit run_identify(const Arguments& arguments) {
  const io::InputOptions given = input_options(arguments);
  const std::string& path = given.paths.front();
  const auto sheet = arguments.get("--sheet");
  if (sheet && !ends_with_any_case(*sheet, ".png")) refuse("--sheet writes a PNG, so its name must end in .png");
  if (sheet) io::check_not_input(*sheet, given.paths);

  const io::Dump dump(path, {given.format, given.size});
  const identify::Findings& findings = dump.findings();
  if (arguments.has("--json")) print(to_json(findings.readings));
  if (findings.looks_like_rgb)
    say(fmt::format("warning: {} looks like RGB, not YUV; `yuvgpu to-yuv` reads raw RGB",
                    path == "-" ? "standard input" : path));
  if (findings.readings.empty()) {
    say(dump.verdict());
    return Exit::failed;
  }
  if (!arguments.has("--json")) print(in_words(path, findings, arguments.has("--quiet")));
  constexpr std::size_t most_drawn = 6;
  if (sheet)
    io::write_png(
        *sheet,
        draw_sheet(dump.head(), std::span(findings.readings).first(std::min(findings.readings.size(), most_drawn))));
  return Exit::done;
}

}  // namespace

Subcommand identify_command() {
  return {{"identify",
           "Find the format, size and strides of a raw dump from its bytes",
           {"FILE", "A raw file, or - for standard input"},
           flags_in({Group::format}) + Flags{{"--sheet", "FILE.png", "Draw the best readings side by side"},
                                             json_flag(),
                                             {"--quiet", "", "Print only the guesses, warnings and errors"}},
           {"yuvgpu identify dump.bin --sheet readings.png", "yuvgpu identify dump.bin --size 1080p --json"}},
          run_identify};
}

}  // namespace yuvgpu::cli
