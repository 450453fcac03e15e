#include "capi/bridge.hpp"

#include <cstdio>
#include <yuvgpu/device.hpp>
#include <yuvgpu/rgb.hpp>

namespace yuvgpu::capi {
namespace {

// The C constants are in the order of the C++ enums.
static_assert(YUVGPU_ERROR_PERMISSION_DENIED == static_cast<int>(ErrorCode::permission_denied));
static_assert(YUVGPU_MATRIX_XV709 == static_cast<int>(Matrix::xv709));
static_assert(YUVGPU_SITING_BOTTOM == static_cast<int>(Siting::bottom));
static_assert(YUVGPU_FILTER_BICUBIC == static_cast<int>(Filter::bicubic));
static_assert(YUVGPU_FIELD_SEQ_BT == static_cast<int>(Field::seq_bt));
static_assert(YUVGPU_RGBA16F == static_cast<int>(RgbFormat::rgba16f));
static_assert(YUVGPU_BACKEND_CPU == static_cast<int>(Backend::cpu));

/// Fixed, so that running out of memory can be reported.
thread_local std::array<char, 1024> message{};

yuvgpu_status note(yuvgpu_status status, const char* text) {
  std::snprintf(message.data(), message.size(), "%s", text);
  return status;
}

}  // namespace

yuvgpu_status current_failure() noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return note(static_cast<yuvgpu_status>(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    return note(YUVGPU_ERROR_OUT_OF_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return note(YUVGPU_ERROR_DEVICE_FAILURE, error.what());
  } catch (...) {
    return note(YUVGPU_ERROR_DEVICE_FAILURE, "a driver threw an exception");
  }
}

const char* last_failure() noexcept { return message.data(); }

Format format_of(yuvgpu_format format) {
  if (format < 1 || to_size(format) > formats().size())
    refuse("{} is no format; was its name or fourcc known?", format);
  return static_cast<Format>(format - 1);
}

FrameLayout layout_of(const yuvgpu_frame* frame) {
  const yuvgpu_frame given = read(&need(frame, "frame"), "frame");
  std::array<PlaneLayout, max_planes> places{};
  std::size_t count = 1;
  for (std::size_t i = 0; i < places.size(); ++i) {
    places[i] = {static_cast<int>(i), 0, given.planes[i].stride};
    if (given.planes[i].bytes != nullptr || given.planes[i].stride != 0) count = i + 1;
  }
  return FrameLayout::from_planes(format_of(given.format), size_of(given.size), std::span(places).first(count),
                                  given.stored_height);
}

Frame frame_of(const yuvgpu_frame* frame) {
  const FrameLayout layout = layout_of(frame);
  const yuvgpu_frame given = read(frame, "frame");
  std::array<Bytes, max_planes> buffers;
  const std::size_t count = to_size(layout.buffer_count());
  for (std::size_t i = 0; i < count; ++i) {
    if (given.planes[i].bytes == nullptr) refuse("the bytes of plane {} are null", i);
    buffers[i] = {static_cast<const std::uint8_t*>(given.planes[i].bytes), given.planes[i].length};
  }
  return {layout, std::span(buffers).first(count)};
}

DmabufFrame frame_of(const yuvgpu_dmabuf_frame* frame) {
  const yuvgpu_dmabuf_frame given = read(&need(frame, "frame"), "frame");
  if (given.plane_count < 1 || given.plane_count > max_planes)
    refuse("plane_count is {}; it must be from 1 to {}", given.plane_count, max_planes);
  std::array<DmabufPlane, max_planes> planes;
  for (std::size_t i = 0; i < planes.size(); ++i)
    planes[i] = {given.planes[i].fd, given.planes[i].offset, given.planes[i].stride};
  return DmabufFrame::from_planes(format_of(given.format), size_of(given.size),
                                  std::span(planes).first(to_size(given.plane_count)), given.stored_height);
}

Options options_of(const yuvgpu_options* options) {
  const yuvgpu_options given = read(options, "options");
  const Rect crop{given.crop.x, given.crop.y, given.crop.width, given.crop.height};
  const Size scale = size_of(given.scale);
  return {static_cast<Matrix>(given.matrix),
          static_cast<Range>(given.range),
          static_cast<Siting>(given.siting),
          static_cast<Filter>(given.filter),
          static_cast<Field>(given.field),
          crop != Rect{} ? std::optional(crop) : std::nullopt,
          static_cast<Rotation>(given.rotation),
          static_cast<Flip>(given.flip),
          scale != Size{} ? std::optional(scale) : std::nullopt};
}

ImportOptions import_options_of(std::int32_t modes) {
  if (modes < 0 || modes > 7) refuse("{} is no set of import modes", modes);
  const auto allows = [&](int mode) { return modes == 0 || (modes & mode) != 0; };
  return {allows(YUVGPU_IMPORT_DMABUF_IMAGE), allows(YUVGPU_IMPORT_DMABUF_BUFFER), allows(YUVGPU_IMPORT_COPY)};
}

PlanesOptions planes_options_of(std::int32_t flags) {
  if ((flags & ~YUVGPU_PLANES_HOST_SAMPLED) != 0) refuse("{} is no set of flags for planes", flags);
  return {flags != 0};
}

}  // namespace yuvgpu::capi
