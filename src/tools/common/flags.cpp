#include "tools/common/flags.hpp"

#include <limits>

#include "base/text.hpp"
#include "format/extent.hpp"
#include "headless/device_choice.hpp"
#include "options/values.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::cli {
namespace {

std::optional<std::size_t> count(const Arguments& arguments, std::string_view flag, std::size_t least,
                                 std::size_t most) {
  return parsed(arguments, flag, [&](std::string_view text, std::string_view name) {
    return options::parse_count(text, name, least, most);
  });
}

std::string joined(const std::vector<std::string>& words) {
  std::string list;
  for (const std::string& word : words) append_item(list, word);
  return list;
}

}  // namespace

Flag choice_flag(std::string name, std::string help, std::vector<std::string> choices) {
  help += ": " + joined(choices);
  return {std::move(name), "NAME", std::move(help), std::move(choices)};
}

std::size_t get_choice(const Arguments& arguments, const Flag& flag) {
  const std::string word = arguments.get(flag.name).value_or(flag.choices.front());
  for (std::size_t i = 0; i < flag.choices.size(); ++i) {
    if (equal_any_case(word, flag.choices[i])) return i;
  }
  refuse("unknown {} '{}'; the choices are {}", flag.name, printable(word), joined(flag.choices));
}

Flags format_flags(bool required) {
  std::vector<std::string> names;
  for (const FormatInfo& format : formats()) names.emplace_back(format.name);
  return {
      {"--format", "NAME",
       "A name or fourcc of V4L2, FFmpeg, GStreamer or DRM, with v4l2:, ffmpeg:, gst: or drm: before it to say whose",
       names, required},
      {"--size", "WxH", "The visible picture, in pixels, or a name such as cif, vga or 1080p", {}, required}};
}

Flags padding_flags() {
  return {{"--stride", "S[,S,S]", "Bytes from one row to the next, for each plane in stored order"},
          {"--stored-height", "N", "Rows in the file, as when 1080 are stored as 1088"}};
}

Flags selection_flags() {
  return {{"--offset", "BYTES", "A header to skip at the start of each file"},
          {"--frame-header", "BYTES", "A header to skip before every frame"},
          {"--frame-bytes", "BYTES", "From the start of one frame to the next, header and padding included"},
          {"--start", "N", "The first frame, counting from 0"},
          {"--frames", "N", "At most this many frames"}};
}

io::InputOptions input_options(const Arguments& arguments) {
  constexpr auto most = to_size(std::numeric_limits<std::ptrdiff_t>::max());
  const std::string format = arguments.get("--format").value_or("");
  const bool jpeg = std::ranges::any_of(std::array{"MJPG", "MJPEG", "JPEG", "JPG", "v4l2:MJPG", "v4l2:MJPEG"},
                                        [&](const char* name) { return equal_any_case(format, name); });
  const bool quiet = arguments.has("--quiet");
  return {.paths = arguments.operands,
          .format = arguments.has("--format") && !jpeg ? std::optional(parse_format(format)) : std::nullopt,
          .format_name = format,
          .jpeg = jpeg,
          .size = parsed(arguments, "--size", options::parse_size),
          .padding = {.strides = parsed(arguments, "--stride", options::parse_strides).value_or(Padding{}.strides),
                      .stored_height = static_cast<int>(count(arguments, "--stored-height", 1, max_side).value_or(0)),
                      .offset = count(arguments, "--offset", 0, most).value_or(0)},
          .frame_header = count(arguments, "--frame-header", 0, most / 2).value_or(0),
          .frame_bytes = count(arguments, "--frame-bytes", 1, most),
          .start = count(arguments, "--start", 0, most).value_or(0),
          .frames = count(arguments, "--frames", 1, most),
          .range_is_given = arguments.has("--range"),
          .has_fields = get<Field>(arguments, "--field").value_or(Field::none) != Field::none ||
                        get<Deinterlace>(arguments, "--deinterlace").value_or(Deinterlace::off) != Deinterlace::off,
          .on_doubt = [](const std::string& doubt) { say("warning: " + doubt); },
          .on_note =
              [quiet](const std::string& note) {
                if (!quiet) say("note: " + note);
              }};
}

Flags device_flags() {
  return {enum_flag<Backend>("--backend",
                             "auto takes a real GPU, or else simd, the fast CPU path; cpu is the slow reference. A "
                             "named one never falls back"),
          enum_flag<Stage>("--stage", "The kind of shader; fragment is for gl and gles"),
          {"--device", "INDEX|NAME", "A device of the backend, as `yuvgpu devices` lists them"}};
}

Flag threads_flag() {
  return {"--threads", "N|all", "How many threads the simd backend uses, up to 256; one on each core unless given"};
}

HeadlessOptions headless_options(const Arguments& arguments) {
  const std::string threads = arguments.get("--threads").value_or("all");
  return {.backend = get<Backend>(arguments, "--backend").value_or(Backend::automatic),
          .device = arguments.get("--device").value_or(""),
          .import = import_options(arguments),
          .stage = get<Stage>(arguments, "--stage").value_or(Stage::automatic),
          .threads = threads == "all" ? all_cores
                                      : static_cast<int>(options::parse_count(threads, "--threads", 1, most_threads))};
}

Flag import_flag() {
  return choice_flag("--import", "How a camera's frames reach the GPU; a named way never falls back",
                     {"auto", "dmabuf", "copy", "dmabuf-frame"});
}

ImportOptions import_options(const Arguments& arguments) {
  constexpr std::array choices{
      ImportOptions{}, ImportOptions{.allow_copy = false}, ImportOptions{.allow_image = false, .allow_buffer = false},
      ImportOptions{.allow_image = false, .allow_buffer = false, .allow_copy = false, .allow_frame = true}};
  return choices[get_choice(arguments, import_flag())];
}

}  // namespace yuvgpu::cli
