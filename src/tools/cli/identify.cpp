#include "tools/identify/identify.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/json.hpp"
#include "tools/cli/sheet.hpp"
#include "tools/common/output_file.hpp"
#include "tools/common/png.hpp"
#include "tools/common/y4m.hpp"
#include "tools/identify/file_name.hpp"
#include "tools/identify/signature.hpp"

namespace yuvgpu::cli {
namespace {

std::string in_words(const std::string& path, const identify::Findings& findings) {
  std::string text;
  for (const identify::Reading& reading : findings.readings) {
    const FrameLayout& layout = reading.layout;
    text += fmt::format("{:3.0f}%  {}x{} {}, {} frame{}\n      yuvgpu convert {} {} -o frame.png\n",
                        100 * reading.confidence, layout.size().width, layout.size().height, info(layout.format()).name,
                        reading.frames, reading.frames == 1 ? "" : "s", identify::command_line({path}),
                        identify::command_line(reading.arguments()));
  }
  if (findings.readings.front().order_is_a_guess)
    text += "Bytes cannot tell U from V. If skin looks blue, take the other order; --sheet shows both.\n";
  if (!findings.saw_rows) text += "The picture is flat or noise, so only the length and the hints speak for these.\n";
  return text;
}

/// What a file says of itself needs no guess. Empty for a raw file.
std::string describe_container(io::InputFile& file, const std::string& path) {
  if (file.starts_with(io::y4m_magic) || io::starts_with_jpeg(file)) {
    return fmt::format("{} is {}, which states its own format and size:\n  yuvgpu convert {} -o frame.png", file.name(),
                       file.starts_with(io::y4m_magic) ? "Y4M" : "JPEG", identify::command_line({path}));
  }
  return identify::advice_for_compressed(file.peek(identify::signature_bytes), path);
}

/// The bytes of the frames alone. Of a file with v4l2-ctl's headers, that is as many whole buffers as were seen.
std::vector<std::uint8_t> without_headers(Bytes head) {
  std::vector<std::uint8_t> bytes;
  while (head.size() >= io::v4l2_ctl_header_bytes &&
         std::ranges::equal(head.first(io::v4l2_ctl_magic.size()), io::v4l2_ctl_magic)) {
    const std::size_t length = io::announced_length(head);
    if (length > head.size() - io::v4l2_ctl_header_bytes) break;
    const Bytes buffer = head.subspan(io::v4l2_ctl_header_bytes, length);
    bytes.insert(bytes.end(), buffer.begin(), buffer.end());
    head = head.subspan(io::v4l2_ctl_header_bytes + length);
  }
  return bytes;
}

Exit run(const Arguments& arguments) {
  const io::InputOptions given = input_options(arguments);
  const std::string& path = given.paths.front();
  const auto sheet = arguments.get("--sheet");
  if (sheet && !ends_with_any_case(*sheet, ".png")) refuse("--sheet writes a PNG, so its name must end in .png");
  if (sheet) io::check_not_input(*sheet, given.paths);

  io::InputFile file(path);
  std::string verdict = describe_container(file, path);
  identify::Evidence evidence{
      file.peek(identify::most_head_bytes), file.length(), {given.format, given.size}, identify::read_name(path)};
  const std::vector<std::uint8_t> stripped = without_headers(evidence.head);
  if (!stripped.empty()) {
    evidence.length = evidence.length == evidence.head.size() ? std::optional(stripped.size()) : std::nullopt;
    evidence.head = stripped;
  }
  const identify::Findings findings = verdict.empty() ? identify::identify(evidence) : identify::Findings{};
  if (arguments.has("--json")) print(to_json(findings.readings));
  if (findings.readings.empty()) {
    if (verdict.empty()) {
      verdict = fmt::format("cannot tell what {} holds: {}", file.name(),
                            findings.saw_rows ? "it has rows, but no layout fits them and its length"
                                              : "no rows stand out, as with noise, a flat picture or compressed data");
    }
    say(verdict);
    return Exit::failed;
  }
  if (!arguments.has("--json")) print(in_words(path, findings));
  constexpr std::size_t most_drawn = 6;
  if (sheet)
    io::write_png(
        *sheet,
        draw_sheet(evidence.head, std::span(findings.readings).first(std::min(findings.readings.size(), most_drawn))));
  return Exit::done;
}

}  // namespace

Subcommand identify_command() {
  return {{"identify",
           "Find the format, size and strides of a raw dump from its bytes",
           {"FILE", "A raw file, or - for standard input"},
           format_flags(false) + Flags{{"--sheet", "FILE.png", "Draw the best readings side by side"}, json_flag()},
           {"yuvgpu identify dump.bin --sheet readings.png", "yuvgpu identify dump.bin --size 1080p --json"}},
          run};
}

}  // namespace yuvgpu::cli
