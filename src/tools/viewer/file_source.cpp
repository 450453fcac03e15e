#include <algorithm>
#include <set>
#include <thread>
#include <utility>

#include "base/fail.hpp"
#include "colour/fields.hpp"
#include "io/frame_reader.hpp"
#include "io/interrupt.hpp"
#include "tools/viewer/source.hpp"

namespace yuvgpu::view {
namespace {

using Clock = std::chrono::steady_clock;

class FileSource final : public Source {
 public:
  FileSource(const io::InputOptions& input, const Playback& playback) : input_(input), loop_(playback.loop) {
    const bool seekable = std::ranges::all_of(input.paths, io::is_file);
    if (loop_ && !seekable) refuse("--loop needs a file, not a pipe");
    input_.keeps_passed_frames = true;
    // A seek may read the file again, and what was said of it then need not be said twice.
    input_.on_doubt = [this, tell = input.on_doubt](const std::string& doubt) {
      if (!doubts_.insert(doubt).second) return;
      if (tell) tell(doubt);
      change([&](Shared& shared) { shared.state.warning = doubt; });
    };
    reader_ = std::make_unique<io::FrameReader>(input_);
    input_.on_note = nullptr;
    if (reader_->is_raw()) input_.on_doubt = nullptr;  // Judging raw frames takes time.
    shared_.state.is_raw = reader_->is_raw() && seekable;

    constexpr double usual_rate = 30;
    constexpr double slowest_rate = 1e-3;
    const double rate = playback.rate.value_or(seekable ? reader_->source().frames_per_second.value_or(usual_rate) : 0);
    if (rate > 0)
      period_ =
          std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(1 / std::max(rate, slowest_rate)));

    const std::optional<std::size_t> total = reader_->total_frames();
    if (seekable && total) set_span(*total);
    if (seekable && (!total || reader_->estimates_total()))
      counter_ = std::jthread([this](std::stop_token stop) { count_frames(std::move(stop)); });
    if (const auto span = state().span; span && playback.from > span->first)
      shared_.seek = std::min(playback.from, span->last);
    player_ = std::jthread([this](const std::stop_token& stop) { play(stop); });
  }

 private:
  void set_span(std::size_t total) {
    if (total <= input_.start) return;
    const std::size_t selected = std::min(total - input_.start, input_.frames.value_or(total));
    change([&](Shared& shared) { shared.state.span = FrameSpan{input_.start, input_.start + selected - 1}; });
  }

  /// For files whose length does not tell, such as JPEGs back to back, and videos.
  void count_frames(std::stop_token stop) {
    const io::ThreadInterruption interruption(std::move(stop));
    try {
      io::InputOptions quietly = input_;
      quietly.on_doubt = nullptr;
      set_span(io::FrameReader(quietly).count_to_end());
    } catch (const std::exception&) {
      // The file then has no seek bar, or keeps its estimate. Playing it meets the same fault, and reports it.
    }
  }

  void reopen_at(std::size_t number) {
    io::InputOptions from_there = input_;
    from_there.start = number;
    if (input_.frames) from_there.frames = *input_.frames - (number - input_.start);
    reader_ = std::make_unique<io::FrameReader>(from_there);
  }

  std::optional<Picture> read_one() {
    auto frame = reader_->next();
    if (!frame && loop_) {
      reopen_at(input_.start);
      frame = reader_->next();
    }
    if (!frame) return std::nullopt;
    Picture picture{frame->layout(), std::make_shared<CopiedPixels>(*frame), reader_->source(), reader_->number(),
                    reader_->position()};
    for (const KeptFrame& passed : reader_->passed_frames())
      picture.passed.push_back(std::make_shared<CopiedPixels>(passed.frame()));
    picture.may_be_garbled = reader_->is_suspect();
    return picture;
  }

  std::optional<Picture> read_frame(std::size_t number) {
    // Going forwards needs no new start. The frames that the deinterlacer reads before the target must still be to
    // come.
    const std::size_t nearest = reader_->number() + 1 + most_earlier_frames;
    if (!input_.frames && !has_failed_ && number >= nearest) {
      reader_->skip_to(number);
    } else {
      reopen_at(number);
    }
    has_failed_ = false;
    try {
      return read_one();
    } catch (const Error&) {
      const bool is_past_end = reader_->estimates_total() && reader_->has_ended() && number > input_.start;
      if (!is_past_end) throw;
      return std::nullopt;
    }
  }

  /// The reader gives the first frame that it can decode from the target on. If that is none, or is no step back when
  /// one was asked for, this tries earlier ones.
  std::optional<Picture> seek_to(std::size_t target) {
    const bool goes_back = target < shown_;
    std::optional<Picture> picture = read_frame(target);
    const auto has_missed = [&] { return !picture || (goes_back && picture->number >= shown_); };
    for (std::size_t step = 1; has_missed() && target > input_.start; step *= 2) {
      if (reader_->has_ended()) target = std::max(std::min(target, reader_->number() + 1), input_.start);
      target -= std::min(step, target - input_.start);
      picture = read_frame(target);
    }
    return picture;
  }

  /// Empty at the end, and after a fault.
  std::optional<Picture> read_at(std::optional<std::size_t> seek) {
    try {
      return seek ? seek_to(*seek) : read_one();
    } catch (const std::exception&) {
      has_failed_ = true;
      if (!io::interrupted()) change([](Shared& shared) { shared.error = std::current_exception(); });
      return std::nullopt;
    }
  }

  /// Reads one frame ahead, and hands it over when it is due and wanted.
  void play(const std::stop_token& stop) {
    const io::ThreadInterruption interruption(stop);
    Clock::time_point due = Clock::now();
    std::unique_lock lock(mutex_);
    while (!stop.stop_requested()) {
      const auto seek = std::exchange(shared_.seek, std::nullopt);
      lock.unlock();
      std::optional<Picture> picture = read_at(seek);
      lock.lock();
      if (!picture) {
        shared_.state.ended = !shared_.seek;
        changed_.wait(lock, stop, [&] { return shared_.seek.has_value(); });
        continue;
      }
      if (!seek) changed_.wait_until(lock, stop, due, [&] { return shared_.paused || shared_.seek; });
      changed_.wait(lock, stop, [&] { return shared_.wants_picture(); });
      if (shared_.seek) continue;
      shown_ = picture->number;
      shared_.deliver(std::move(*picture));
      due = seek ? Clock::now() + period_ : std::max(due + period_, Clock::now());
      changed_.notify_all();
    }
  }

  io::InputOptions input_;
  bool loop_;
  bool has_failed_ = false;
  std::size_t shown_ = 0;
  std::set<std::string> doubts_;
  std::unique_ptr<io::FrameReader> reader_;
  Clock::duration period_{};
  std::jthread counter_;
  std::jthread player_;
};

}  // namespace

std::unique_ptr<Source> open_file(const io::InputOptions& input, const Playback& playback) {
  return std::make_unique<FileSource>(input, playback);
}

}  // namespace yuvgpu::view
