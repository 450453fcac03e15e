#pragma once

#include "tools/viewer/comparison.hpp"
#include "tools/viewer/full_screen.hpp"
#include "tools/viewer/input.hpp"
#include "tools/viewer/screen.hpp"
#include "tools/viewer/views.hpp"

namespace yuvgpu::view {

using Clock = std::chrono::steady_clock;

/// In the order in which they are offered.
inline constexpr std::array<std::optional<Scaler>, 5> scaler_choices{std::nullopt, Scaler::nearest, Scaler::bilinear,
                                                                     Scaler::bicubic, Scaler::lanczos};
std::string_view name_of(std::optional<Scaler> choice);

/// What the user has chosen, and each thing that a key or a button can do. None of it closes the window by failing: the
/// cause becomes a notice.
class Controls {
 public:
  Controls(Input& source, Screen& window, Comparison* comparison);

  Input& input;
  Screen& display;
  Zoom zoom;
  View view = View::colour;
  double wipe = 0.5;  ///< How far across the room our picture reaches.
  bool wants_chequerboard = true;
  bool shows_help = false;
  bool shows_panel = false;

  // Measured by whoever shows the pictures.
  double rate = 0;
  std::optional<std::chrono::microseconds> delay;

  [[nodiscard]] bool paused() const { return paused_; }
  [[nodiscard]] bool is_playing() const { return !paused_ && !input.source().state().ended; }
  void set_paused(bool paused);
  /// At the end of a file, it plays that again.
  void play_or_pause();
  /// Pauses, and moves by this many frames. Only a file can go back.
  void step(std::ptrdiff_t frames);
  /// To the nearest frame that there is.
  void seek(std::size_t number);

  /// The view, or the colour picture if that view is on already.
  void toggle(View other);
  [[nodiscard]] bool offers(View other) const;

  void next_scaler();

  /// Without it, alpha is ignored, and the colour that it hides can be seen.
  [[nodiscard]] bool shows_chequerboard() const {
    return wants_chequerboard && view == View::colour && input.has_alpha();
  }
  void toggle_chequerboard();

  [[nodiscard]] bool is_full_screen() const { return full_screen_.is_on(); }
  void toggle_full_screen();

  void change_source(const FlagChanges& changes);
  /// As that, but drops the strides and the padding if they do not suit the changes.
  void change_layout(FlagChanges changes);
  void next_reading();
  void open_file(const std::string& path);
  /// Those of the picture that is shown, for save() and copy_command().
  [[nodiscard]] Options saved_options() const;
  void copy_command();
  void save();

  /// Of the present picture and options.
  const Analysis& analysis();
  /// Null if there is nothing to compare this frame with.
  const RgbImage* theirs();

  void notify(std::string text);
  /// Empty once it has been up for long enough to be read.
  [[nodiscard]] std::string_view notice() const;

 private:
  template <class Action>
  void attempt(Action action);

  Comparison* comparison_;
  FullScreen full_screen_;
  bool paused_ = true;
  std::optional<std::size_t> sought_;  ///< The frame asked for last, while it has not yet come.
  std::uint64_t sought_at_ = 0;        ///< The input's revision at that time.
  std::unique_ptr<Analysis> analysis_;
  std::uint64_t analysed_ = 0;
  const RgbImage* theirs_ = nullptr;
  std::uint64_t compared_ = 0;
  std::string notice_;
  Clock::time_point notice_ends_;
};

}  // namespace yuvgpu::view
