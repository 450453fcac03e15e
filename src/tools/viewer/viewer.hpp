#pragma once

#include "tools/common/program.hpp"
#include "tools/viewer/controls.hpp"
#include "tools/viewer/gui.hpp"

namespace yuvgpu::view {

/// The event loop: what each key does, and what to draw when.
class Viewer {
 public:
  Viewer(Controls& controls, Gui& gui) : controls_(controls), input_(controls.input), gui_(gui) {}
  /// Until the window is closed.
  cli::Exit run();

 private:
  void on_event(const Event& event);
  void on_key(int key);
  void on_character(int character);
  void on_pointer(Place place);
  void nudge_layout(int width, int stride);
  [[nodiscard]] Place zoom_anchor() const;

  void watch_source();
  [[nodiscard]] std::chrono::milliseconds time_to_wait() const;
  void follow_fields(bool has_new_picture);
  [[nodiscard]] bool is_pointing() const;
  [[nodiscard]] Framing framing() const;
  [[nodiscard]] int wipe_column() const;
  [[nodiscard]] std::optional<Point> probed_pixel() const;
  void draw_interface(Size window);
  void restore_history();
  void draw();
  void measure();
  void update_window();

  void place_picture(Scene& scene);
  [[nodiscard]] std::optional<Fitted> fitted(const Framing& placed) const;
  void blit_picture(Scene& scene);

  Controls& controls_;
  Input& input_;
  Gui& gui_;
  cli::Exit exit_ = cli::Exit::done;

  Rect room_;  ///< The part of the window that the panel and its status bar leave to the picture.
  std::optional<Place> pointer_;
  Clock::time_point pointer_moved_;
  bool dragging_ = false;

  /// What the window would have to be redrawn for.
  struct Shown {
    std::uint64_t revision = 0;
    SourceState source{};
    bool notice = false;
    bool pointing = false;
    bool operator==(const Shown&) const = default;
  };
  Shown shown_;
  int frames_owed_ = 1;  ///< The interface takes a few to settle after a change.
  bool picture_is_new_ = true;

  // An interlaced frame's second field is shown half way to the next frame.
  Clock::time_point picture_came_;
  std::optional<Clock::time_point> second_field_due_;
  std::uint64_t revision_with_history_ = 0;
  bool shows_second_field_ = false;

  /// The CPU's picture, and what it is of.
  std::optional<RgbImage> drawn_;
  std::pair<std::uint64_t, View> drawn_for_;

  std::string title_;
  Clock::time_point counting_since_ = Clock::now();
  int counted_ = 0;
};

}  // namespace yuvgpu::view
