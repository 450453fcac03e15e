#include "v4l2/queue.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/epoll.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>

#include "base/numbers.hpp"
#include "dmabuf/allocate.hpp"

namespace yuvgpu::v4l2 {

std::uint64_t unique_number() {
  static std::atomic<std::uint64_t> last = 0;
  return ++last;
}

Queue::Queue(std::shared_ptr<Device> device, const Quirks& quirks, Mode settled, int watcher)
    : mode(std::move(settled)),
      generation(unique_number()),
      device_(std::move(device)),
      quirks_(quirks),
      type_(mode.format.type),
      watcher_(watcher) {}

v4l2_buffer Queue::describe(std::uint32_t index, std::array<v4l2_plane, VIDEO_MAX_PLANES>& planes) const {
  v4l2_buffer buffer{.index = index, .type = type_, .memory = memory_};
  if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE) {
    buffer.m.planes = planes.data();
    buffer.length = static_cast<std::uint32_t>(mode.layout.buffer_count());
  }
  return buffer;
}

void Queue::map_drivers_buffer(Slot& slot) {
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes{};
  v4l2_buffer buffer = describe(slot.index, planes);
  device_->require(VIDIOC_QUERYBUF, &buffer, "query a buffer");
  if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE) planes[0] = {.length = buffer.length, .m = {.mem_offset = buffer.m.offset}};
  for (int index = 0; index < mode.layout.buffer_count(); ++index) {
    const v4l2_plane& plane = planes[to_size(index)];
    if (!mode.jpeg && plane.length < mode.layout.required_bytes(index)) {
      fail(ErrorCode::device_failure, "{} gives a buffer of {} bytes for a plane of {}", device_->path(), plane.length,
           mode.layout.required_bytes(index));
    }
    slot.mappings[to_size(index)] = device_->map(plane.length, plane.m.mem_offset);
    if (!copy_reason_.empty()) continue;
    v4l2_exportbuffer request{type_, slot.index, static_cast<std::uint32_t>(index), O_RDWR | O_CLOEXEC};
    const int error = device_->ioctl(VIDIOC_EXPBUF, &request);
    if (error == 0) slot.exported[to_size(index)] = UniqueFd(request.fd);
    if (error != 0 && error != EINVAL && error != ENOTTY) device_->throw_error(error, "export a buffer");
    if (error != 0) copy_reason_ = "the camera cannot export its buffers";
  }
}

// Every plane of every buffer in turn. Empty if the driver is to allocate.
std::vector<UniqueFd> Queue::own_buffers(const CameraOptions& wanted) {
  // Only the buffer's exporter can clean the CPU's caches for a GPU, and these drivers do not.
  const bool must_clean = copy_reason_.empty() && quirks_.filled_by_cpu && !device_->caches_are_coherent();
  std::vector<UniqueFd> fds;
  if (!wanted.allocate && !must_clean) return fds;
  try {
    for (int i = 0; i < wanted.buffers * mode.layout.buffer_count(); ++i) {
      const int plane = i % mode.layout.buffer_count();
      const std::size_t bytes =
          std::max(mode.buffer_bytes[to_size(plane)], mode.layout.stored_bytes(plane)) + page_bytes();
      fds.push_back(wanted.allocate ? wanted.allocate(bytes) : allocate_dmabuf(bytes));
      const off_t given = ::lseek(fds.back().get(), 0, SEEK_END);
      if (given < 0 || to_size(given) < bytes) refuse("`allocate` gave no DMA-BUF of {} bytes", bytes);
    }
  } catch (const Error& error) {
    if (wanted.allocate) throw;
    copy_reason_ = fmt::format("the driver leaves frames in the CPU's caches, where the GPU may not see them, and {}",
                               error.what());
    fds.clear();
  }
  return fds;
}

std::uint32_t Queue::request_buffers(int count) {
  allocated_ = true;
  // Some GPU drivers round an image's size up, and refuse a buffer that ends with the frame's last page.
  v4l2_create_buffers roomy{.count = static_cast<std::uint32_t>(count), .memory = memory_, .format = mode.format};
  const auto page = static_cast<std::uint32_t>(page_bytes());
  if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE) {
    roomy.format.fmt.pix.sizeimage += page;
  } else {
    for (v4l2_plane_pix_format& plane : roomy.format.fmt.pix_mp.plane_fmt) plane.sizeimage += page;
  }
  const bool exporting = memory_ == V4L2_MEMORY_MMAP && copy_reason_.empty();
  if (exporting && device_->ioctl(VIDIOC_CREATE_BUFS, &roomy) == 0 && roomy.index == 0 && roomy.count == to_size(count))
    return roomy.count;

  v4l2_requestbuffers request{static_cast<std::uint32_t>(count), type_, memory_};
  const int error = device_->ioctl(VIDIOC_REQBUFS, &request);
  if (error == EINVAL && memory_ == V4L2_MEMORY_DMABUF) return 0;
  if (error != 0 || request.count == 0) device_->throw_error(error != 0 ? error : ENOMEM, "allocate buffers");
  return request.count;
}

