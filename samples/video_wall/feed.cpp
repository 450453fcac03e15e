#include "video_wall/feed.hpp"

#include <utility>

namespace wall {
namespace {

std::unique_ptr<Source> open_source(const std::string& path, const std::stop_token& stop) {
  const bool is_camera = path.starts_with("/dev/video") || path.starts_with("/dev/v4l/");
  if (is_camera) return open_camera(path);
  return open_file(path, stop);
}

}  // namespace

Feed::Feed(const std::string& path, std::function<void()> wake)
    : wake_(std::move(wake)), thread_([this, path](const std::stop_token& stop) { read(path, stop); }) {}

std::optional<NewFrame> Feed::take() {
  const std::lock_guard lock(mutex_);
  std::optional<NewFrame> frame = std::exchange(newest_, std::nullopt);
  if (failure_) std::rethrow_exception(failure_);
  return frame;
}

void Feed::read(const std::string& path, const std::stop_token& stop) {
  try {
    const std::unique_ptr<Source> source = open_source(path, stop);
    while (!stop.stop_requested()) {
      if (std::optional<NewFrame> frame = source->next()) offer(std::move(*frame));
    }
    const std::lock_guard lock(mutex_);
    newest_.reset();  // A camera stays busy for as long as one of its frames lives.
  } catch (const std::exception&) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
    wake_();
  }
}

void Feed::offer(NewFrame frame) {
  const std::lock_guard lock(mutex_);
  const bool drops_a_frame = newest_.has_value();
  if (drops_a_frame) frame.follows_last = false;
  newest_ = std::move(frame);
  wake_();
}

}  // namespace wall
