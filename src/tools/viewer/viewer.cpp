#include "tools/viewer/viewer.hpp"

#include <yuvgpu/names.hpp>

#include "io/interrupt.hpp"
#include "tools/viewer/title.hpp"
#include "tools/viewer/widgets.hpp"

namespace yuvgpu::view {
namespace {

using namespace std::chrono_literals;

/// Dear ImGui hides a new window while it measures it, and places it a frame later.
constexpr int frames_to_settle = 3;

}  // namespace

cli::Exit Viewer::run() {
  const bool quiet = input_.arguments().has("--quiet");
  draw();
  if (!quiet) {
    const ImportStatus& import = controls_.display.import_status();
    const bool explains = input_.is_camera() && !import.reason.empty();
    cli::say(fmt::format("{}, on {}, by {}{}", input_.describe(), controls_.display.device(), name(import.mode),
                         explains ? " (" + import.reason + ")" : ""));
  }
  input_.warn();
  if (const std::string colours = colours_applied(input_.options()); !colours.empty())
    controls_.notify(colours + "; press t to see it as coded");
  controls_.set_paused(input_.arguments().has("--paused"));
  while (controls_.display.window().open() && !io::interrupted()) {
    glfwPollEvents();
    // A click may be meant for something that the event before it brought up, so it waits until that is laid out.
    const bool click_must_wait = frames_owed_ > 0 && gui_.next_is_click();
    if (const auto event = click_must_wait ? std::nullopt : gui_.next_event()) {
      on_event(*event);
      frames_owed_ = frames_to_settle;
    }
    watch_source();
    if (frames_owed_ > 0) draw();
    measure();
    update_window();
  }
  return exit_;
}

std::chrono::milliseconds Viewer::time_to_wait() const {
  if (frames_owed_ > 0 || gui_.has_events()) return 0ms;
  return second_field_due_
             ? std::clamp(std::chrono::ceil<std::chrono::milliseconds>(*second_field_due_ - Clock::now()), 0ms, 10ms)
             : 10ms;
}

void Viewer::follow_fields(bool has_new_picture) {
  const Clock::time_point now = Clock::now();
  const bool showed_second_field = shows_second_field_;
  if (has_new_picture) {
    const Options options = input_.options();
    const Clock::duration since_last = now - std::exchange(picture_came_, now);
    const std::optional<double> rate =
        input_.arguments().has("--fps") ? std::nullopt : input_.picture().source.frames_per_second;
    const auto period = rate ? std::chrono::duration_cast<Clock::duration>(1s / std::max(*rate, 1e-3))
                             : std::min<Clock::duration>(since_last, 1s);
    const bool has_two_fields = options.deinterlace != Deinterlace::off && !options.single_field;
    second_field_due_ = has_two_fields ? std::optional(now + period / 2) : std::nullopt;
    shows_second_field_ = false;
  }
  // A paused picture is the first field's, which is the one that is measured and saved.
  if (controls_.paused()) {
    second_field_due_.reset();
    shows_second_field_ = false;
  } else if (second_field_due_ && now >= *second_field_due_) {
    second_field_due_.reset();
    shows_second_field_ = true;
  }
  if (shows_second_field_ != showed_second_field) frames_owed_ = std::max(frames_owed_, 1);
}

void Viewer::watch_source() {
  try {
    const bool is_new = input_.take_picture(time_to_wait());
    picture_is_new_ |= is_new;
    follow_fields(is_new);
  } catch (const Error& error) {
    if (input_.is_camera()) throw;
    // The frames before a file's fault can still be looked at.
    cli::say(error.what());
    controls_.notify(error.what());
    exit_ = cli::Exit::bad_input;
  }
  const Shown now{input_.revision(), input_.source().state(), !controls_.notice().empty(), is_pointing()};
  if (now == shown_) return;
  if (now.source.unplugged && !shown_.source.unplugged) {
    input_.let_go_of_buffer();
    controls_.display.forget_imports();
  }
  if (now.source.unplugged != shown_.source.unplugged && !input_.arguments().has("--quiet"))
    cli::say(now.source.unplugged ? "the camera was unplugged; waiting for it" : "the camera is back");
  if (now.source.warning != shown_.source.warning) controls_.notify(now.source.warning);
  const bool more_than_video = now.notice != shown_.notice || now.source.unplugged != shown_.source.unplugged;
  frames_owed_ = std::max(frames_owed_, more_than_video ? frames_to_settle : 1);
  shown_ = now;
}

/// The interface goes away when the pointer rests over a moving picture, or in full screen, which it cannot leave.
bool Viewer::is_pointing() const {
  const bool may_rest = !controls_.is_playing() && !controls_.is_full_screen();
  return pointer_ && (may_rest || Clock::now() - pointer_moved_ < 3s);
}

Framing Viewer::framing() const {
  return controls_.zoom.framing(output_size(input_.options(), input_.picture().layout.size()), input_.pixel_aspect(),
                                room_);
}

int Viewer::wipe_column() const { return room_.x + static_cast<int>(controls_.wipe * room_.width); }

/// The picture's pixel under the pointer, if its values are to be shown.
std::optional<Point> Viewer::probed_pixel() const {
  if (!pointer_ || !is_pointing() || dragging_ || ImGui::GetIO().WantCaptureMouse) return std::nullopt;
  const std::optional<Point> pixel = framing().pixel_at(*pointer_);
  const bool is_outside_frame = pixel && input_.options().region && !controls_.analysis().has_samples_at(*pixel);
  return is_outside_frame ? std::nullopt : pixel;
}

void Viewer::draw_interface(Size window) {
  room_ = {0, 0, window.width, window.height};
  const bool is_compact = is_small(window) && !controls_.shows_panel;
  if (controls_.shows_panel) {
    draw_side_panel(controls_, window);
    room_.width = std::max(window.width - side_panel_width(), 1);
    room_.height = std::max(window.height - draw_status_bar(controls_, window, room_.width), 1);
  }
  const std::optional<Point> probed = probed_pixel();
  if (is_pointing() && !controls_.shows_panel && !controls_.shows_help) {
    if (is_compact) {
      draw_status_line(controls_, window, probed);
    } else {
      draw_status_bar(controls_, window, window.width);
    }
  }
  draw_magnifier(controls_, framing());
  if (controls_.view == View::wipe) draw_wipe_line(room_, wipe_column());
  if (is_compact) {
    draw_caption_line(controls_, window);
  } else {
    draw_captions(controls_, room_);
  }
  if (controls_.shows_help) draw_help(window);
  if (probed && !is_compact) draw_probe(controls_, *probed);
}

/// While a file plays, the screen has just drawn the frames that the deinterlacer reads. After a seek it has not, and a
/// paused picture may have had its deinterlacer changed.
void Viewer::restore_history() {
  if (std::exchange(revision_with_history_, input_.revision()) == input_.revision()) return;
  if (input_.picture().passed.empty() && controls_.is_playing()) return;
  input_.replay_history(
      [&](const Frame& frame, const Options& options) { controls_.display.remember(frame, options); });
}

void Viewer::draw() {
  const Size window = controls_.display.window().size();
  --frames_owed_;
  if (window.width == 0 || window.height == 0) return;
  gui_.begin(window);
  draw_interface(window);
  const RedescribedPixels pixels(*input_.picture().pixels, input_.shown_description());
  Scene scene{.window = window, .pixels = pixels, .options = input_.options(), .gui = Gui::end()};
  scene.options.second_field = shows_second_field_;
  place_picture(scene);
  restore_history();
  if (!controls_.display.show(scene)) frames_owed_ = std::max(frames_owed_, 1);
}

void Viewer::measure() {
  if (std::exchange(picture_is_new_, false)) {
    ++counted_;
    if (counted_ == 1) controls_.delay = input_.picture().pixels->age();
  }
  const std::chrono::duration<double> passed = Clock::now() - counting_since_;
  if (passed < 1s) return;
  controls_.rate = std::exchange(counted_, 0) / passed.count();
  counting_since_ = Clock::now();
}

void Viewer::update_window() {
  GLFWwindow* window = controls_.display.window().get();
  const std::string title = window_title(controls_);
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(window, title.c_str());

  const bool hides_pointer = controls_.is_full_screen() && !is_pointing() && !controls_.shows_panel;
  const int pointer_mode = hides_pointer ? GLFW_CURSOR_HIDDEN : GLFW_CURSOR_NORMAL;
  if (glfwGetInputMode(window, GLFW_CURSOR) != pointer_mode) glfwSetInputMode(window, GLFW_CURSOR, pointer_mode);

  if (gui_.follow_scale()) {
    controls_.display.upload_font();
    frames_owed_ = frames_to_settle;
  }
}

}  // namespace yuvgpu::view
