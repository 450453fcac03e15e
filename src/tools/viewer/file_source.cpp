#include <unistd.h>

#include <algorithm>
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
    const bool seekable = std::ranges::all_of(input.paths, is_seekable);
    if (loop_ && !seekable) refuse("--loop needs a file, not a pipe");
    input_.keeps_passed_frames = true;
    io::InputOptions first_time = input_;
    first_time.on_doubt = [this, tell = input.on_doubt](const std::string& doubt) {
      if (tell) tell(doubt);
      change([&](Shared& shared) { shared.state.warning = doubt; });
    };
    reader_ = std::make_unique<io::FrameReader>(first_time);
    input_.on_doubt = input_.on_note = nullptr;  // Once is enough.
    shared_.state.is_raw = reader_->is_raw() && seekable;

    constexpr double usual_rate = 30;
    constexpr double slowest_rate = 1e-3;
    const double rate = playback.rate.value_or(seekable ? reader_->source().frames_per_second.value_or(usual_rate) : 0);
    if (rate > 0)
      period_ =
          std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(1 / std::max(rate, slowest_rate)));

    if (const auto total = reader_->total_frames(); seekable && total) {
      set_span(*total);
    } else if (seekable) {
      counter_ = std::jthread([this](std::stop_token stop) { count_frames(std::move(stop)); });
    }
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

  /// For files whose length does not tell, such as JPEGs back to back.
  void count_frames(std::stop_token stop) {
    io::interrupt_thread_on(std::move(stop));
    try {
      set_span(io::FrameReader(input_).count_to_end());
    } catch (const std::exception&) {
      // The file then has no seek bar. Playing it meets the same fault, and reports it.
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
    return picture;
  }

  /// Empty at the end, and after a fault.
  std::optional<Picture> read_at(std::optional<std::size_t> seek) {
    try {
      // Going forwards needs no new start, which for a video would decode all of it again. The frames that the
      // deinterlacer reads before the target must still be to come.
      const std::size_t nearest = reader_->number() + 1 + most_earlier_frames;
      const bool is_ahead = seek && !input_.frames && !has_failed_ && *seek >= nearest;
      if (is_ahead) reader_->skip_to(*seek);
      if (seek && !is_ahead) reopen_at(*seek);
      has_failed_ = false;
      return read_one();
    } catch (const std::exception&) {
      has_failed_ = true;
      if (!io::interrupted()) change([](Shared& shared) { shared.error = std::current_exception(); });
      return std::nullopt;
    }
  }

  /// Reads one frame ahead, and hands it over when it is due and wanted.
  void play(const std::stop_token& stop) {
    io::interrupt_thread_on(stop);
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
      shared_.deliver(std::move(*picture));
      due = seek ? Clock::now() + period_ : std::max(due + period_, Clock::now());
      changed_.notify_all();
    }
  }

  io::InputOptions input_;
  bool loop_;
  bool has_failed_ = false;
  std::unique_ptr<io::FrameReader> reader_;
  Clock::duration period_{};
  std::jthread counter_;
  std::jthread player_;
};

}  // namespace

bool is_seekable(const std::string& path) { return path != "-" && io::file_id(path, STDIN_FILENO); }

std::unique_ptr<Source> open_file(const io::InputOptions& input, const Playback& playback) {
  return std::make_unique<FileSource>(input, playback);
}

}  // namespace yuvgpu::view
