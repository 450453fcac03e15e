#include "tools/viewer/input.hpp"

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "base/fail.hpp"
#include "base/numbers.hpp"
#include "base/paths.hpp"
#include "colour/fields.hpp"
#include "colour/standards.hpp"
#include "format/storage.hpp"
#include "identify/file_name.hpp"
#include "io/dump.hpp"
#include "io/input_file.hpp"
#include "io/interrupt.hpp"
#include "options/shell.hpp"
#include "options/values.hpp"
#include "os/file.hpp"
#include "tools/common/camera_flags.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::view {
namespace {

using namespace std::chrono_literals;

/// The options that say where the samples of a raw file lie, in the order in which commands give them.
constexpr std::array layout_flags{"--format", "--size",         "--stride",     "--stored-height",
                                  "--offset", "--frame-header", "--frame-bytes"};
constexpr std::array picture_flags{"--matrix",     "--range",     "--siting",     "--filter", "--field",
                                   "--crop",       "--rotate",    "--flip",       "--region", "--scale",
                                   "--scaler",     "--primaries", "--transfer",   "--peak",   "--field-order",
                                   "--brightness", "--contrast",  "--saturation", "--opacity"};

/// A comparison takes the frames as `check` does.
cli::Settings settings_of(const cli::Arguments& arguments) {
  const auto against = arguments.get("--against");
  return cli::Settings(cli::given_in(arguments), against ? cli::purpose_of_file(*against) : cli::Purpose::photo);
}

bool names_camera(const std::string& path) {
  if (path.starts_with("/dev/video") || path.starts_with("/dev/v4l/")) return true;
  std::error_code ignored;
  return !os::is_device_name(path) && std::filesystem::is_character_file(path_of(path), ignored);
}

void apply(const FlagChanges& changes, cli::Arguments& arguments) {
  for (const auto& [flag, value] : changes) {
    arguments.flags.erase(flag);
    if (!value.empty()) arguments.flags.emplace(flag, value);
  }
}

/// Adds the best reading to the options of a dump, unless they or its name already give the format and the size.
void complete_by_identifying(cli::Arguments& arguments) {
  const io::InputOptions given = cli::input_options(arguments);
  const std::string& path = given.paths.front();
  const identify::NameHint name = identify::read_name(path);
  const bool known = (given.format || name.format) && (given.size || name.size);
  const bool has_headers = given.padding.offset != 0 || given.frame_header != 0;
  if (known || has_headers || given.jpeg || given.paths.size() > 1 || !io::is_file(path)) return;
  const io::Dump dump(path, {given.format, given.size});
  if (dump.findings().readings.empty()) return;
  const identify::Reading& best = dump.findings().readings.front();
  for (const auto& [flag, value] : flags_of(best)) {
    if (!value.empty()) arguments.flags.emplace(flag, value);
  }
  given.on_note(fmt::format("{} looks like {}; press n for the next reading", path, best.text(given.spelling)));
}

std::optional<double> asked_rate(const cli::Arguments& arguments) {
  const auto text = arguments.get("--fps");
  if (!text) return std::nullopt;
  return options::parse_amount(*text, "--fps");
}

std::unique_ptr<Source> open_source(const cli::Arguments& arguments, std::size_t from) {
  const io::InputOptions input = cli::input_options(arguments);
  if (!names_camera(input.paths.front()))
    return view::open_file(input, {asked_rate(arguments), arguments.has("--loop"), from});
#if YUVGPU_HAS_V4L2
  return open_camera(input.paths.front(), cli::camera_options(arguments), input.on_note);
#else
  fail(ErrorCode::unavailable, "capture was left out of this build");
#endif
}

/// `most` bounds the wait, for when a window is open that would freeze meanwhile.
Picture first_picture(Source& source, std::optional<std::chrono::milliseconds> most) {
  constexpr auto step = 200ms;
  constexpr auto long_wait = 5s;
  source.step();
  for (auto waited = step;; waited += step) {
    if (auto picture = source.newest(step)) return std::move(*picture);
    io::check_not_interrupted();
    if (most && waited >= *most) fail(ErrorCode::unavailable, "no frame came");
    if (waited == long_wait) cli::say("waiting for the first frame");
  }
}

}  // namespace

