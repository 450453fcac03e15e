#pragma once

#include <algorithm>
#include <ctime>
#include <vector>

#include "bench/wall/wall.hpp"

namespace yuvgpu::bench::wall {

inline double milliseconds_on(clockid_t clock) {
  timespec now{};
  ::clock_gettime(clock, &now);
  return 1e3 * static_cast<double>(now.tv_sec) + 1e-6 * static_cast<double>(now.tv_nsec);
}

inline double median_of(std::vector<double> values) {
  std::ranges::sort(values);
  return values[values.size() / 2];
}

/// Gives the milliseconds of CPU time that this thread took to record and submit, without the wait for its turn.
inline double timed_repaint(Wall& wall, std::span<const Camera> cameras) {
  wall.wait_for_turn();
  const double start = milliseconds_on(CLOCK_THREAD_CPUTIME_ID);
  wall.repaint(cameras);
  return milliseconds_on(CLOCK_THREAD_CPUTIME_ID) - start;
}

/// In a grid of `columns` by `columns` tiles over the attachment.
inline Rect tile_in_grid(int index, int columns) {
  const Size tile{attachment_size.width / columns, attachment_size.height / columns};
  return {index % columns * tile.width, index / columns * tile.height, tile.width, tile.height};
}

/// Makes the camera's frame the one that follows, as its timestamp and sequence number tell.
inline void advance(Camera& camera) {
  Description description = camera.frame.description();
  description.sequence = description.sequence.value_or(0) + 1;
  description.timestamp = description.sequence;
  camera.frame = camera.frame.described(description);
  camera.is_new = true;
}

}  // namespace yuvgpu::bench::wall
