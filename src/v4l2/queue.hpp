#pragma once

#include <mutex>
#include <optional>
#include <vector>

#include "v4l2/negotiate.hpp"

namespace yuvgpu::v4l2 {

class Queue;

/// One of the driver's buffers. A frame's pointer to it shares ownership of the whole queue.
struct Slot {
  Queue* queue = nullptr;
  std::uint32_t index = 0;
  std::array<Mapping, max_planes> mappings;
  std::array<UniqueFd, max_planes> exported;
  std::optional<std::array<CpuAccess, max_planes>> cpu_access;
  UniqueFd fence;                     ///< Must signal before the buffer is requeued.
  bool waiting = false;               ///< For that fence, with no frame left that owns it.
  std::optional<FrameLayout> layout;  ///< Of its last frame...
  std::uint64_t id = 0;               ///< ...and the buffer_id that went with that.
};

/// What the driver says of a buffer that it has filled.
struct Filled {
  std::uint32_t index = 0;
  bool flagged = false;
  std::uint32_t sequence = 0;
  std::chrono::microseconds timestamp{};
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes{};
};

/// One generation of buffers, from their allocation until streaming stops. Their memory lasts as long as this.
class Queue {
 public:
  /// `watcher` is an epoll instance, which is made to wake for fences.
  Queue(std::shared_ptr<Device> device, bool multiplanar, const Mode& settled, int watcher);
  Queue(const Queue&) = delete;
  Queue& operator=(const Queue&) = delete;
  ~Queue() { stop(); }

  void start(int buffers);
  Slot& slot(std::uint32_t index) { return slots_.at(index); }

  /// Gives the device up. Buffers that are released after this are not requeued.
  void stop() noexcept;

  /// 0 or an errno.
  int dequeue(Filled& filled);

  /// Requeues the buffer, at once or when its fence has signalled. Any thread may call it.
  void release(Slot& slot) noexcept;

  /// Requeues buffers whose fences have signalled, and throws if any requeuing has failed.
  void collect();

  const Mode mode;
  const std::uint64_t generation;

 private:
  v4l2_buffer describe(std::uint32_t index, std::array<v4l2_plane, VIDEO_MAX_PLANES>& planes) const;
  void set_up(Slot& slot);
  void enqueue(Slot& slot) noexcept;

  std::mutex mutex_;
  std::shared_ptr<Device> device_;  ///< Null once stopped.
  std::uint32_t type_;
  int watcher_;
  bool allocated_ = false;
  int requeue_error_ = 0;
  std::vector<Slot> slots_;
};

/// A number that is not given out twice in this process.
std::uint64_t unique_number();

}  // namespace yuvgpu::v4l2
