#include "api/c_bridge.hpp"

#include "dmabuf/import_chain.hpp"
#include "dmabuf/whole_frame.hpp"

#include <cstdio>
#include <yuvgpu/headless.hpp>
#include <yuvgpu/version.hpp>

namespace yuvgpu::capi {
namespace {

// The C constants are in the order of the C++ enums.
static_assert(YUVGPU_ERROR_PERMISSION_DENIED == static_cast<int>(ErrorCode::permission_denied));
static_assert(YUVGPU_MATRIX_RGB == static_cast<int>(Matrix::rgb));
static_assert(YUVGPU_SITING_BOTTOM == static_cast<int>(Siting::bottom));
static_assert(YUVGPU_FILTER_BICUBIC == static_cast<int>(Filter::bicubic));
static_assert(YUVGPU_FIELD_SEQ_BT == static_cast<int>(Field::seq_bt));
static_assert(YUVGPU_SCALER_LANCZOS == static_cast<int>(Scaler::lanczos));
static_assert(YUVGPU_BLEND_OVER == static_cast<int>(Blend::over));
static_assert(YUVGPU_RGBA16F == static_cast<int>(RgbFormat::rgba16f));
static_assert(YUVGPU_IMPORT_DMABUF_FRAME == 1 << static_cast<int>(ImportMode::dmabuf_frame));
static_assert(YUVGPU_PROOF_UNPROVEN_UNREADABLE == static_cast<int>(ImportProof::unproven_unreadable));
static_assert(YUVGPU_BACKEND_SIMD == static_cast<int>(Backend::simd));
static_assert(YUVGPU_ALL_CORES == all_cores);

static_assert(YUVGPU_STAGE_FRAGMENT == static_cast<int>(Stage::fragment));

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

void check_struct_size(std::size_t given, std::size_t least, const char* what) {
  constexpr std::size_t most = 4096;  // Anything more was never set, and must not be read.
  if (given < least || given > most) {
    refuse("`{}` has a struct_size of {}; set it to the struct's sizeof, which is at least {}", what, given, least);
  }
}

void check_rest_is_zero(const void* given, std::size_t size, std::size_t known, const char* what) {
  for (std::size_t at = known; at < size; ++at) {
    if (static_cast<const std::uint8_t*>(given)[at] != 0) {
      refuse("`{}` sets a member at byte {} of its struct_size of {}, and yuvgpu {} knows only the first {}", what, at,
             size, version(), known);
    }
  }
}

RgbView view_of(const yuvgpu_rgb_view* rgb) {
  const yuvgpu_rgb_view given = read(&need(rgb, "rgb"), "rgb");
  const auto* bytes = &need(static_cast<const std::uint8_t*>(given.bytes), "rgb.bytes");
  return {static_cast<RgbFormat>(given.format), size_of(given.size), {bytes, given.length}, given.stride};
}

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
  const FrameLayout layout = FrameLayout::from_planes(format_of(given.format), size_of(given.size),
                                                      std::span(places).first(count), given.stored_height);
  return given.bottom_up != 0 ? layout.as_bottom_up() : layout;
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

// The caller has promised that these bytes are writable.
MutableFrame mutable_frame_of(const yuvgpu_frame* frame) {
  const Frame view = frame_of(frame);
  std::array<MutableBytes, max_planes> buffers;
  for (int i = 0; i < view.layout().buffer_count(); ++i)
    buffers[to_size(i)] = {const_cast<std::uint8_t*>(view.buffer(i).data()), view.buffer(i).size()};
  return {view.layout(), std::span(buffers).first(to_size(view.layout().buffer_count()))};
}

DmabufFrame frame_of(const yuvgpu_dmabuf_frame* frame) {
  const yuvgpu_dmabuf_frame given = read(&need(frame, "frame"), "frame");
  if (given.plane_count < 1 || given.plane_count > max_planes)
    refuse("plane_count is {}; it must be from 1 to {}", given.plane_count, max_planes);
  std::array<DmabufPlane, max_planes> planes;
  for (std::size_t i = 0; i < planes.size(); ++i)
    planes[i] = {given.planes[i].fd, given.planes[i].offset, given.planes[i].stride};
  const auto used = std::span(planes).first(to_size(given.plane_count));
  const bool is_from_drm = given.drm_fourcc != 0 || given.modifier != linear_modifier;
  const std::uint32_t drm_fourcc = given.drm_fourcc != 0 ? given.drm_fourcc : info(format_of(given.format)).drm_fourcc;
  const DmabufFrame result =
      is_from_drm ? DmabufFrame::from_drm(drm_fourcc, given.modifier, size_of(given.size), used, given.stored_height)
                  : DmabufFrame::from_planes(format_of(given.format), size_of(given.size), used, given.stored_height);
  if (given.bottom_up == 0) return result;
  std::array<int, max_planes> fds{};
  const int count = result.layout().buffer_count();
  for (int i = 0; i < count; ++i) fds[to_size(i)] = result.fd(i);
  return {result.layout().as_bottom_up(), std::span(fds).first(to_size(count)), result.modifier()};
}

RgbDmabuf rgb_dmabuf_of(const yuvgpu_rgb_dmabuf* picture) {
  const yuvgpu_rgb_dmabuf given = read(&need(picture, "picture"), "picture");
  return {given.fd,      static_cast<RgbFormat>(given.format), size_of(given.size), given.offset, given.stride,
          given.modifier};
}

ImportOptions import_options_of(std::int32_t modes) {
  const std::int32_t named = modes & (YUVGPU_IMPORT_DMABUF_IMAGE | YUVGPU_IMPORT_DMABUF_BUFFER | YUVGPU_IMPORT_COPY |
                                      YUVGPU_IMPORT_DMABUF_FRAME);
  if ((modes & ~YUVGPU_IMPORT_HOST_SAMPLED) != named) refuse("{} is no set of import modes", modes);
  const auto allows = [&](int mode) { return named == 0 || (named & mode) != 0; };
  return {allows(YUVGPU_IMPORT_DMABUF_IMAGE), allows(YUVGPU_IMPORT_DMABUF_BUFFER), allows(YUVGPU_IMPORT_COPY),
          modes != named, (named & YUVGPU_IMPORT_DMABUF_FRAME) != 0};
}

PlanesOptions planes_options_of(std::int32_t flags) {
  if ((flags & ~YUVGPU_PLANES_HOST_SAMPLED) != 0) refuse("{} is no set of flags for planes", flags);
  return {flags != 0};
}

namespace {

/// M420 is given as one plane.
int planes_given(const FrameLayout& layout) { return layout.format() == Format::m420 ? 1 : layout.plane_count(); }

}  // namespace

yuvgpu_frame to_c(const Frame& frame) {
  const FrameLayout& layout = frame.layout();
  yuvgpu_frame out{.struct_size = sizeof out,
                   .format = id_of(layout.format()),
                   .size = {layout.size().width, layout.size().height},
                   .stored_height = layout.stored_height(),
                   .bottom_up = as_flag(layout.is_bottom_up())};
  for (int i = 0; i < planes_given(layout); ++i) {
    const PlaneLayout plane = layout.plane(i);
    const Bytes bytes = frame.buffer(plane.buffer).subspan(plane.offset);
    out.planes[i] = {bytes.data(), bytes.size(), plane.stride};
  }
  return out;
}

yuvgpu_dmabuf_frame to_c(const DmabufFrame& frame) {
  const FrameLayout& layout = frame.layout();
  yuvgpu_dmabuf_frame out{.struct_size = sizeof out,
                          .format = id_of(layout.format()),
                          .size = {layout.size().width, layout.size().height},
                          .stored_height = layout.stored_height(),
                          .plane_count = planes_given(layout),
                          .modifier = driver_modifier(frame),
                          .bottom_up = as_flag(layout.is_bottom_up())};
  for (int i = 0; i < out.plane_count; ++i)
    out.planes[i] = {frame.fd(layout.plane(i).buffer), layout.plane(i).offset, layout.plane(i).stride};
  if (!has_compressed_planes(frame)) return out;

  const detail::DrmPlanes compressed = drm_planes_of(frame);
  out.drm_fourcc = compressed.fourcc;
  out.plane_count = static_cast<std::int32_t>(compressed.count);
  for (std::size_t i = 0; i < compressed.planes.size(); ++i)
    out.planes[i] = {compressed.planes[i].fd, compressed.planes[i].offset, compressed.planes[i].stride};
  return out;
}

}  // namespace yuvgpu::capi
