#include <sys/epoll.h>

#include <algorithm>

#include "base/access.hpp"
#include "format/extent.hpp"
#include "v4l2/queue.hpp"
#include "v4l2/survey.hpp"
#include "v4l2/tv_standard.hpp"

namespace yuvgpu::v4l2 {

using detail::Access;

struct Camera::State {
  std::shared_ptr<Device> device;
  CameraOptions wanted;
  CameraInfo info;
  Quirks quirks;
  CameraMode mode;
  UniqueFd watcher{::epoll_create1(EPOLL_CLOEXEC)};
  std::optional<FrameLayout> layout;
  std::shared_ptr<Queue> queue;  ///< Null while there is no signal.
  CameraCounts counts;
  std::optional<std::uint32_t> last_sequence;
  int errors_in_a_row = 0;

  State(std::shared_ptr<Device> opened, CameraOptions options) : device(std::move(opened)), wanted(std::move(options)) {
    if (!watcher) device->throw_error(errno, "watch it");
    if (wanted.size) check_size(*wanted.size, "the size");
    if (wanted.buffers < 2 || wanted.buffers > VIDEO_MAX_FRAME)
      refuse("{} buffers were asked for; 2 to {} are possible", wanted.buffers, VIDEO_MAX_FRAME);
    if (wanted.fps && !(*wanted.fps > 0 && *wanted.fps <= 1e6))
      refuse("{} frames a second were asked for", *wanted.fps);
    if (wanted.stride_multiple < 1 || wanted.stride_multiple > max_side)
      refuse("strides cannot be multiples of {}", wanted.stride_multiple);
    quirks = survey(*device, info);
    v4l2_event_subscription subscription{V4L2_EVENT_SOURCE_CHANGE};
    device->ioctl(VIDIOC_G_INPUT, &subscription.id);
    device->ioctl(VIDIOC_SUBSCRIBE_EVENT, &subscription);  // Most webcams have no such event.
    if (!follow_signal(*device)) fail(ErrorCode::unavailable, "{} has no signal at its input", info.path);
    start();
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() { stop(); }

  /// A queue that is not streaming polls as an error, so then only events are watched.
  void watch(std::uint32_t events) const {
    epoll_event event{events, {}};
    ::epoll_ctl(watcher.get(), EPOLL_CTL_DEL, device->fd(), nullptr);
    if (::epoll_ctl(watcher.get(), EPOLL_CTL_ADD, device->fd(), &event) != 0) device->throw_error(errno, "watch it");
  }

  /// If it fails, the device is left with the format that it had.
  std::shared_ptr<Queue> start_queue(const CameraOptions& options, v4l2_format before) {
    try {
      auto fresh = std::make_shared<Queue>(device, quirks, negotiate(*device, info, options), watcher.get());
      fresh->start(options);
      return fresh;
    } catch (const Error& error) {
      if (error.code() != ErrorCode::busy) device->ioctl(VIDIOC_S_FMT, &before);
      throw;
    }
  }

  /// A receiver such as Unicam lists every format, but streams only the one that its sensor was set up for. So if our
  /// own choice fails, the format that it had is tried.
  std::shared_ptr<Queue> start_any_queue() {
    v4l2_format before{.type = buffer_type(info.multiplanar)};
    device->require(VIDIOC_G_FMT, &before, "read its format");
    CameraOptions as_before = wanted;
    as_before.format = format_from_v4l2(before.fmt.pix.pixelformat);  // Both APIs have it in the same place.
    try {
      return start_queue(wanted, before);
    } catch (const Error& error) {
      const bool was_our_choice = !wanted.format && wanted.jpeg != JpegUse::always;
      if (!was_our_choice || !as_before.format || error.code() == ErrorCode::busy ||
          error.code() == ErrorCode::device_lost)
        throw;
      const std::exception_ptr first_failure = std::current_exception();
      try {
        return start_queue(as_before, before);
      } catch (const Error&) {
        std::rethrow_exception(first_failure);
      }
    }
  }

  void start() {
    follow_standard(*device);
    auto fresh = start_any_queue();
    mode = fresh->mode.summary;
    mode.copy_reason = fresh->copy_reason();
    layout = fresh->mode.layout;
    queue = std::move(fresh);
    last_sequence.reset();
    watch(EPOLLIN | EPOLLPRI);
  }

  void stop() {
    if (queue) std::exchange(queue, nullptr)->stop();
  }

  void handle_events() {
    bool changed = false;
    v4l2_event event{};
    int error = 0;
    while ((error = device->ioctl(VIDIOC_DQEVENT, &event)) == 0) changed |= event.type == V4L2_EVENT_SOURCE_CHANGE;
    if (error == ENODEV) device->throw_error(error, "read its events");
    if (!changed) return;
    // Streaming restarts even if the timings are the same, as the driver may have stopped it.
    ++counts.source_changes;
    stop();
    watch(EPOLLPRI);
    wanted.format = format_from_v4l2(mode.fourcc);
    wanted.jpeg = JpegUse::always;  // It counts only if there is no format.
    wanted.size.reset();
    if (follow_signal(*device)) start();
  }

  /// Where the planes lie in a filled buffer. Empty if it holds no whole frame.
  [[nodiscard]] std::optional<FrameLayout> layout_of(const Filled& filled) const {
    if (filled.flagged) return std::nullopt;
    const int count = layout->buffer_count();
    std::array<PlaneLayout, max_planes> places{};
    for (int i = 0; i < count; ++i) {
      const v4l2_plane& plane = filled.planes[to_size(i)];
      if (plane.bytesused < plane.data_offset) {
        fail(ErrorCode::bad_input,
             "{} says that plane {} has {} bytes in use, which is less than its data_offset of {}", info.path, i,
             plane.bytesused, plane.data_offset);
      }
      places[to_size(i)] = {i, plane.data_offset, layout->plane(i).stride};
    }
    const auto result =
        FrameLayout::from_planes(layout->format(), layout->size(), std::span(places).first(to_size(count)));
    for (int i = 0; i < count; ++i) {
      const std::size_t mapped = bytes_of(queue->slot(filled.index).mappings[to_size(i)]).size();
      if (std::min<std::size_t>(filled.planes[to_size(i)].bytesused, mapped) < result.required_bytes(i))
        return std::nullopt;
    }
    return result;
  }

  /// False if no buffer is ready.
  bool dequeue(Filled& filled) {
    queue->collect();
    const int error = queue->dequeue(filled);
    // v4l2loopback notes a waiter only if no frame is ready when it is polled, and epoll asks it to just once.
    if (quirks.loopback) watch(EPOLLIN | EPOLLPRI);
    // EIO can be a passing loss of signal. A queue that has failed gives it every time.
    errors_in_a_row = error == EIO ? errors_in_a_row + 1 : 0;
    if (errors_in_a_row > 3 || error == EPIPE)
      fail(ErrorCode::device_failure, "{} stopped streaming with a fatal error", info.path);
    if (error == EAGAIN || error == EIO) return false;
    if (error != 0) device->throw_error(error, "take a frame");
    const auto step = static_cast<std::int32_t>(filled.sequence - last_sequence.value_or(filled.sequence));
    if (step > 1) counts.dropped += to_size(step - 1);
    last_sequence = filled.sequence;
    return true;
  }

  /// Decoding takes time, so those that wait behind a newer one are dropped. Otherwise delay would build up.
  void move_on_to_newest(Filled& filled) {
    Filled newer;
    for (int i = 0; i < wanted.buffers && dequeue(newer); ++i) {
      queue->release(queue->slot(std::exchange(filled, newer).index));
      ++counts.dropped;
    }
  }

  CapturedFrame frame_in(Slot& slot, const FrameLayout& found) const { return {{queue, &slot}, found}; }

  /// A frame that is not in the driver's buffer. fill(picture) gives false if there is none.
  template <class Fill>
  std::optional<CapturedFrame> own_frame(Fill fill) const {
    Slot& slot = queue->lend_own_slot();
    if (fill(*slot.own)) return frame_in(slot, slot.own->frame().layout());
    queue->release(slot);
    return std::nullopt;
  }

  std::optional<CapturedFrame> decoded(const Filled& filled) const {
    const CapturedFrame held = frame_in(queue->slot(filled.index), *layout);  // Requeues the buffer at the end.
    CpuAccess access;
    access.begin(held.state_->exported[0].get());
    const Bytes all = bytes_of(held.state_->mappings[0]);
    const Bytes used = all.first(std::min<std::size_t>(filled.planes[0].bytesused, all.size()));
    const Bytes image = used.subspan(std::min<std::size_t>(filled.planes[0].data_offset, used.size()));
    return own_frame([&](OwnPicture& picture) { return !filled.flagged && picture.decode(image); });
  }

  std::optional<CapturedFrame> uncompressed(const Filled& filled) const {
    Slot& slot = queue->slot(filled.index);
    std::optional<FrameLayout> found;
    try {
      found = layout_of(filled);
    } catch (const Error&) {
      queue->release(slot);
      throw;
    }
    CapturedFrame frame = frame_in(slot, found.value_or(*layout));
    if (!found) return std::nullopt;
    if (!quirks.loopback) return frame;
    return own_frame([&](OwnPicture& picture) {
      picture.copy(frame.frame());
      return true;
    });
  }

  void describe(Slot& slot, const Filled& filled) {
    Description& description = slot.description;
    description = queue->mode.jpeg ? slot.own->frame().description() : queue->mode.description;
    if (description.single_field && (filled.field == V4L2_FIELD_TOP || filled.field == V4L2_FIELD_BOTTOM))
      description.field_order = filled.field == V4L2_FIELD_TOP ? FieldOrder::top : FieldOrder::bottom;
    // Some drivers give both fields of a frame one timestamp, or give none at all.
    description.timestamp = static_cast<std::int64_t>(unique_number());
    description.sequence = filled.sequence;
    slot.options = description.options();
  }

  std::optional<CapturedFrame> take() {
    handle_events();
    Filled filled;
    if (!queue || !dequeue(filled)) return std::nullopt;
    if (wanted.skip > 0) {
      --wanted.skip;
      last_sequence.reset();
      queue->release(queue->slot(filled.index));
      return std::nullopt;
    }
    if (queue->mode.jpeg) move_on_to_newest(filled);
    std::optional<CapturedFrame> frame = queue->mode.jpeg ? decoded(filled) : uncompressed(filled);
    ++(frame ? counts.delivered : counts.damaged);
    if (!frame) return std::nullopt;
    frame->sequence_ = filled.sequence;
    frame->timestamp_ = filled.timestamp;
    describe(*frame->state_, filled);
    return frame;
  }
};

Camera open_camera(std::shared_ptr<Device> device, const CameraOptions& options) {
  return Access::make<Camera>(std::move(device), options);
}

Camera::Camera(const std::string& path, const CameraOptions& options)
    : Camera(open_camera(open_device(path), options)) {}
Camera::Camera(std::unique_ptr<State> state) : state_(std::move(state)) {}
Camera::Camera(Camera&&) noexcept = default;
Camera& Camera::operator=(Camera&&) noexcept = default;
Camera::~Camera() = default;

const CameraInfo& Camera::info() const { return Access::state(*this).info; }
const CameraMode& Camera::mode() const { return Access::state(*this).mode; }
const FrameLayout& Camera::layout() const { return *Access::state(*this).layout; }
int Camera::fd() const { return Access::state(*this).watcher.get(); }
CameraCounts Camera::counts() const { return Access::state(*this).counts; }

std::optional<CapturedFrame> Camera::next(std::chrono::milliseconds timeout) {
  using Clock = std::chrono::steady_clock;
  State& state = Access::state(*this);
  const Clock::time_point start = Clock::now();
  while (true) {
    if (auto frame = state.take()) return frame;
    const auto left = timeout - std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start);
    if (left.count() <= 0) return std::nullopt;
    // Some drivers wake no one when they are unplugged, so ask again now and then.
    epoll_event event{};
    if (::epoll_wait(fd(), &event, 1, static_cast<int>(std::min<std::int64_t>(left.count(), 250))) < 0)
      return std::nullopt;
  }
}

}  // namespace yuvgpu::v4l2
