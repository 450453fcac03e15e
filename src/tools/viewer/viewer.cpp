#include "tools/viewer/viewer.hpp"

#include <filesystem>

#include "tools/common/interrupt.hpp"
#include "tools/common/png.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::view {
namespace {

/// `skip` leaves out the first values.
template <class Enum>
Enum after(Enum value, std::size_t skip = 0) {
  const std::size_t next = static_cast<std::size_t>(value) + 1;
  return all<Enum>()[next < all<Enum>().size() ? next : skip];
}

Viewer& viewer_of(GLFWwindow* window) { return *static_cast<Viewer*>(glfwGetWindowUserPointer(window)); }

}  // namespace

Viewer::Viewer(Source& source, Display& display, Picture first, const cli::Settings& settings)
    : source_(source), display_(display), picture_(std::move(first)), settings_(settings) {}

Options Viewer::options() const {
  Options options = settings_.options(picture_.stated);
  options.matrix = cycled_.matrix.value_or(options.matrix);
  options.range = cycled_.range.value_or(options.range);
  options.siting = cycled_.siting.value_or(options.siting);
  options.filter = filter_.value_or(options.filter);
  return resolve(options, picture_.layout.size());
}

void Viewer::listen() {
  GLFWwindow* window = display_.window().get();
  glfwSetWindowUserPointer(window, this);
  glfwSetWindowRefreshCallback(window, [](GLFWwindow* w) { viewer_of(w).stale_ = true; });
  glfwSetFramebufferSizeCallback(window, [](GLFWwindow* w, int, int) { viewer_of(w).stale_ = true; });
  glfwSetCharCallback(window, [](GLFWwindow* w, unsigned character) { viewer_of(w).on_character(character); });
  glfwSetScrollCallback(window, [](GLFWwindow* w, double, double up) {
    if (up != 0) viewer_of(w).on_character(up > 0 ? '+' : '-');
  });
  glfwSetCursorPosCallback(window, [](GLFWwindow* w, double x, double y) { viewer_of(w).on_cursor(x, y); });
  glfwSetKeyCallback(window, [](GLFWwindow* w, int key, int, int action, int) {
    if (action != GLFW_RELEASE) viewer_of(w).on_key(key);
  });
}

void Viewer::on_key(int key) {
  const auto direction = [&](int forwards, int backwards) { return key == forwards ? 64 : key == backwards ? -64 : 0; };
  zoom_.pan(direction(GLFW_KEY_RIGHT, GLFW_KEY_LEFT), direction(GLFW_KEY_DOWN, GLFW_KEY_UP),
            output_size(options(), picture_.layout.size()));
  on_character(key == GLFW_KEY_ESCAPE ? 'q' : 0);
}

// By character and not by key, so that any keyboard layout works.
void Viewer::on_character(unsigned character) {
  const Options now = options();
  stale_ = true;
  switch (character) {
    case ' ': return set_paused(!paused_);
    case '.': set_paused(true); return source_.step();
    case '+':
    case '=': return zoom_.in();
    case '-': return zoom_.out();
    case '0': return zoom_.fit();
    case 'q': return glfwSetWindowShouldClose(display_.window().get(), GLFW_TRUE);
    case 'p': wants_save_ = true; break;
    case 's': cycled_.siting = after(now.siting); break;
    case 'm': cycled_.matrix = after(now.matrix, 1); break;
    case 'r': cycled_.range = after(now.range); break;
    case 'f': filter_ = after(now.filter); break;
    default: break;
  }
}

void Viewer::on_cursor(double x, double y) {
  if (glfwGetMouseButton(display_.window().get(), GLFW_MOUSE_BUTTON_LEFT) == GLFW_PRESS) {
    zoom_.pan(cursor_x_ - x, cursor_y_ - y, output_size(options(), picture_.layout.size()));
    stale_ = true;
  }
  cursor_x_ = x;
  cursor_y_ = y;
}

void Viewer::set_paused(bool paused) {
  paused_ = paused;
  source_.set_paused(paused);
}

void Viewer::take_picture() {
  auto next = source_.newest(std::chrono::milliseconds(15));
  if (!next) return;
  picture_ = std::move(*next);
  stale_ = true;
  ++counted_;
}

void Viewer::save() {
  std::string path;
  for (int number = 0; path.empty() || std::filesystem::exists(path); ++number)
    path = fmt::format("yuvgpu-{:04}.png", number);
  try {
    io::write_png(path, display_.snapshot(picture_, options()));
    cli::say("saved " + path);
  } catch (const Error& error) {
    cli::say(error.what());  // No reason to close the window.
  }
}

void Viewer::update_title() {
  const std::chrono::duration<double> passed = Clock::now() - counting_since_;
  if (passed.count() >= 1) {
    rate_ = std::exchange(counted_, 0) / passed.count();
    counting_since_ = Clock::now();
  }
  const Options now = options();
  const FrameLayout& layout = picture_.layout;
  const std::string title = fmt::format(
      "{} {}x{} | {} | {} dropped | {} | {} {} {} {}{} - yuvgpu-view", info(layout.format()).name, layout.size().width,
      layout.size().height, paused_ ? fmt::format("paused at {}", picture_.number) : fmt::format("{:.1f} fps", rate_),
      source_.dropped(), name(display_.import_status().mode), name(now.matrix), name(now.range), name(now.siting),
      name(now.filter), zoom_.factor() > 0 ? fmt::format(" | {}x", zoom_.factor()) : "");
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(display_.window().get(), title.c_str());
}

void Viewer::run(bool paused, bool quiet) {
  listen();
  stale_ = !display_.show(picture_, options(), zoom_);
  const ImportStatus& import = display_.import_status();
  if (!quiet) {
    cli::say(fmt::format("{}, on {}, by {}{}", settings_.describe(picture_.layout, picture_.stated), display_.device(),
                         name(import.mode), import.reason.empty() ? "" : " (" + import.reason + ")"));
  }
  set_paused(paused);
  while (display_.window().open() && !io::interrupted()) {
    glfwPollEvents();
    take_picture();
    if (stale_) stale_ = !display_.show(picture_, options(), zoom_);
    if (std::exchange(wants_save_, false)) save();
    update_title();
  }
}

}  // namespace yuvgpu::view
