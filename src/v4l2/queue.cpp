#include "v4l2/queue.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>

#include <atomic>

#include "base/numbers.hpp"
#include "v4l2/survey.hpp"

namespace yuvgpu::v4l2 {

std::uint64_t unique_number() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

Queue::Queue(std::shared_ptr<Device> device, bool multiplanar, const Mode& settled, int watcher)
    : mode(settled),
      generation(unique_number()),
      device_(std::move(device)),
      type_(buffer_type(multiplanar)),
      watcher_(watcher) {}

v4l2_buffer Queue::describe(std::uint32_t index, std::array<v4l2_plane, VIDEO_MAX_PLANES>& planes) const {
  v4l2_buffer buffer{.index = index, .type = type_, .memory = V4L2_MEMORY_MMAP};
  if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) {
    buffer.m.planes = planes.data();
    buffer.length = static_cast<std::uint32_t>(mode.layout.buffer_count());
  }
  return buffer;
}

void Queue::set_up(Slot& slot) {
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes{};
  v4l2_buffer buffer = describe(slot.index, planes);
  device_->require(VIDIOC_QUERYBUF, &buffer, "query a buffer");
  if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE) planes[0] = {.length = buffer.length, .m = {.mem_offset = buffer.m.offset}};
  for (int index = 0; index < mode.layout.buffer_count(); ++index) {
    const v4l2_plane& plane = planes[to_size(index)];
    if (plane.length < mode.layout.required_bytes(index)) {
      fail(ErrorCode::device_failure, "{} gives a buffer of {} bytes for a plane of {}", device_->path(), plane.length,
           mode.layout.required_bytes(index));
    }
    slot.mappings[to_size(index)] = device_->map(plane.length, plane.m.mem_offset);
    v4l2_exportbuffer request{type_, slot.index, static_cast<std::uint32_t>(index), O_RDWR | O_CLOEXEC};
    const int error = device_->ioctl(VIDIOC_EXPBUF, &request);
    if (error == 0) slot.exported[to_size(index)] = UniqueFd(request.fd);
    if (error != 0 && error != EINVAL && error != ENOTTY) device_->throw_error(error, "export a buffer");
  }
}

void Queue::start(int buffers) {
  v4l2_requestbuffers request{static_cast<std::uint32_t>(buffers), type_, V4L2_MEMORY_MMAP};
  device_->require(VIDIOC_REQBUFS, &request, "allocate buffers");
  allocated_ = true;
  if (request.count == 0) device_->throw_error(ENOMEM, "allocate buffers");
  slots_ = std::vector<Slot>(request.count);
  for (std::uint32_t index = 0; index < request.count; ++index) {
    slots_[index].queue = this;
    slots_[index].index = index;
    set_up(slots_[index]);
    enqueue(slots_[index]);
  }
  collect();
  device_->require(VIDIOC_STREAMON, &type_, "start streaming");
}

void Queue::stop() noexcept {
  const std::lock_guard lock(mutex_);
  const auto device = std::move(device_);
  if (!device || !allocated_) return;
  for (const Slot& slot : slots_) {
    if (slot.waiting) ::epoll_ctl(watcher_, EPOLL_CTL_DEL, slot.fence.get(), nullptr);
  }
  device->ioctl(VIDIOC_STREAMOFF, &type_);
  // Since Linux 5.0, buffers that are still mapped or imported live on without the device.
  v4l2_requestbuffers none{0, type_, V4L2_MEMORY_MMAP};
  device->ioctl(VIDIOC_REQBUFS, &none);
}

int Queue::dequeue(Filled& filled) {
  const std::lock_guard lock(mutex_);
  v4l2_buffer buffer = describe(0, filled.planes);
  if (const int error = device_->ioctl(VIDIOC_DQBUF, &buffer); error != 0) return error;
  if (buffer.index >= slots_.size()) return ERANGE;
  if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE) filled.planes[0] = {.bytesused = buffer.bytesused};
  filled.index = buffer.index;
  filled.flagged = (buffer.flags & V4L2_BUF_FLAG_ERROR) != 0;
  filled.sequence = buffer.sequence;
  filled.timestamp =
      std::chrono::seconds(buffer.timestamp.tv_sec) + std::chrono::microseconds(buffer.timestamp.tv_usec);
  return 0;
}

void Queue::enqueue(Slot& slot) noexcept {
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes{};
  v4l2_buffer buffer = describe(slot.index, planes);
  if (const int error = device_->ioctl(VIDIOC_QBUF, &buffer); error != 0) requeue_error_ = error;
}

void Queue::release(Slot& slot) noexcept {
  const std::lock_guard lock(mutex_);
  slot.cpu_access.reset();
  if (!device_) return;
  slot.waiting = static_cast<bool>(slot.fence);
  epoll_event readable{EPOLLIN, {}};
  if (slot.waiting) {
    ::epoll_ctl(watcher_, EPOLL_CTL_ADD, slot.fence.get(), &readable);
  } else {
    enqueue(slot);
  }
}

void Queue::collect() {
  const std::lock_guard lock(mutex_);
  for (Slot& slot : slots_) {
    if (!slot.waiting) continue;
    // A fence that reports an error has ended too.
    pollfd fence{slot.fence.get(), POLLIN, 0};
    if (::poll(&fence, 1, 0) <= 0) continue;
    ::epoll_ctl(watcher_, EPOLL_CTL_DEL, slot.fence.get(), nullptr);
    slot.fence = {};
    slot.waiting = false;
    enqueue(slot);
  }
  const int error = std::exchange(requeue_error_, 0);
  if (error == EIO) fail(ErrorCode::device_failure, "{} stopped streaming with a fatal error", device_->path());
  if (error != 0) device_->throw_error(error, "queue a buffer");
}

}  // namespace yuvgpu::v4l2
