#include "tools/viewer/controls.hpp"

#include <filesystem>
#include <yuvgpu/names.hpp>

#include "options/shell.hpp"
#include "tools/common/png.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::view {

std::string_view name_of(std::optional<Scaler> choice) { return choice ? name(*choice) : "auto"; }

Controls::Controls(Input& source, Screen& window, Comparison* comparison)
    : input(source), display(window), comparison_(comparison), full_screen_(window.window()) {}

template <class Action>
void Controls::attempt(Action action) {
  try {
    action();
  } catch (const Error& error) {
    cli::say(error.what());
    notify(error.what());
  }
}

void Controls::notify(std::string text) {
  using namespace std::chrono_literals;
  constexpr auto per_letter = 40ms;
  notice_ends_ = Clock::now() + 1s + per_letter * text.size();
  notice_ = std::move(text);
}

std::string_view Controls::notice() const {
  if (input.source().state().unplugged) return "The camera is unplugged. Waiting for it...";
  return Clock::now() < notice_ends_ ? notice_ : std::string_view();
}

void Controls::set_paused(bool paused) {
  paused_ = paused;
  input.source().set_paused(paused);
}

void Controls::play_or_pause() {
  const SourceState state = input.source().state();
  const bool replays = state.ended && state.span;
  if (replays) seek(state.span->first);
  set_paused(!replays && !paused_);
}

void Controls::seek(std::size_t number) {
  const auto span = input.source().state().span;
  if (!span) return;
  sought_ = std::clamp(number, span->first, span->last);
  sought_at_ = input.revision();
  input.source().seek(*sought_);
}

void Controls::step(std::ptrdiff_t frames) {
  set_paused(true);
  if (!input.source().state().span) {
    if (frames > 0) input.source().step();
    return;
  }
  // Keys may come faster than frames.
  const std::size_t now = sought_ && sought_at_ == input.revision() ? *sought_ : input.picture().number;
  seek(to_size(std::max<std::ptrdiff_t>(static_cast<std::ptrdiff_t>(now) + frames, 0)));
}

bool Controls::offers(View other) const {
  if (const auto channel = channel_of(other)) return storage_of(input.picture().layout.format()).has(*channel);
  return comparison_ != nullptr || (other != View::wipe && other != View::heat);
}

void Controls::toggle(View other) {
  if (offers(other)) {
    view = view == other ? View::colour : other;
  } else if (channel_of(other)) {
    notify(fmt::format("{} has no {}", info(input.picture().layout.format()).name, name_of(other)));
  } else {
    notify("There is nothing to compare with; start with --against RGB_FILE");
  }
}

void Controls::next_scaler() {
  const auto now = to_size(std::ranges::find(scaler_choices, input.chosen_scaler()) - scaler_choices.begin());
  input.choose_scaler(scaler_choices[(now + 1) % scaler_choices.size()]);
  notify(fmt::format("Scaler: {}", name_of(input.chosen_scaler())));
}

void Controls::toggle_chequerboard() {
  if (!input.has_alpha()) return notify(fmt::format("{} has no alpha", info(input.picture().layout.format()).name));
  wants_chequerboard = !wants_chequerboard;
  notify(wants_chequerboard ? "Chequerboard on" : "Alpha ignored");
}

void Controls::toggle_full_screen() {
  attempt([&] { full_screen_.toggle(); });
}

void Controls::change_source(const FlagChanges& changes) {
  display.forget_imports();
  attempt([&] { input.reopen(changes); });
  set_paused(paused_);
}

void Controls::change_layout(FlagChanges changes) {
  if (!input.source().state().is_raw) return notify("Only a raw file can be read in another way");
  // What came from the file's name must stay as it is.
  const FrameLayout& layout = input.picture().layout;
  changes.emplace("--size", fmt::format("{}x{}", layout.size().width, layout.size().height));
  if (!input.arguments().has("--format")) changes.emplace("--format", info(layout.format()).name);
  try {
    input.reopen(changes);
    set_paused(paused_);
  } catch (const Error&) {
    for (const char* flag : {"--stride", "--stored-height", "--frame-bytes"}) changes.emplace(flag, "");
    change_source(changes);
  }
}

void Controls::next_reading() {
  attempt([&] {
    const std::vector<identify::Reading>& readings = input.readings();
    if (readings.empty()) return notify("There are no other readings");
    const auto shown = std::ranges::find(readings, input.picture().layout, &identify::Reading::layout);
    const std::size_t next = shown == readings.end() ? 0 : to_size(shown - readings.begin() + 1) % readings.size();
    notify(fmt::format("{} of {}: {}", next + 1, readings.size(), options::command_line(readings[next].arguments())));
    change_source(flags_of(readings[next]));
  });
}

void Controls::open_file(const std::string& path) {
  attempt([&] {
    input.open_file(path);
    display.forget_imports();
    comparison_ = nullptr;
    view = View::colour;
    zoom.fit();
    set_paused(paused_);
  });
}

Options Controls::saved_options() const {
  Options options = input.options();
  if (options.scale && shows_chequerboard()) options.weighs_by_alpha = true;
  return options;
}

void Controls::copy_command() {
  const std::string command = input.command(saved_options().weighs_by_alpha);
  glfwSetClipboardString(display.window().get(), command.c_str());
  cli::say(command);
  notify("Copied the command");
}

void Controls::save() {
  std::string path;
  for (int number = 0; path.empty() || std::filesystem::exists(path); ++number)
    path = fmt::format("yuvgpu-{:04}.png", number);
  attempt([&] {
    Headless converter = display.open_converter();
    input.replay_history([&](const Frame& frame, const Options& options) { converter.convert(frame, options); });
    io::write_png(path, converter.convert(input.picture().pixels->frame(), saved_options()), input.tags());
    cli::say("saved " + path);
    notify("Saved " + path);
  });
}

const Analysis& Controls::analysis() {
  if (!analysis_ || analysed_ != input.revision())
    analysis_ = std::make_unique<Analysis>(input.picture(), input.options(), input.earlier_frames());
  analysed_ = input.revision();
  return *analysis_;
}

const RgbImage* Controls::theirs() {
  if (comparison_ == nullptr) return nullptr;
  if (std::exchange(compared_, input.revision()) == input.revision()) return theirs_;
  theirs_ = nullptr;
  try {
    const std::size_t index =
        input.is_camera() ? 0 : input.picture().number - cli::input_options(input.arguments()).start;
    theirs_ = &comparison_->picture(index, output_size(input.options(), input.picture().layout.size()));
  } catch (const Error& error) {
    notify(error.what());
  }
  return theirs_;
}

}  // namespace yuvgpu::view
