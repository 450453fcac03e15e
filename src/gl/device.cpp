#include "gl/device.hpp"

#include <yuvgpu/gl/headless.hpp>
#include <yuvgpu/names.hpp>

#include "headless/device_choice.hpp"

namespace yuvgpu::gl {
namespace {

using Handler = std::function<void(std::string_view)>;

void GLAPIENTRY relay(GLenum /*source*/, GLenum type, GLuint /*id*/, GLenum severity, GLsizei /*length*/,
                      const GLchar* message, const void* handler) {
  if (severity != GL_DEBUG_SEVERITY_NOTIFICATION && type != GL_DEBUG_TYPE_PERFORMANCE)
    (*static_cast<const Handler*>(handler))(message);
}

/// Little is known of a device until it has a context, so each is opened. An unusable one is null.
struct Survey {
  std::vector<std::unique_ptr<Device>> devices;
  std::vector<DeviceInfo> infos;

  Survey(Backend backend, const Handler& on_message) {
    if (backend != Backend::gl && backend != Backend::gles) refuse("{} is no GL backend", name(backend));
    if (backend == Backend::gles && !os::has_egl())
      fail(ErrorCode::unavailable, "OpenGL ES is unsupported on this system; use gl");
    for (void* display : os::gl_displays()) {
      const auto index = static_cast<int>(infos.size());
      try {
        infos.push_back(devices.emplace_back(std::make_unique<Device>(display, backend, index, on_message))->info());
      } catch (const Error& error) {
        devices.emplace_back();
        infos.push_back({.backend = backend,
                         .index = index,
                         .name = os::has_egl() ? "EGL device" : "WGL device",
                         .problem = error.what()});
      }
    }
  }
};

}  // namespace

Device::Device(void* display, Backend backend, int index, Handler on_message)
    : on_message_(std::move(on_message)),
      context_(display, {.es = backend == Backend::gles, .debug = on_message_ != nullptr}) {
  const Current current(*this);
  current.check();
  const Context context;
  info_ = {.backend = backend,
           .index = index,
           .name = get_string(GL_RENDERER),
           .driver = (context.es ? "" : "OpenGL ") + get_string(GL_VERSION),
           .software = context.software,
           .max_texture_side = context.max_texture_side,
           .imports_images = context.imports.missing().empty(),
           .has_compute = context.has_compute};
  if (!on_message_) return;
  if (!context.has_labels && !epoxy_has_gl_extension("GL_KHR_debug"))
    fail(ErrorCode::unavailable, "it lacks GL_KHR_debug");
  glEnable(GL_DEBUG_OUTPUT);
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
  glDebugMessageCallback(relay, &on_message_);
}

std::unique_ptr<Device> open_device(const HeadlessOptions& options) {
  Survey survey(options.backend, options.on_debug_message);
  return std::move(survey.devices[to_size(choose_device(survey.infos, options.device).index)]);
}

std::vector<DeviceInfo> list_devices(Backend backend) { return Survey(backend, nullptr).infos; }

}  // namespace yuvgpu::gl
