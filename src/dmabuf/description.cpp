#include <algorithm>
#include <yuvgpu/dmabuf.hpp>

#include "dmabuf/mapping.hpp"
#include "dmabuf/whole_frame.hpp"
#include "format/extent.hpp"
#include "format/modifiers.hpp"

namespace yuvgpu {
namespace {

/// DRM gives a SAND plane's column in rows: in the modifier, or if that says 0, as the plane's pitch.
std::size_t sand_stride(std::uint64_t modifier, std::size_t pitch) {
  const std::uint64_t rows = sand_column_rows(modifier) != 0 ? sand_column_rows(modifier) : pitch;
  if (rows > 4 * max_side) refuse("a SAND column of {} rows is beyond the limit of {}", rows, 4 * max_side);
  return 128 * to_size(rows);
}

}  // namespace

DmabufFrame::DmabufFrame(const FrameLayout& layout, std::span<const int> fds, std::uint64_t modifier)
    : layout_(layout), modifier_(modifier) {
  const FormatInfo& format = info(layout.format());
  if (format.tiled && modifier != linear_modifier && format_from_drm(format.drm_fourcc, modifier) != format.format) {
    refuse("{} is tiled already, and not by the modifier {:#018x}", format.name, modifier);
  }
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

DmabufFrame DmabufFrame::from_v4l2(std::uint32_t fourcc, Size size, std::span<const DmabufPlane> planes,
                                   int stored_height) {
  const auto format = format_from_v4l2(fourcc);
  if (!format) fail(ErrorCode::unsupported, "the V4L2 fourcc '{}' is no known YUV format", fourcc_text(fourcc));
  return from_planes(*format, size, planes, stored_height);
}

DmabufFrame DmabufFrame::from_drm(std::uint32_t fourcc, std::uint64_t modifier, Size size,
                                  std::span<const DmabufPlane> planes, int stored_height) {
  std::optional<Format> format = format_from_drm(fourcc, modifier);
  const bool left_to_driver = !format;
  if (left_to_driver) format = is_compressed(modifier) ? format_with_samples_of(fourcc) : format_from_drm(fourcc);
  if (!format) {
    fail(ErrorCode::unsupported, "the DRM fourcc '{}' with modifier {:#018x} is no known YUV layout",
         fourcc_text(fourcc), modifier);
  }
  const bool has_other_planes = planes.size() != to_size(info(*format).planes) || !format_from_drm(fourcc);
  if (is_compressed(modifier) && has_other_planes && !planes.empty() && planes.size() <= max_planes) {
    DmabufFrame frame(FrameLayout(*format, size, {.offset = planes[0].offset}), std::array{planes[0].fd}, modifier);
    frame.compressed_planes_ = {.fourcc = fourcc, .count = planes.size()};
    std::ranges::copy(planes, frame.compressed_planes_->planes.begin());
    return frame;
  }
  // Where a plane lies cannot be derived from a tiling that we do not know.
  if (left_to_driver && planes.size() != to_size(info(*format).planes)) {
    fail(ErrorCode::unsupported, "{} with modifier {:#018x} came as {} planes of memory; it can be imported only as {}",
         fourcc_text(fourcc), modifier, planes.size(), info(*format).planes);
  }
  std::array<DmabufPlane, max_planes> in_bytes{};
  if (info(*format).drm_modifier == broadcom_sand128 && planes.size() <= in_bytes.size()) {
    std::transform(planes.begin(), planes.end(), in_bytes.begin(), [&](DmabufPlane plane) {
      plane.stride = sand_stride(modifier, plane.stride);
      return plane;
    });
    planes = std::span(in_bytes).first(planes.size());
  }
  DmabufFrame frame = from_planes(*format, size, planes, stored_height);
  frame.modifier_ = modifier;
  return frame;
}

UniqueFd DmabufFrame::implicit_fence() const { return implicit_fence_of(*this); }

int DmabufFrame::fd(int buffer) const {
  check_index(buffer, layout_.buffer_count(), "buffer");
  return fds_[to_size(buffer)];
}

}  // namespace yuvgpu
