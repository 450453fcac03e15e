#include "v4l2/scripted_device.hpp"

#include <sys/eventfd.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>

namespace yuvgpu::test {
namespace {

constexpr std::uint32_t buffer_length = 4096;

template <class T>
T& as(void* argument) {
  return *static_cast<T*>(argument);
}

/// A real DMA-BUF can only be written through a mapping.
std::unique_ptr<std::uint8_t, Unmap> writable(const UniqueFd& buffer) {
  Mapping mapping = map_file(buffer.get(), buffer_length, 0, CpuUse::write);
  return {static_cast<std::uint8_t*>(mapping.release()), Unmap{buffer_length}};
}

}  // namespace

ScriptedDevice::ScriptedDevice(std::vector<std::uint32_t> fourccs)
    : Device("/dev/scripted"),
      offered(std::move(fourccs)),
      format{4, 4, offered.front()},
      never_ready_(::eventfd(0, EFD_CLOEXEC)) {
  format.priv = V4L2_PIX_FMT_PRIV_MAGIC;
}

int ScriptedDevice::exchange_standard(unsigned long request, v4l2_std_id& given) {
  if (standard == 0) return ENOTTY;
  if (request == VIDIOC_S_STD) standard = given;
  given = request == VIDIOC_QUERYSTD ? signal_standard : standard;
  return 0;
}

int ScriptedDevice::exchange_format(v4l2_format& given, bool set) {
  if (set && !keeps_fourcc) format.pixelformat = given.fmt.pix.pixelformat;
  if (set && stores_colours) {
    format.colorspace = given.fmt.pix.colorspace;
    format.ycbcr_enc = given.fmt.pix.ycbcr_enc;
    format.quantization = given.fmt.pix.quantization;
  }
  if (set) asked_stride = given.fmt.pix.bytesperline;
  if (const Listed* mode = set ? listed(format.pixelformat, given.fmt.pix.width) : nullptr) {
    format.width = static_cast<std::uint32_t>(mode->size.width);
    format.height = static_cast<std::uint32_t>(mode->size.height);
    rate = mode->rates.front();
  }
  given.fmt.pix = format;
  if (multiplanar)
    given.fmt.pix_mp = {
        .width = format.width, .height = format.height, .pixelformat = format.pixelformat, .num_planes = 1};
  return 0;
}

// The format's mode of this width, or else its first.
const ScriptedDevice::Listed* ScriptedDevice::listed(std::uint32_t fourcc, std::uint32_t width) const {
  const Listed* found = nullptr;
  for (const Listed& mode : modes) {
    if (mode.fourcc == fourcc && (found == nullptr || std::cmp_equal(mode.size.width, width))) found = &mode;
  }
  return found;
}

int ScriptedDevice::list_size(v4l2_frmsizeenum& entry) const {
  std::uint32_t index = 0;
  for (const Listed& mode : modes) {
    if (mode.fourcc != entry.pixel_format || index++ != entry.index) continue;
    entry.type = V4L2_FRMSIZE_TYPE_DISCRETE;
    entry.discrete = {static_cast<std::uint32_t>(mode.size.width), static_cast<std::uint32_t>(mode.size.height)};
    return 0;
  }
  return EINVAL;
}

int ScriptedDevice::list_rate(v4l2_frmivalenum& entry) const {
  const Listed* mode = listed(entry.pixel_format, entry.width);
  if (mode == nullptr || entry.index >= mode->rates.size()) return EINVAL;
  entry.type = V4L2_FRMIVAL_TYPE_DISCRETE;
  entry.discrete = {1, mode->rates[entry.index]};
  return 0;
}

int ScriptedDevice::exchange_rate(v4l2_streamparm& given, bool set) {
  const Listed* mode = listed(format.pixelformat, format.width);
  if (mode == nullptr) return ENOTTY;
  v4l2_fract& interval = given.parm.capture.timeperframe;
  const auto distance = [&](std::uint32_t offered_rate) {
    return std::abs(offered_rate - 1.0 * interval.denominator / interval.numerator);
  };
  if (set) rate = *std::ranges::min_element(mode->rates, {}, distance);
  interval = {1, rate};
  return 0;
}

int ScriptedDevice::enqueue(const v4l2_buffer& buffer) {
  if (buffer.memory == V4L2_MEMORY_DMABUF) buffers_.at(buffer.index) = UniqueFd::duplicate(buffer.m.fd);
  queued_.push_back(buffer.index);
  std::fill_n(writable(buffers_.at(buffer.index)).get(), buffer_length, 0);
  return 0;
}

int ScriptedDevice::allocate(v4l2_requestbuffers& request) {
  if (request.memory == V4L2_MEMORY_DMABUF && !takes_dmabufs) return EINVAL;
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
  std::ranges::copy(next.bytes, writable(buffers_[buffer.index]).get() + next.data_offset);
  buffer.bytesused = next.bytes_used.value_or(static_cast<std::uint32_t>(next.bytes.size()));
  if (multiplanar) buffer.m.planes[0] = {.bytesused = buffer.bytesused, .data_offset = next.data_offset};
  buffer.flags = next.flags;
  buffer.sequence = sequence_ += 1 + next.skipped;
  buffer.timestamp = {buffer.sequence, 5};
  return 0;
}

int ScriptedDevice::ioctl(unsigned long request, void* argument) {
  switch (request) {
    case VIDIOC_QUERYCAP: {
      auto& capability = as<v4l2_capability>(argument);
      capability.capabilities = V4L2_CAP_STREAMING | V4L2_CAP_EXT_PIX_FORMAT | more_capabilities |
                                (multiplanar ? V4L2_CAP_VIDEO_CAPTURE_MPLANE : V4L2_CAP_VIDEO_CAPTURE);
      std::ranges::copy(driver, capability.driver);
      std::ranges::copy(bus, capability.bus_info);
      return 0;
    }
    case VIDIOC_ENUM_FRAMESIZES: return list_size(as<v4l2_frmsizeenum>(argument));
    case VIDIOC_ENUM_FRAMEINTERVALS: return list_rate(as<v4l2_frmivalenum>(argument));
    case VIDIOC_G_PARM:
    case VIDIOC_S_PARM: return exchange_rate(as<v4l2_streamparm>(argument), request == VIDIOC_S_PARM);
    case VIDIOC_G_DV_TIMINGS: return has_tv_timings ? 0 : ENOTTY;
    case VIDIOC_CREATE_BUFS:
      asked_buffer_bytes = as<v4l2_create_buffers>(argument).format.fmt.pix.sizeimage;
      return ENOTTY;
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
    case VIDIOC_QBUF: return enqueue(as<v4l2_buffer>(argument));
    case VIDIOC_DQBUF: return dequeue(as<v4l2_buffer>(argument));
    case VIDIOC_DQEVENT:
      as<v4l2_event>(argument).type = V4L2_EVENT_SOURCE_CHANGE;
      return std::exchange(source_changed, false) ? 0 : ENOENT;
    case VIDIOC_CROPCAP:
      if (!pixel_aspect) return ENOTTY;
      as<v4l2_cropcap>(argument).defrect = {0, 0, format.width, format.height};
      as<v4l2_cropcap>(argument).pixelaspect = *pixel_aspect;
      return 0;
    case VIDIOC_G_STD:
    case VIDIOC_S_STD:
    case VIDIOC_QUERYSTD: return exchange_standard(request, as<v4l2_std_id>(argument));
    case VIDIOC_STREAMON: return streams_only != 0 && streams_only != format.pixelformat ? EPIPE : streaming_error;
    case VIDIOC_STREAMOFF: return 0;
    default: return ENOTTY;
  }
}

}  // namespace yuvgpu::test
