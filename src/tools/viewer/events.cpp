// What the viewer does for each key and each move of the pointer. help.cpp lists the same.

#include <imgui.h>

#include <yuvgpu/names.hpp>

#include "format/storage.hpp"
#include "tools/viewer/viewer.hpp"

namespace yuvgpu::view {
namespace {

/// The name of the next value, round and round. `skipped` leaves out the first ones.
template <class Enum>
std::string_view after(Enum value, std::size_t skipped = 0) {
  const std::size_t next = static_cast<std::size_t>(value) + 1;
  return name(all<Enum>()[next < all<Enum>().size() ? next : skipped]);
}

/// A key that is held down acts again and again, except where that would flicker or close the window.
bool acts(const Event& key) {
  if (key.code == GLFW_KEY_F11 || key.code == GLFW_KEY_ESCAPE) return key.action == GLFW_PRESS;
  return key.action != GLFW_RELEASE;
}

}  // namespace

void Viewer::on_event(const Event& event) {
  const ImGuiIO& interface = ImGui::GetIO();
  switch (event.kind) {
    case Event::Kind::character:
      if (!interface.WantTextInput) on_character(event.code);
      break;
    case Event::Kind::key:
      if (!interface.WantTextInput && acts(event)) on_key(event.code);
      break;
    case Event::Kind::button:
      dragging_ = event.code == GLFW_MOUSE_BUTTON_LEFT && event.action == GLFW_PRESS && !interface.WantCaptureMouse;
      if (dragging_ && pointer_) on_pointer(*pointer_);
      break;
    case Event::Kind::scroll:
      if (!interface.WantCaptureMouse && event.place.y != 0) on_character(event.place.y > 0 ? '+' : '-');
      break;
    case Event::Kind::pointer: return on_pointer(event.place);
    case Event::Kind::leave: return pointer_.reset();
    case Event::Kind::drop: return controls_.open_file(event.path);
    case Event::Kind::expose: break;
  }
}

void Viewer::on_pointer(Place place) {
  const bool moves_wipe = controls_.view == View::wipe;
  if (dragging_ && moves_wipe) controls_.wipe = std::clamp((place.x - room_.x) / room_.width, 0.0, 1.0);
  if (dragging_ && !moves_wipe && pointer_) controls_.zoom.drag(framing(), place - *pointer_);
  pointer_ = place;
  pointer_moved_ = Clock::now();
}

Place Viewer::zoom_anchor() const {
  const bool over_picture = pointer_ && pointer_->x < room_.x + room_.width && pointer_->y < room_.y + room_.height;
  // The middle of the pixel that the pointer is on.
  return over_picture ? *pointer_ + 0.5 : Place(room_.x + room_.width / 2.0, room_.y + room_.height / 2.0);
}

void Viewer::on_key(int key) {
  constexpr double pan = 64;
  constexpr int page = 10;
  switch (key) {
    case GLFW_KEY_LEFT: return controls_.zoom.drag(framing(), {pan, 0});
    case GLFW_KEY_RIGHT: return controls_.zoom.drag(framing(), {-pan, 0});
    case GLFW_KEY_UP: return controls_.zoom.drag(framing(), {0, pan});
    case GLFW_KEY_DOWN: return controls_.zoom.drag(framing(), {0, -pan});
    case GLFW_KEY_PAGE_UP: return controls_.step(-page);
    case GLFW_KEY_PAGE_DOWN: return controls_.step(page);
    case GLFW_KEY_HOME: return controls_.seek(0);
    case GLFW_KEY_END: return controls_.seek(SIZE_MAX);
    case GLFW_KEY_F1: return on_character('h');
    case GLFW_KEY_F11: return on_character('F');
    case GLFW_KEY_ESCAPE:
      if (controls_.shows_help) return on_character('h');
      return on_character(controls_.is_full_screen() ? 'F' : 'q');
    default: break;
  }
}

/// Each step is the least that the format allows.
void Viewer::nudge_layout(int width, int stride) {
  const FrameLayout& layout = input_.picture().layout;
  const Storage& storage = storage_of(layout.format());
  if (width != 0)
    return controls_.change_layout(
        {{"--size", fmt::format("{}x{}", layout.size().width + width, layout.size().height)}});
  const int step = std::max(storage.plane(0).tile_bytes, storage[Channel::y].depth > 8 ? 2 : 1);
  controls_.change_layout({{"--stride", std::to_string(static_cast<int>(layout.plane(0).stride) + stride * step)}});
}

// By character and not by key, so that any keyboard layout works.
void Viewer::on_character(int character) {
  const Options now = input_.options();
  const auto toggle_large = [&](bool& shown) {
    shown = !shown;
    if (shown) gui_.make_room();
  };
  switch (character) {
    case 'h':
    case '?': return toggle_large(controls_.shows_help);
    case 'i': return toggle_large(controls_.shows_panel);
    case 'F': return controls_.toggle_full_screen();
    case ' ': return controls_.play_or_pause();
    case '.': return controls_.step(1);
    case ',': return controls_.step(-1);
    case '+':
    case '=': return controls_.zoom.in(framing(), zoom_anchor());
    case '-': return controls_.zoom.out(framing(), zoom_anchor());
    case '0': return controls_.zoom.fit();
    case 'y': return controls_.toggle(View::y);
    case 'u': return controls_.toggle(View::u);
    case 'v': return controls_.toggle(View::v);
    case 'a': return controls_.toggle(View::alpha);
    case 'o': return controls_.toggle(View::outside_range);
    case 'w': return controls_.toggle(View::wipe);
    case 'd': return controls_.toggle(View::heat);
    case 's': return input_.set_colour("--siting", after(now.siting));
    case 'm': return input_.set_colour("--matrix", after(now.matrix, 1));
    case 'r': return input_.set_colour("--range", after(now.range));
    case 'f': return input_.set_colour("--filter", after(now.filter));
    case 'S': return controls_.next_scaler();
    case 'b': return controls_.toggle_chequerboard();
    case 't': return input_.toggle_colour_conversion();
    case 'x': return input_.set_colour("--deinterlace", after(now.deinterlace));
    case 'n': return controls_.next_reading();
    case '[': return nudge_layout(-1, 0);
    case ']': return nudge_layout(1, 0);
    case '{': return nudge_layout(0, -1);
    case '}': return nudge_layout(0, 1);
    case 'c': return controls_.copy_command();
    case 'p': return controls_.save();
    case 'q': return glfwSetWindowShouldClose(controls_.display.window().get(), GLFW_TRUE);
    default: break;
  }
}

}  // namespace yuvgpu::view
