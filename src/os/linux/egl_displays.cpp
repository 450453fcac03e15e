#include <epoxy/egl.h>
#include <fcntl.h>

#include <yuvgpu/unique_fd.hpp>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "os/gl_context.hpp"
#include "os/library.hpp"

namespace yuvgpu::os {
namespace {

bool has_client_extension(const char* name) { return epoxy_has_egl_extension(EGL_NO_DISPLAY, name); }

std::vector<EGLDeviceEXT> egl_devices() {
  if (!has_client_extension("EGL_EXT_platform_device") || !has_client_extension("EGL_EXT_device_enumeration"))
    return {};
  std::vector<EGLDeviceEXT> devices(32);
  EGLint count = 0;
  eglQueryDevicesEXT(static_cast<EGLint>(devices.size()), devices.data(), &count);
  devices.resize(to_size(count));
  return devices;
}

bool is_software_device(EGLDeviceEXT device) {
  const char* extensions = eglQueryDeviceStringEXT(device, EGL_EXTENSIONS);
  return extensions != nullptr && contains_any_case(extensions, "EGL_MESA_device_software");
}

/// Their fds and GBM devices stay open for good, as the displays do.
std::vector<EGLDisplay> open_render_nodes() {
  constexpr int first_node = 128;
  constexpr int node_count = 16;
  std::vector<EGLDisplay> found;
  if (!has_client_extension("EGL_KHR_platform_gbm") && !has_client_extension("EGL_MESA_platform_gbm")) return found;
  for (int number = first_node; number < first_node + node_count; ++number) {
    UniqueFd node(::open(fmt::format("/dev/dri/renderD{}", number).c_str(), O_RDWR | O_CLOEXEC));
    if (!node) continue;
    const auto create_device =
        reinterpret_cast<void* (*)(int)>(load_function("libgbm.so.1", "gbm_create_device", Loading::globally));
    void* device = create_device != nullptr ? create_device(node.get()) : nullptr;
    if (device == nullptr) continue;
    node.release();
    found.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_GBM_KHR, device, nullptr));
  }
  return found;
}

}  // namespace

const std::vector<EGLDisplay>& gbm_displays() {
  static const std::vector<EGLDisplay> found = open_render_nodes();
  return found;
}

std::vector<EGLDisplay> gl_displays() {
  if (!epoxy_has_egl()) fail(ErrorCode::unavailable, "EGL, libEGL.so.1, is not installed");
  const std::vector<EGLDeviceEXT> devices = egl_devices();
  std::vector<EGLDisplay> found;
  found.reserve(devices.size());
  for (EGLDeviceEXT device : devices)
    found.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, nullptr));
  if (std::all_of(devices.begin(), devices.end(), is_software_device)) {
    found.insert(found.end(), gbm_displays().begin(), gbm_displays().end());
  }
  if (found.empty() && has_client_extension("EGL_MESA_platform_surfaceless")) {
    found.push_back(eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr));
  }
  if (found.empty()) fail(ErrorCode::unavailable, "no EGL driver that works without a display is installed");
  return found;
}

bool gl_may_have_gpu() {
  if (!epoxy_has_egl()) return false;
  const std::vector<EGLDeviceEXT> devices = egl_devices();
  return devices.empty() || !std::all_of(devices.begin(), devices.end(), is_software_device) || !gbm_displays().empty();
}

}  // namespace yuvgpu::os
