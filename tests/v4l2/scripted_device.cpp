#include "v4l2/scripted_device.hpp"

#include <sys/eventfd.h>
#include <sys/mman.h>
#include <unistd.h>

namespace yuvgpu::test {
namespace {

constexpr std::uint32_t buffer_length = 4096;

template <class T>
T& as(void* argument) {
  return *static_cast<T*>(argument);
}

}  // namespace

ScriptedDevice::ScriptedDevice(std::vector<std::uint32_t> fourccs)
    : Device("/dev/scripted"),
      offered(std::move(fourccs)),
      format{4, 4, offered.front()},
      never_ready_(::eventfd(0, EFD_CLOEXEC)) {
  format.priv = V4L2_PIX_FMT_PRIV_MAGIC;
}

int ScriptedDevice::exchange_format(v4l2_format& given, bool set) {
  if (set && !keeps_fourcc) format.pixelformat = given.fmt.pix.pixelformat;
  given.fmt.pix = format;
  if (multiplanar)
    given.fmt.pix_mp = {
        .width = format.width, .height = format.height, .pixelformat = format.pixelformat, .num_planes = 1};
  return 0;
}

int ScriptedDevice::allocate(v4l2_requestbuffers& request) {
  request.count = std::min(request.count, 3U);
  buffers_.clear();
  queued_.clear();
  while (buffers_.size() < request.count) {
    if (::ftruncate(buffers_.emplace_back(::memfd_create("buffer", MFD_CLOEXEC)).get(), buffer_length) != 0)
      return errno;
  }
  return 0;
}

int ScriptedDevice::dequeue(v4l2_buffer& buffer) {
  if (script.empty() || queued_.empty()) return dequeue_error != 0 ? dequeue_error : EAGAIN;
  const Delivery next = std::move(script.front());
  script.pop_front();
  buffer.index = queued_.front();
  queued_.pop_front();
  if (::pwrite(buffers_[buffer.index].get(), next.bytes.data(), next.bytes.size(), next.data_offset) < 0) return errno;
  buffer.bytesused = next.bytes_used.value_or(static_cast<std::uint32_t>(next.bytes.size()));
  if (multiplanar) buffer.m.planes[0] = {.bytesused = buffer.bytesused, .data_offset = next.data_offset};
  buffer.flags = next.flags;
  buffer.sequence = sequence_ += 1 + next.skipped;
  buffer.timestamp = {buffer.sequence, 5};
  return 0;
}

int ScriptedDevice::ioctl(unsigned long request, void* argument) {
  switch (request) {
    case VIDIOC_QUERYCAP:
      as<v4l2_capability>(argument).capabilities =
          V4L2_CAP_STREAMING | V4L2_CAP_EXT_PIX_FORMAT |
          (multiplanar ? V4L2_CAP_VIDEO_CAPTURE_MPLANE : V4L2_CAP_VIDEO_CAPTURE);
      return 0;
    case VIDIOC_ENUM_FMT: {
      auto& entry = as<v4l2_fmtdesc>(argument);
      if (entry.index >= offered.size()) return EINVAL;
      entry.pixelformat = offered[entry.index];
      return 0;
    }
    case VIDIOC_G_FMT:
    case VIDIOC_S_FMT: return exchange_format(as<v4l2_format>(argument), request == VIDIOC_S_FMT);
    case VIDIOC_REQBUFS: return allocate(as<v4l2_requestbuffers>(argument));
    case VIDIOC_QUERYBUF: {
      auto& buffer = as<v4l2_buffer>(argument);
      if (multiplanar) buffer.m.planes[0] = {.length = buffer_length, .m = {.mem_offset = buffer.index}};
      if (!multiplanar) std::tie(buffer.length, buffer.m.offset) = std::pair(buffer_length, buffer.index);
      return 0;
    }
    case VIDIOC_EXPBUF: {
      auto& exported = as<v4l2_exportbuffer>(argument);
      if (exports) exported.fd = UniqueFd::duplicate(buffers_.at(exported.index).get()).release();
      return exports ? 0 : EINVAL;
    }
    case VIDIOC_QBUF: {
      const std::array<char, buffer_length> zeros{};
      queued_.push_back(as<v4l2_buffer>(argument).index);
      return ::pwrite(buffers_.at(queued_.back()).get(), zeros.data(), zeros.size(), 0) < 0 ? errno : 0;
    }
    case VIDIOC_DQBUF: return dequeue(as<v4l2_buffer>(argument));
    case VIDIOC_DQEVENT:
      as<v4l2_event>(argument).type = V4L2_EVENT_SOURCE_CHANGE;
      return std::exchange(source_changed, false) ? 0 : ENOENT;
    case VIDIOC_STREAMON:
    case VIDIOC_STREAMOFF: return 0;
    default: return ENOTTY;
  }
}

}  // namespace yuvgpu::test
