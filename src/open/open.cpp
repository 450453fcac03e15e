// The one place that knows every backend.
#include <yuvgpu/yuvgpu.hpp>

#include "core/fail.hpp"
#include "core/text.hpp"

#if YUVGPU_HAS_VULKAN
#include <yuvgpu/vulkan/headless.hpp>
#endif
#if YUVGPU_HAS_GL
#include <yuvgpu/gl/headless.hpp>
#endif

namespace yuvgpu {
namespace {

Headless open_named(const HeadlessOptions& options) {
#if YUVGPU_HAS_VULKAN
  if (options.backend == Backend::vulkan) return vulkan::open_headless(options);
#endif
#if YUVGPU_HAS_GL
  if (options.backend == Backend::gl || options.backend == Backend::gles) return gl::open_headless(options);
#endif
  if (options.backend == Backend::cpu) return open_reference(options);
  fail(ErrorCode::unavailable, "it was left out of this build");
}

std::vector<DeviceInfo> list_named(Backend backend) {
#if YUVGPU_HAS_VULKAN
  if (backend == Backend::vulkan) return vulkan::list_devices();
#endif
#if YUVGPU_HAS_GL
  if (backend == Backend::gl || backend == Backend::gles) return gl::list_devices(backend);
#endif
  return {open_named({.backend = backend}).device()};
}

std::span<const Backend> named_backends() { return all<Backend>().subspan(1); }

}  // namespace

Headless open_headless(const HeadlessOptions& options) {
  const std::string_view asked = name(options.backend);
  std::string reasons;
  HeadlessOptions named = options;
  for (const Backend backend : named_backends()) {
    if (options.backend != Backend::automatic && options.backend != backend) continue;
    try {
      named.backend = backend;
      return open_named(named);
    } catch (const Error& error) {
      if (options.backend == backend)
        fail(ErrorCode::unavailable, "the {} backend is unusable: {}", asked, error.what());
      append_item(reasons, fmt::format("{}: {}", name(backend), error.what()), "\n  ");
    }
  }
  fail(ErrorCode::unavailable, "no backend is usable:\n  {}", reasons);
}

std::vector<DeviceInfo> list_devices() {
  std::vector<DeviceInfo> devices;
  for (const Backend backend : named_backends()) {
    try {
      const auto found = list_named(backend);
      if (found.empty()) fail(ErrorCode::unavailable, "the driver lists no device");
      devices.insert(devices.end(), found.begin(), found.end());
    } catch (const Error& error) {
      devices.push_back({.backend = backend, .problem = error.what()});
    }
  }
  return devices;
}

}  // namespace yuvgpu