FlagChanges flags_of(const identify::Reading& reading) {
  FlagChanges changes;
  for (const char* flag : layout_flags) changes[flag] = "";
  const std::vector<std::string> words = reading.arguments();
  for (std::size_t i = 0; i + 1 < words.size(); i += 2) changes[words[i]] = words[i + 1];
  return changes;
}

std::string colours_applied(const Options& options) {
  if (!options.converts_colour()) return "";
  return fmt::format("{} {} {} to sRGB", name(options.transfer), name(options.primaries.value()),
                     is_hdr(options.transfer) ? "tone-mapped" : "converted");
}

Input::Input(cli::Arguments arguments) : settings_(settings_of(arguments)) {
  if (arguments.operands.empty()) arguments.operands = {"/dev/video0"};
  complete_by_identifying(arguments);
  open(std::move(arguments), 0);
}

void Input::open(cli::Arguments arguments, std::size_t from) {
  constexpr auto patience = 10s;
  const cli::Settings settings = settings_of(arguments);
  auto source = open_source(arguments, from);
  Picture first = first_picture(*source, picture_ ? std::optional(patience) : std::nullopt);
  resolve(settings.options(first.source), first.layout.size());  // Throws if a crop does not fit.
  picture_ = std::move(first);
  source_ = std::move(source);
  earlier_.assign(picture().passed.rbegin(), picture().passed.rend());
  settings_ = settings;
  arguments_ = std::move(arguments);
  ++revision_;
}

void Input::reopen(const FlagChanges& changes) {
  cli::Arguments changed = arguments_;
  apply(changes, changed);
  if (!is_camera()) return open(std::move(changed), picture().number);
  // A camera serves one user at a time. Until it does so again, a source with no pictures stands in.
  let_go_of_buffer();
  source_ = std::make_unique<Source>();
  try {
    open(std::move(changed), 0);
  } catch (const Error&) {
    open(arguments_, 0);
    throw;
  }
}

void Input::open_file(const std::string& path) {
  cli::Arguments other{.operands = {path}};
  for (const char* kept : {"--quiet", "--loop", "--filter", "--scaler"}) {
    if (const auto value = arguments_.get(kept)) other.flags.emplace(kept, *value);
  }
  complete_by_identifying(other);
  open(std::move(other), 0);
  readings_.reset();
  light_flags_before_.reset();
}

void Input::set_colour(const std::string& flag, std::string_view value) {
  arguments_.flags[flag] = value;
  settings_ = settings_of(arguments_);
  ++revision_;
}

std::optional<Scaler> Input::chosen_scaler() const { return cli::given_in(arguments_).get(option::scaler); }

void Input::choose_scaler(std::optional<Scaler> scaler) {
  view::apply({{"--scaler", scaler ? std::string(name(*scaler)) : ""}}, arguments_);
  settings_ = settings_of(arguments_);
  ++revision_;
}

bool Input::has_alpha() const {
  const Options used = options();
  // A region may reach outside the picture, where it is transparent.
  return storage_of(picture().layout.format()).has(Channel::a) || used.opacity < 1 || used.region;
}

void Input::toggle_colour_conversion() {
  const FlagChanges ordinary{{"--primaries", "bt709"}, {"--transfer", "bt709"}};
  FlagChanges now;
  for (const auto& [flag, value] : ordinary) now[flag] = arguments_.get(flag).value_or("");
  view::apply(light_flags_before_.value_or(ordinary), arguments_);
  light_flags_before_ = light_flags_before_ ? std::nullopt : std::optional(now);
  settings_ = settings_of(arguments_);
  ++revision_;
}

bool Input::take_picture(std::chrono::milliseconds timeout) {
  auto next = source_->newest(timeout);
  if (!next) return false;
  // The two fields of a camera's frame may share a number.
  const bool is_next_number = next->number == picture().number + 1 || (is_camera() && next->number == picture().number);
  const bool follows = next->layout == picture().layout && is_next_number;
  if (!follows || !next->passed.empty()) {
    earlier_.assign(next->passed.rbegin(), next->passed.rend());
  } else if (!is_camera()) {
    earlier_.push_front(picture().pixels);
  } else if (earlier_frames_wanted(options()) > 0) {
    // A camera needs its buffers back, so its frames are kept as copies.
    earlier_.push_front(std::make_shared<CopiedPixels>(picture().pixels->frame()));
  } else {
    earlier_.clear();
  }
  earlier_.resize(std::min(earlier_.size(), to_size(most_earlier_frames)));
  picture_ = std::move(next);
  ++revision_;
  return true;
}

