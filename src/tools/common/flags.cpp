#include "tools/common/flags.hpp"

#include <limits>

#include "base/text.hpp"
#include "format/extent.hpp"
#include "tools/common/values.hpp"

namespace yuvgpu::cli {
namespace {

template <class Parse>
auto parsed(const Arguments& arguments, std::string_view flag, Parse parse) {
  const auto text = arguments.get(flag);
  return text ? std::optional(parse(*text, flag)) : std::nullopt;
}

std::optional<std::size_t> count(const Arguments& arguments, std::string_view flag, std::size_t least,
                                 std::size_t most) {
  return parsed(arguments, flag,
                [&](std::string_view text, std::string_view name) { return io::parse_count(text, name, least, most); });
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
  return {{"--format", "NAME", "A V4L2 name or fourcc, or an FFmpeg, GStreamer or DRM name", names, required},
          {"--size", "WxH", "The visible picture, in pixels", {}, required}};
}

Flags padding_flags() {
  return {{"--stride", "S[,S,S]", "Bytes from one row to the next, for each plane in stored order"},
          {"--stored-height", "N", "Rows in the file, as when 1080 are stored as 1088"}};
}

Flags selection_flags() {
  return {{"--offset", "BYTES", "A header to skip at the start of each file"},
          {"--start", "N", "The first frame, counting from 0"},
          {"--frames", "N", "At most this many frames"}};
}

io::InputOptions input_options(const Arguments& arguments) {
  constexpr auto most = to_size(std::numeric_limits<std::ptrdiff_t>::max());
  const auto format = arguments.get("--format");
  return {.paths = arguments.operands,
          .format = format ? std::optional(parse_format(*format)) : std::nullopt,
          .size = parsed(arguments, "--size", io::parse_size),
          .padding = {.strides = parsed(arguments, "--stride", io::parse_strides).value_or(Padding{}.strides),
                      .stored_height = static_cast<int>(count(arguments, "--stored-height", 1, max_side).value_or(0)),
                      .offset = count(arguments, "--offset", 0, most).value_or(0)},
          .start = count(arguments, "--start", 0, most).value_or(0),
          .frames = count(arguments, "--frames", 1, most)};
}

Flags encoding_flags() {
  return {enum_flag<Matrix>("--matrix", "The encoding; auto is bt709 above 576 rows and bt601 up to there"),
          enum_flag<Range>("--range", "The range of the codes"),
          enum_flag<Siting>("--siting", "Where chroma lies in its block")};
}

Flags colour_flags() {
  return encoding_flags() + Flags{enum_flag<Filter>("--filter", "How chroma is reconstructed"),
                                  enum_flag<Field>("--field", "How fields are stored; the output is always woven")};
}

Flags geometry_flags() {
  return {{"--crop", "X,Y,W,H", "First, keep this rectangle"},
          enum_flag<Rotation>("--rotate", "Then turn clockwise"),
          enum_flag<Flip>("--flip", "Then mirror"),
          {"--scale", "WxH", "Last, scale to this size"}};
}

Settings::Settings(const Arguments& arguments)
    : typed_{get<Matrix>(arguments, "--matrix"), get<Range>(arguments, "--range"), get<Siting>(arguments, "--siting"),
             get<Field>(arguments, "--field")},
      rest_{.filter = get<Filter>(arguments, "--filter").value_or(Filter::bilinear),
            .crop = parsed(arguments, "--crop", io::parse_rect),
            .rotation = get<Rotation>(arguments, "--rotate").value_or(Rotation::none),
            .flip = get<Flip>(arguments, "--flip").value_or(Flip::none),
            .scale = parsed(arguments, "--scale", io::parse_size)} {
  if (typed_.matrix == Matrix::automatic) typed_.matrix.reset();
}

io::Stated Settings::known(const io::Stated& stated) const {
  const auto either = [](const auto& first, const auto& second) { return first ? first : second; };
  return {either(typed_.matrix, stated.matrix), either(typed_.range, stated.range),
          either(typed_.siting, stated.siting), either(typed_.field, stated.field)};
}

Options Settings::options(const io::Stated& stated) const {
  const io::Stated given = known(stated);
  Options options = rest_;
  options.matrix = given.matrix.value_or(options.matrix);
  options.range = given.range.value_or(options.range);
  options.siting = given.siting.value_or(options.siting);
  options.field = given.field.value_or(options.field);
  return options;
}

std::string Settings::describe(const FrameLayout& layout, const io::Stated& stated) const {
  const io::Stated given = known(stated);
  const Options used = resolve(options(stated), layout.size());
  const auto mark = [](const auto& value) { return value ? "" : " (assumed)"; };
  std::string text =
      fmt::format("{}x{} {}, {}{}, {} range{}, {} siting{}, {} chroma", layout.size().width, layout.size().height,
                  info(layout.format()).name, name(used.matrix), mark(given.matrix), name(used.range),
                  mark(given.range), name(used.siting), mark(given.siting), name(used.filter));
  if (used.field != Field::none) text += fmt::format(", {} fields", name(used.field));
  return text;
}

io::Stated stated_by_driver(const Options& options) {
  return {.matrix = options.matrix, .range = options.range, .field = options.field};
}

Flags device_flags() {
  return {
      enum_flag<Backend>("--backend", "auto takes a real GPU before a software driver; a named one never falls back"),
      enum_flag<Stage>("--stage", "The kind of shader; fragment is for gl and gles"),
      {"--device", "INDEX|NAME", "A device of the backend, as `yuvgpu devices` lists them"}};
}

HeadlessOptions headless_options(const Arguments& arguments) {
  return {.backend = get<Backend>(arguments, "--backend").value_or(Backend::automatic),
          .device = arguments.get("--device").value_or(""),
          .import = import_options(arguments),
          .stage = get<Stage>(arguments, "--stage").value_or(Stage::automatic)};
}

Flag import_flag() {
  return choice_flag("--import", "How a camera's frames reach the GPU; a named way never falls back",
                     {"auto", "dmabuf", "copy"});
}

ImportOptions import_options(const Arguments& arguments) {
  constexpr std::array<ImportOptions, 3> choices{{{true, true, true}, {true, true, false}, {false, false, true}}};
  return choices[get_choice(arguments, import_flag())];
}

}  // namespace yuvgpu::cli
