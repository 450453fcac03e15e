#pragma once

#include "tools/common/flags.hpp"
#include "tools/viewer/display.hpp"
#include "tools/viewer/source.hpp"

namespace yuvgpu::view {

inline constexpr const char* keys_help =
    "Keys:\n"
    "  space   pause           .  step one frame    p  save a PNG    q, Esc  quit\n"
    "  + - 0   zoom in, out, and to fit; arrows or dragging move the view\n"
    "  s m r f cycle the siting, matrix, range and filter";

/// The event loop: keys, the title, and when to draw.
class Viewer {
 public:
  Viewer(Source& source, Display& display, Picture first, const cli::Settings& settings);
  void run(bool paused, bool quiet);

 private:
  using Clock = std::chrono::steady_clock;

  void listen();
  void on_key(int key);
  void on_character(unsigned character);
  void on_cursor(double x, double y);
  void set_paused(bool paused);
  void take_picture();
  void save();
  void update_title();
  [[nodiscard]] Options options() const;

  Source& source_;
  Display& display_;
  Picture picture_;
  const cli::Settings& settings_;
  io::Stated cycled_;  ///< What the keys have changed.
  std::optional<Filter> filter_;
  Zoom zoom_;
  bool paused_ = false;
  bool stale_ = true;
  bool wants_save_ = false;
  double cursor_x_ = 0;
  double cursor_y_ = 0;
  std::string title_;
  Clock::time_point counting_since_ = Clock::now();
  int counted_ = 0;
  double rate_ = 0;
};

}  // namespace yuvgpu::view
