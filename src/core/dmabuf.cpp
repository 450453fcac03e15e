#include <algorithm>
#include <yuvgpu/dmabuf.hpp>

#include "core/numbers.hpp"

namespace yuvgpu {

DmabufFrame::DmabufFrame(const FrameLayout& layout, std::span<const int> fds) : layout_(layout) {
  if (fds.size() != to_size(layout.buffer_count())) {
    refuse("{} fds were given, but the layout has {} buffers", fds.size(), layout.buffer_count());
  }
  for (std::size_t i = 0; i < fds.size(); ++i) {
    if (fds[i] < 0) refuse("buffer {} has no fd ({})", i, fds[i]);
    fds_[i] = fds[i];
  }
}

DmabufFrame DmabufFrame::from_planes(Format format, Size size, std::span<const DmabufPlane> planes, int stored_height) {
  if (planes.size() > max_planes) refuse("{} planes were given; no format has over {}", planes.size(), max_planes);
  std::array<PlaneLayout, max_planes> places{};
  std::array<int, max_planes> fds{};
  int count = 0;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    const auto buffer = static_cast<int>(std::find(fds.begin(), fds.begin() + count, planes[i].fd) - fds.begin());
    fds[to_size(buffer)] = planes[i].fd;
    count = std::max(count, buffer + 1);
    places[i] = {buffer, planes[i].offset, planes[i].stride};
  }
  return {FrameLayout::from_planes(format, size, std::span(places).first(planes.size()), stored_height),
          std::span(fds).first(to_size(count))};
}

DmabufFrame DmabufFrame::from_planes(Format format, Size size, std::initializer_list<DmabufPlane> planes) {
  return from_planes(format, size, std::span(planes.begin(), planes.size()));
}

DmabufFrame DmabufFrame::from_v4l2(std::uint32_t fourcc, Size size, std::span<const DmabufPlane> planes) {
  const auto format = format_from_v4l2(fourcc);
  if (!format) fail(ErrorCode::unsupported, "the V4L2 fourcc '{}' is no known YUV format", fourcc_text(fourcc));
  return from_planes(*format, size, planes);
}

DmabufFrame DmabufFrame::from_drm(std::uint32_t fourcc, std::uint64_t modifier, Size size,
                                  std::span<const DmabufPlane> planes) {
  const auto format = format_from_drm(fourcc, modifier);
  if (!format) {
    fail(ErrorCode::unsupported, "the DRM fourcc '{}' with modifier {:#018x} is no known YUV layout",
         fourcc_text(fourcc), modifier);
  }
  return from_planes(*format, size, planes);
}

int DmabufFrame::fd(int buffer) const {
  check_index(buffer, layout_.buffer_count(), "buffer");
  return fds_[to_size(buffer)];
}

}  // namespace yuvgpu