void Input::let_go_of_buffer() { picture_.value().pixels = std::make_shared<CopiedPixels>(picture().pixels->frame()); }

bool Input::is_camera() const { return names_camera(arguments_.operands.front()); }
Options Input::options() const { return resolve(settings_.options(picture().source), picture().layout.size()); }
Description Input::shown_description() const {
  const Options used = options();
  Description description = settings_.overridden(picture().source);
  description.matrix = used.matrix;
  description.field = used.field;
  description.primaries = used.primaries.value();
  description.unsupported_colour = {};
  if (!used.converts_colour()) {
    description.primaries = Primaries::bt709;
    description.transfer = Transfer::bt709;
  }
  return description;
}

std::vector<Frame> Input::earlier_frames() const {
  const std::size_t wanted = std::min(earlier_.size(), to_size(earlier_frames_wanted(options())));
  std::vector<Frame> frames;
  frames.reserve(wanted);
  for (std::size_t age = 0; age < wanted; ++age) frames.push_back(earlier_[age]->frame());
  return frames;
}

void Input::replay_history(const std::function<void(const Frame&, const Options&)>& convert) const {
  const std::vector<Frame> frames = earlier_frames();
  for (auto frame = frames.rbegin(); frame != frames.rend(); ++frame) {
    Options of_frame = options();
    if (of_frame.single_field) of_frame.field_order = frame->description().field_order.value;
    convert(*frame, of_frame);
  }
}

io::ImageTags Input::tags() const {
  return io::tags_of(options(), settings_.overridden(picture().source), picture().layout.size(), pixel_aspect());
}

Size Input::pixel_aspect() const { return settings_.pixel_aspect(picture().layout.size(), picture().source); }
std::string Input::describe() const { return settings_.describe(picture().layout, picture().source); }

std::string Input::timecode(std::size_t number) const {
  if (is_camera()) return "";
  const double rate = picture().source.frames_per_second.value_or(asked_rate(arguments_).value_or(0));
  if (rate <= 0) return "";
  // In floating point, as a file may state any rate.
  const double milliseconds = std::round(1000 * static_cast<double>(number) / rate);
  const double minutes = std::floor(milliseconds / 60'000);
  return fmt::format("{:02.0f}:{:02.0f}:{:06.3f}", std::floor(minutes / 60), std::fmod(minutes, 60),
                     std::fmod(milliseconds, 60'000) / 1000);
}

std::string Input::command(bool weighs_by_alpha) const {
  std::vector<std::string> words{"yuvgpu", is_camera() ? "capture" : "convert"};
  for (const std::string& path : arguments_.operands) words.push_back(options::as_operand(path));
  const auto add = [&](const char* flag) {
    if (const auto value = arguments_.get(flag)) words.insert(words.end(), {flag, *value});
  };
  std::ranges::for_each(layout_flags, add);
  if (is_camera()) add("--fps");
  std::ranges::for_each(picture_flags, add);
  if (arguments_.has("--no-antialias")) words.emplace_back("--no-antialias");
  if (weighs_by_alpha) words.emplace_back("--weigh-by-alpha");
  if (options().deinterlace != Deinterlace::off)
    words.insert(words.end(), {"--deinterlace", std::string(name(options().deinterlace))});
  if (!is_camera() && picture().number != 0) words.insert(words.end(), {"--start", std::to_string(picture().number)});
  words.insert(words.end(), {"--frames", "1", "-o", "frame.png"});
  return options::command_line(words);
}

const std::vector<identify::Reading>& Input::readings() {
  if (!readings_) {
    const bool is_dump = source_->state().is_raw && arguments_.operands.size() == 1;
    readings_ =
        is_dump ? io::Dump(arguments_.operands.front(), {}).findings().readings : std::vector<identify::Reading>();
  }
  return *readings_;
}

}  // namespace yuvgpu::view
