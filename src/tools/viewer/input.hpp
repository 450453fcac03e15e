#pragma once

#include <deque>

#include "identify/reading.hpp"
#include "tools/common/flags.hpp"
#include "tools/common/png.hpp"
#include "tools/viewer/source.hpp"

namespace yuvgpu::view {

/// Options to replace. An empty value takes one away.
using FlagChanges = std::map<std::string, std::string>;

/// The options that make a raw file be read so.
FlagChanges flags_of(const identify::Reading& reading);

/// "pq bt2020 as sRGB", or an empty string if the colours are not converted. The options are resolved.
std::string colours_applied(const Options& options);

/// What is being looked at, and how. Its state is a command line: whatever is changed in the window changes an option,
/// so that the command which gives the same picture is always known.
class Input {
 public:
  /// Waits for the first picture. Throws what opening or reading throws.
  explicit Input(cli::Arguments arguments);

  [[nodiscard]] const cli::Arguments& arguments() const { return arguments_; }
  [[nodiscard]] Source& source() const { return *source_; }
  [[nodiscard]] bool is_camera() const;
  [[nodiscard]] const Picture& picture() const { return picture_.value(); }
  /// Changes with the picture and with the options.
  [[nodiscard]] std::uint64_t revision() const { return revision_; }

  /// Resolved, for picture().
  [[nodiscard]] Options options() const;
  /// The description from which drawing makes the same picture as those options.
  [[nodiscard]] Description shown_description() const;
  /// What the adaptive deinterlacer reads before picture(), the newest first.
  [[nodiscard]] std::vector<Frame> earlier_frames() const;
  /// Calls convert(frame, options) for each of those, the oldest first, which gives a converter the same history.
  void replay_history(const std::function<void(const Frame&, const Options&)>& convert) const;
  [[nodiscard]] Size pixel_aspect() const;
  /// Whether any of the result may be transparent.
  [[nodiscard]] bool has_alpha() const;
  /// Without one, a fitted picture is bilinear, and a zoomed one has square pixels.
  [[nodiscard]] std::optional<Scaler> chosen_scaler() const;
  [[nodiscard]] io::ImageTags tags() const;
  void warn() const { cli::warn_about(settings_, picture().source, true); }
  [[nodiscard]] std::string describe() const;
  /// When this frame starts, as "00:01:02.040". It goes by the source's own rate, or else by --fps. Empty if there is
  /// neither, and for a camera.
  [[nodiscard]] std::string timecode(std::size_t number) const;
  /// The command that writes picture() to a file.
  [[nodiscard]] std::string command(bool weighs_by_alpha) const;
  /// What `identify` makes of a raw file, best first. The first call takes a moment.
  const std::vector<identify::Reading>& readings();

  /// False if no new picture came in time.
  bool take_picture(std::chrono::milliseconds timeout);
  /// Keeps a copy of the picture in place of the source's buffer.
  void let_go_of_buffer();

  /// Takes the frames for ordinary video, whatever they state, or stops doing so.
  void toggle_colour_conversion();
  void set_colour(const std::string& flag, std::string_view value);
  void choose_scaler(std::optional<Scaler> scaler);
  /// These two leave the source paused. If they throw, what was shown before stays.
  void reopen(const FlagChanges& changes);
  void open_file(const std::string& path);

 private:
  void open(cli::Arguments arguments, std::size_t from);

  cli::Arguments arguments_;
  cli::Settings settings_;
  std::unique_ptr<Source> source_;
  std::optional<Picture> picture_;
  std::deque<std::shared_ptr<const Pixels>> earlier_;
  std::optional<FlagChanges> light_flags_before_;  ///< Set while the colour conversion is toggled off.
  std::optional<std::vector<identify::Reading>> readings_;
  std::uint64_t revision_ = 0;
};

}  // namespace yuvgpu::view
