#pragma once

#include <deque>
#include <optional>
#include <string>

#include "tools/viewer/zoom.hpp"
#include "window/window.hpp"

struct ImDrawData;

namespace yuvgpu::view {

/// Something that the user did.
struct Event {
  enum class Kind { expose, character, key, button, pointer, leave, scroll, drop };
  Kind kind = Kind::expose;
  int code = 0;    ///< The character, or GLFW's key or button.
  int action = 0;  ///< GLFW_PRESS and so on.
  Place place{};   ///< The pointer in the window's pixels, or the distance scrolled.
  std::string path{};
  int modifiers = 0;
};

/// Owns Dear ImGui's context, which must outlive whatever draws for it.
class GuiContext {
 public:
  GuiContext();
  GuiContext(const GuiContext&) = delete;
  GuiContext& operator=(const GuiContext&) = delete;
  ~GuiContext();
};

/// Joins Dear ImGui to a window, and gives it our look. It measures everything in the window's real pixels.
class Gui {
 public:
  /// `scale` is how much larger than usual text is; unasked, the screen decides.
  Gui(const windowing::Window& window, std::optional<float> scale);
  Gui(const Gui&) = delete;
  Gui& operator=(const Gui&) = delete;

  /// Makes a new font if the screen's scale has changed, and then returns true. On Wayland a window learns its scale
  /// only once it is shown, and again on each monitor that it is moved to.
  bool follow_scale();
  /// That scale as a whole number, from 1 on.
  [[nodiscard]] int whole_scale() const;

  /// The oldest event, which the interface has now heard of. Take one for each frame, so that a key which goes down and
  /// up between two frames is not missed. Empty if there is none.
  std::optional<Event> next_event();
  [[nodiscard]] bool has_events() const { return !events_.empty(); }
  [[nodiscard]] bool next_is_click() const { return has_events() && events_.front().kind == Event::Kind::button; }

  void begin(Size window);
  /// Null if nothing was drawn.
  static ImDrawData* end();

  /// Enlarges a window that is too small for the panel or the help.
  void make_room() const;

 private:
  void listen();
  void push(Event event);

  const windowing::Window& window_;
  std::deque<Event> events_;
  std::optional<float> asked_scale_;
  float scale_ = 0;
  double last_begun_ = 0;  ///< In GLFW's seconds.
};

}  // namespace yuvgpu::view
