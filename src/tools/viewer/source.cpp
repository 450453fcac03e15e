#include "tools/viewer/source.hpp"

#include <utility>

namespace yuvgpu::view {

void Source::Shared::deliver(Picture picture) {
  if (waiting && !paused) ++state.dropped;
  steps = paused ? std::max(steps - 1, 0) : 0;
  waiting = std::move(picture);
}

std::optional<Picture> Source::newest(std::chrono::milliseconds timeout) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, timeout, [&] { return shared_.waiting || shared_.error; });
  if (!shared_.waiting && shared_.error) std::rethrow_exception(std::exchange(shared_.error, nullptr));
  return std::exchange(shared_.waiting, std::nullopt);
}

void Source::set_paused(bool paused) {
  change([&](Shared& shared) { shared.paused = paused; });
}

void Source::step() {
  change([](Shared& shared) { ++shared.steps; });
}

void Source::seek(std::size_t number) {
  change([&](Shared& shared) {
    shared.seek = number;
    shared.steps = 1;
    shared.waiting.reset();
    shared.state.ended = false;
  });
}

SourceState Source::state() const {
  const std::lock_guard lock(mutex_);
  return shared_.state;
}

}  // namespace yuvgpu::view
