#pragma once

#include <yuvgpu/yuvgpu.h>

#include <algorithm>
#include <cstring>
#include <memory>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/options.hpp>
#include <yuvgpu/planes_options.hpp>

#include "core/numbers.hpp"

// From C's types to ours, and from exceptions to statuses.
namespace yuvgpu::capi {

/// Notes the message of the exception that is being handled, and gives its status.
yuvgpu_status current_failure() noexcept;
const char* last_failure() noexcept;

template <class Work>
yuvgpu_status guarded(Work work) noexcept {
  try {
    work();
    return YUVGPU_OK;
  } catch (...) {
    return current_failure();
  }
}

template <class T>
T& need(T* pointer, const char* what) {
  if (pointer == nullptr) refuse("`{}` is null", what);
  return *pointer;
}

/// The object in a C handle.
template <class Handle>
auto& object(Handle* handle, const char* what) {
  return need(handle, what).object;
}

/// Puts a new object into a handle, which is null if that fails.
template <class Handle, class Make>
yuvgpu_status create(Handle** out, Make make) noexcept {
  return guarded([&] {
    need(out, "the place for the result") = nullptr;
    *out = std::make_unique<Handle>(Handle{make()}).release();
  });
}

/// A caller's struct, from this release or another. Members that it lacks are zero, as all are if it is null.
/// A new member must start beyond the old sizeof, as an old caller's trailing padding holds anything.
template <class Struct>
Struct read(const Struct* given, const char* what) {
  Struct copy{};
  if (given == nullptr) return copy;
  if (given->struct_size < sizeof(std::size_t))
    refuse("`{}` has a struct_size of {}; set it to the struct's sizeof", what, given->struct_size);
  std::memcpy(&copy, given, std::min(given->struct_size, sizeof copy));
  return copy;
}

inline Size size_of(yuvgpu_size size) { return {size.width, size.height}; }
Format format_of(yuvgpu_format format);
FrameLayout layout_of(const yuvgpu_frame* frame);
Frame frame_of(const yuvgpu_frame* frame);
DmabufFrame frame_of(const yuvgpu_dmabuf_frame* frame);
Options options_of(const yuvgpu_options* options);
ImportOptions import_options_of(std::int32_t modes);
PlanesOptions planes_options_of(std::int32_t flags);

inline yuvgpu_import_status status_of(const ImportStatus& status, bool takes, bool gives, std::uint64_t copied) {
  return {1 << static_cast<int>(status.mode), status.reason.c_str(), takes ? 1 : 0, gives ? 1 : 0, copied};
}

template <class Handle>
yuvgpu_status import_status(const Handle* handle, yuvgpu_import_status* status) noexcept {
  return guarded([&] {
    const auto& planes = object(handle, "planes");
    need(status, "status") =
        status_of(planes.import_status(), planes.takes_fences(), planes.gives_fences(), planes.bytes_copied());
  });
}

template <class Handle>
yuvgpu_status export_fence(Handle* planes, int* fence) noexcept {
  return guarded([&] {
    int& out = need(fence, "fence");
    out = object(planes, "planes").export_fence().release();
  });
}

}  // namespace yuvgpu::capi
