#pragma once

#include <deque>
#include <mutex>
#include <optional>
#include <vector>

#include "v4l2/negotiate.hpp"
#include "v4l2/own_picture.hpp"
#include "v4l2/survey.hpp"

namespace yuvgpu::v4l2 {

class Queue;

/// One of the driver's buffers, or memory of our own for a frame that cannot stay there. A frame's pointer to it shares
/// ownership of the whole queue.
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
  Description description;            ///< Of its last frame.
  Options options;                    ///< Those of that description.
  std::optional<OwnPicture> own;      ///< In place of a driver's buffer.
  bool lent = false;                  ///< A frame has `own`.
  int extra_owners = 0;               ///< Frames that share it with the first.
};

/// What the driver says of a buffer that it has filled.
struct Filled {
  std::uint32_t index = 0;
  bool flagged = false;
  std::uint32_t sequence = 0;
  std::uint32_t field = V4L2_FIELD_NONE;
  std::chrono::microseconds timestamp{};
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes{};
};

/// One generation of buffers, from their allocation until streaming stops. Their memory lasts as long as this.
class Queue {
 public:
  /// `watcher` is an epoll instance, which is made to wake for fences.
  Queue(std::shared_ptr<Device> device, const Quirks& quirks, Mode settled, int watcher);
  Queue(const Queue&) = delete;
  Queue& operator=(const Queue&) = delete;
  ~Queue() { stop(); }

  void start(const CameraOptions& wanted);
  Slot& slot(std::uint32_t index) { return slots_.at(index); }

  /// Why a GPU cannot be given these buffers. Empty if it can.
  [[nodiscard]] const std::string& copy_reason() const { return copy_reason_; }

  /// A slot with a picture of our own, until it is released.
  Slot& lend_own_slot();

  /// Gives the device up. Buffers that are released after this are not requeued.
  void stop() noexcept;

  /// 0 or an errno.
  int dequeue(Filled& filled);

  /// The buffer then needs one more release(). Any thread may call it.
  void add_owner(Slot& slot);

  /// For its last owner, requeues the buffer, at once or when its fence has signalled. Any thread may call it.
  void release(Slot& slot) noexcept;

  /// Requeues buffers whose fences have signalled, and throws if any requeuing has failed.
  void collect();

  const Mode mode;
  const std::uint64_t generation;

 private:
  v4l2_buffer describe(std::uint32_t index, std::array<v4l2_plane, VIDEO_MAX_PLANES>& planes) const;
  std::vector<UniqueFd> own_buffers(const CameraOptions& wanted);
  std::uint32_t request_buffers(int count);
  void map_drivers_buffer(Slot& slot);
  void start_streaming();
  void enqueue(Slot& slot) noexcept;

  std::mutex mutex_;
  std::shared_ptr<Device> device_;  ///< Null once stopped.
  Quirks quirks_;
  std::uint32_t type_;
  std::uint32_t memory_ = V4L2_MEMORY_MMAP;
  std::string copy_reason_;
  int watcher_;
  bool allocated_ = false;
  int requeue_error_ = 0;
  std::vector<Slot> slots_;
  std::deque<Slot> own_slots_;
};

/// A number that is not given out twice in this process.
std::uint64_t unique_number();

}  // namespace yuvgpu::v4l2
