#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <mutex>

#include "video_wall/decoder.hpp"
#include "video_wall/source.hpp"

namespace wall {
namespace {

using Clock = std::chrono::steady_clock;

void sleep_until(Clock::time_point time, const std::stop_token& stop) {
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any().wait_until(lock, stop, time, [] { return false; });
}

class FileSource final : public Source {
 public:
  FileSource(std::string path, std::stop_token stop)
      : path_(std::move(path)), stop_(std::move(stop)), decoder_(std::make_unique<Decoder>(path_, stop_)) {}

  std::optional<NewFrame> next() override {
    const AVFrame* frame = decoder_->next();
    const bool has_ended = frame == nullptr;
    if (has_ended) {
      // Not every kind of file can seek, but each can be opened again.
      decoder_ = std::make_unique<Decoder>(path_, stop_);
      last_timestamp_ = AV_NOPTS_VALUE;
      frame = decoder_->next();
    }
    if (frame == nullptr) throw std::runtime_error("the file has no frames");

    // A decoder that has fallen behind goes on from now, and does not race to catch up.
    due_ = std::max(due_ + time_after_last(*frame), Clock::now());
    last_timestamp_ = frame->best_effort_timestamp;
    sleep_until(due_, stop_);
    return NewFrame{decoder_->video(), !has_ended};
  }

 private:
  [[nodiscard]] Clock::duration time_after_last(const AVFrame& frame) const {
    std::chrono::duration<double> time(decoder_->frame_seconds());
    const bool has_timestamps = last_timestamp_ != AV_NOPTS_VALUE && frame.best_effort_timestamp > last_timestamp_;
    if (has_timestamps) {
      const auto ticks = static_cast<double>(frame.best_effort_timestamp - last_timestamp_);
      time = std::chrono::duration<double>(ticks * av_q2d(decoder_->track()->time_base));
    }
    return std::chrono::duration_cast<Clock::duration>(time);
  }

  std::string path_;
  std::stop_token stop_;
  std::unique_ptr<Decoder> decoder_;
  std::int64_t last_timestamp_ = AV_NOPTS_VALUE;
  Clock::time_point due_ = Clock::time_point::min();
};

}  // namespace

std::unique_ptr<Source> open_file(const std::string& path, std::stop_token stop) {
  return std::make_unique<FileSource>(path, std::move(stop));
}

}  // namespace wall
