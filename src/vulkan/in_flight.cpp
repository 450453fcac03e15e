#include "vulkan/in_flight.hpp"

#include <algorithm>
#include <utility>

#include "base/numbers.hpp"

namespace yuvgpu::vulkan {
namespace {

std::size_t checked_frames(int frames) {
  constexpr int most_in_flight = 64;
  if (frames < 1 || frames > most_in_flight)
    refuse("{} frames in flight were asked for; 1 to {} are possible", frames, most_in_flight);
  return to_size(frames);
}

}  // namespace

// The count starts high enough that the frames before the first have numbers too.
InFlight::InFlight(int frames, Counting counting)
    : frames_(checked_frames(frames)), counting_(counting), now_(frames_), kept_(frames_ + 1) {
  // There is one list more than there are frames, and a stream should be warm before that has had its turn.
  const std::size_t usual_count = counting == Counting::frames ? 256 : 8;
  for (auto& list : kept_) list.reserve(usual_count);
  uploads_.reserve(usual_count);
}

void InFlight::next_frame() {
  const std::lock_guard lock(mutex_);
  const auto& used_by_last_frame = freed_at(now_ + frames_);
  freed_at(++now_).clear();
  for (std::shared_ptr<const void>& upload : uploads_) {
    const bool came_before_its_frame = std::ranges::find(used_by_last_frame, upload) != used_by_last_frame.end();
    if (!came_before_its_frame) freed_at(now_ + frames_).push_back(std::move(upload));
  }
  uploads_.clear();
}

void InFlight::begin_call() {
  if (counting_ == Counting::calls && std::exchange(has_call_, false)) next_frame();
}

void InFlight::end_call() {
  if (counting_ == Counting::calls) has_call_ = true;
}

void InFlight::keep(std::shared_ptr<const void> used) {
  const std::lock_guard lock(mutex_);
  if (used) freed_at(now_ + frames_).push_back(std::move(used));
}

void InFlight::keep_for_upload(std::shared_ptr<const void> used) {
  if (counting_ == Counting::calls) return keep(std::move(used));
  const std::lock_guard lock(mutex_);
  uploads_.push_back(std::move(used));
}

picture::FrameCount InFlight::count() const {
  const std::lock_guard lock(mutex_);
  // All the calls that are in flight may be in one command buffer.
  return {now_, counting_ == Counting::calls ? now_ + 1 - frames_ : now_};
}

}  // namespace yuvgpu::vulkan