void Queue::start(const CameraOptions& wanted) {
  if (mode.jpeg) copy_reason_ = "MJPEG is decoded by the CPU";
  if (quirks_.loopback && !mode.jpeg) copy_reason_ = "a virtual camera overwrites its buffers while they are read";
  std::vector<UniqueFd> fds = own_buffers(wanted);
  std::uint32_t count = 0;
  if (!fds.empty()) {
    memory_ = V4L2_MEMORY_DMABUF;
    count = std::min(request_buffers(wanted.buffers), static_cast<std::uint32_t>(wanted.buffers));
    if (count == 0 && wanted.allocate)
      fail(ErrorCode::unsupported, "{} cannot capture into DMA-BUFs of yours", device_->path());
    if (count == 0) copy_reason_ = "the driver leaves frames in the CPU's caches, and takes no buffers of ours";
  }
  if (count == 0) {
    memory_ = V4L2_MEMORY_MMAP;
    count = request_buffers(wanted.buffers);
  }
  slots_ = std::vector<Slot>(count);
  auto next_fd = fds.begin();
  for (std::uint32_t index = 0; index < count; ++index) {
    Slot& slot = slots_[index];
    slot.queue = this;
    slot.index = index;
    if (memory_ == V4L2_MEMORY_MMAP) map_drivers_buffer(slot);
    for (std::size_t i = 0; memory_ == V4L2_MEMORY_DMABUF && i < to_size(mode.layout.buffer_count()); ++i) {
      slot.exported[i] = std::move(*next_fd++);
      slot.mappings[i] = map_file(slot.exported[i].get(), to_size(::lseek(slot.exported[i].get(), 0, SEEK_END)));
    }
    enqueue(slot);
  }
  collect();
  start_streaming();
}

void Queue::start_streaming() {
  const int error = device_->ioctl(VIDIOC_STREAMON, &type_);
  if (quirks_.media_controller && (error == EINVAL || error == EPIPE || error == ENOLINK))
    fail(ErrorCode::unsupported, "{} {}", device_->path(), pipeline_advice);
  if (error != 0) device_->throw_error(error, "start streaming");
}

Slot& Queue::lend_own_slot() {
  const std::lock_guard lock(mutex_);
  const auto spare = std::ranges::find(own_slots_, false, &Slot::lent);
  Slot& slot = spare != own_slots_.end() ? *spare : own_slots_.emplace_back();
  if (!slot.own) slot.own.emplace();
  slot.queue = this;
  slot.lent = true;
  return slot;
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
  v4l2_requestbuffers none{0, type_, memory_};
  device->ioctl(VIDIOC_REQBUFS, &none);
}

int Queue::dequeue(Filled& filled) {
  const std::lock_guard lock(mutex_);
  v4l2_buffer buffer = describe(0, filled.planes);
  if (const int error = device_->ioctl(VIDIOC_DQBUF, &buffer); error != 0) return error;
  if (buffer.index >= slots_.size()) return ERANGE;
  if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE) filled.planes[0] = {.bytesused = buffer.bytesused};
  if (memory_ == V4L2_MEMORY_DMABUF && quirks_.filled_by_cpu) {
    // The driver's writes were the CPU's, so ending a write cleans them out of its caches.
    for (const UniqueFd& fd : slots_[buffer.index].exported) CpuAccess().begin(fd.get(), CpuUse::clean);
  }
  filled.index = buffer.index;
  filled.flagged = (buffer.flags & V4L2_BUF_FLAG_ERROR) != 0;
  filled.sequence = buffer.sequence;
  filled.field = buffer.field;
  filled.timestamp =
      std::chrono::seconds(buffer.timestamp.tv_sec) + std::chrono::microseconds(buffer.timestamp.tv_usec);
  return 0;
}

void Queue::enqueue(Slot& slot) noexcept {
  std::array<v4l2_plane, VIDEO_MAX_PLANES> planes{};
  v4l2_buffer buffer = describe(slot.index, planes);
  if (memory_ == V4L2_MEMORY_DMABUF) {
    for (std::size_t i = 0; i < slot.exported.size(); ++i) planes[i].m.fd = slot.exported[i].get();
    if (type_ == V4L2_BUF_TYPE_VIDEO_CAPTURE) buffer.m.fd = planes[0].m.fd;
  }
  if (const int error = device_->ioctl(VIDIOC_QBUF, &buffer); error != 0) requeue_error_ = error;
}

void Queue::add_owner(Slot& slot) {
  const std::lock_guard lock(mutex_);
  ++slot.extra_owners;
}

void Queue::release(Slot& slot) noexcept {
  const std::lock_guard lock(mutex_);
  if (slot.extra_owners > 0) {
    --slot.extra_owners;
    return;
  }
  slot.cpu_access.reset();
  slot.lent = false;
  if (slot.own) slot.fence = {};  // The GPU reads only its own copy of these.
  if (!device_ || slot.own) return;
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
