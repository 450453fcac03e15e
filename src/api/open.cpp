// The one place that knows every backend.
#include <yuvgpu/yuvgpu.hpp>

#include "api/open.hpp"
#include "base/fail.hpp"
#include "headless/device_choice.hpp"

#if YUVGPU_HAS_SIMD
#include <yuvgpu/simd/headless.hpp>
#endif
#if YUVGPU_HAS_VULKAN
#include <yuvgpu/vulkan/headless.hpp>
#endif
#if YUVGPU_HAS_GL
#include <yuvgpu/gl/headless.hpp>

#include "os/gl_context.hpp"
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
#if YUVGPU_HAS_SIMD
  if (options.backend == Backend::simd) return simd::open_headless(options);
#endif
  if (options.backend == Backend::cpu) return open_reference(options);
  if (options.backend == Backend::simd)
    fail(ErrorCode::unavailable,
         "it was left out of this build; build yuvgpu again with Highway installed (libhwy-dev)");
  fail(ErrorCode::unavailable, "it was left out of this build");
}

std::vector<DeviceInfo> list_named(Backend backend) {
#if YUVGPU_HAS_VULKAN
  if (backend == Backend::vulkan) return vulkan::list_devices();
#endif
#if YUVGPU_HAS_GL
  if (backend == Backend::gl || backend == Backend::gles) return gl::list_devices(backend);
#endif
#if YUVGPU_HAS_SIMD
  if (backend == Backend::simd) return simd::list_devices();
#endif
  return {open_named({.backend = backend}).device()};
}

bool may_have_gpu(Backend backend) {
#if YUVGPU_HAS_GL
  if (backend == Backend::gl || backend == Backend::gles) return os::gl_may_have_gpu();
#endif
  return backend == Backend::vulkan;
}

}  // namespace

Headless detail::open_preferring_shaders(const HeadlessOptions& options) {
  if (options.backend != Backend::automatic) return open_headless(options);
  return open_best(backend_order, options, {open_named, may_have_gpu});
}

Headless open_headless(const HeadlessOptions& options) {
  const std::string_view asked = name(options.backend);
  thread_count(options.threads);  // A wrong number is the caller's mistake, and no reason to pass over a backend.
  if (options.backend == Backend::automatic) {
    if (asks_for_driver(options)) return detail::open_preferring_shaders(options);
    constexpr std::array simd_first{Backend::simd, Backend::vulkan, Backend::gl, Backend::gles, Backend::cpu};
    return open_best(simd_first, options, {open_named, may_have_gpu});
  }
  try {
    return open_named(options);
  } catch (const Error& error) {
    fail(ErrorCode::unavailable, "the {} backend is unusable: {}", asked, error.what());
  }
}

std::vector<DeviceInfo> list_devices() {
  std::vector<DeviceInfo> devices;
  for (const Backend backend : backend_order) {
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
