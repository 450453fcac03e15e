#pragma once

#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <yuvgpu/v4l2/camera.hpp>

#include "io/container.hpp"
#include "tools/viewer/picture.hpp"

namespace yuvgpu::view {

/// The numbers of a file's first and last selected frames.
struct FrameSpan {
  std::size_t first = 0;
  std::size_t last = 0;
  bool operator==(const FrameSpan&) const = default;
};

/// One way to run a source, such as a camera's format, size and rate.
struct Mode {
  std::string name;
  std::map<std::string, std::string> flags;  ///< The options that choose it.
};

/// What a source says of itself, beside its pictures.
struct SourceState {
  std::optional<FrameSpan> span{};  ///< Only a source that can seek has one.
  std::uint64_t dropped = 0;        ///< Frames that were never shown: lost, damaged, or overtaken by a newer one.
  bool is_raw = false;              ///< Its layout is what the options say, and could be another.
  bool ended = false;
  bool unplugged =
      false;           ///< It waits for its device, which cannot come back while a picture holds one of its buffers.
  std::string mode{};  ///< The name of the one in use, if it has modes.
  std::string warning{};

  [[nodiscard]] bool can_seek() const { return span && span->last > span->first; }
  bool operator==(const SourceState&) const = default;
};

/// Makes pictures on a thread of its own, so that neither a silent pipe nor decoding holds up the window. Only the
/// newest picture waits to be shown, so delay cannot build up. It starts paused.
class Source {
 public:
  virtual ~Source() = default;

  /// The newest picture that has come since the last call, waiting at most this long for one. While paused, only a step
  /// or a seek brings one. Throws, once, what stopped the source.
  std::optional<Picture> newest(std::chrono::milliseconds timeout);
  void set_paused(bool paused);
  void step();
  /// To a frame within state().span.
  void seek(std::size_t number);
  [[nodiscard]] SourceState state() const;
  [[nodiscard]] virtual std::vector<Mode> modes() const { return {}; }

 protected:
  /// All that the two threads share.
  struct Shared {
    bool paused = true;
    int steps = 0;
    std::optional<std::size_t> seek{};
    std::optional<Picture> waiting{};
    std::exception_ptr error{};
    SourceState state{};

    /// Whether the window wants a picture now.
    [[nodiscard]] bool wants_picture() const { return !paused || steps > 0; }
    void deliver(Picture picture);
  };

  template <class Change>
  void change(Change apply) {
    const std::lock_guard lock(mutex_);
    apply(shared_);
    changed_.notify_all();
  }

  mutable std::mutex mutex_;
  std::condition_variable_any changed_;
  Shared shared_;
};

/// It says what a user should know of the mode through `advise`.
std::unique_ptr<Source> open_camera(const std::string& path, const v4l2::CameraOptions& options,
                                    const std::function<void(const std::string&)>& advise);

struct Playback {
  std::optional<double> rate{};  ///< Unasked, a file plays at its own, or 30 a second, and a pipe as it comes.
  bool loop = false;
  std::size_t from = 0;  ///< The frame to open on, or the nearest that there is.
};

std::unique_ptr<Source> open_file(const io::InputOptions& input, const Playback& playback);

}  // namespace yuvgpu::view
