#include "gl/device.hpp"

#include <yuvgpu/gl/headless.hpp>
#include <yuvgpu/names.hpp>

#include "gl/displays.hpp"
#include "headless/device_choice.hpp"

namespace yuvgpu::gl {
namespace {

using Handler = std::function<void(std::string_view)>;

void GLAPIENTRY relay(GLenum /*source*/, GLenum type, GLuint /*id*/, GLenum severity, GLsizei /*length*/,
                      const GLchar* message, const void* handler) {
  if (severity != GL_DEBUG_SEVERITY_NOTIFICATION && type != GL_DEBUG_TYPE_PERFORMANCE)
    (*static_cast<const Handler*>(handler))(message);
}

/// Null if the driver has no such context. Versions are as epoxy gives them, and from 3.2 the profile is core.
EGLContext try_context(EGLDisplay display, bool es, int version, bool debug) {
  const EGLint es_bit = version >= 30 ? EGL_OPENGL_ES3_BIT : EGL_OPENGL_ES2_BIT;
  const std::array<EGLint, 5> wanted{EGL_SURFACE_TYPE, 0, EGL_RENDERABLE_TYPE, es ? es_bit : EGL_OPENGL_BIT, EGL_NONE};
  EGLConfig config = EGL_NO_CONFIG_KHR;
  EGLint count = 0;
  eglChooseConfig(display, wanted.data(), &config, 1, &count);
  const std::array<EGLint, 7> attributes{EGL_CONTEXT_MAJOR_VERSION,
                                         version / 10,
                                         EGL_CONTEXT_MINOR_VERSION,
                                         version % 10,
                                         debug ? EGL_CONTEXT_FLAGS_KHR : EGL_NONE,
                                         EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR,
                                         EGL_NONE};
  return eglCreateContext(display, config, EGL_NO_CONTEXT, attributes.data());
}

/// Some drivers give exactly the version that is asked for, so the newest that we can use comes first. The oldest is
/// there so that Context can say what it lacks.
EGLContext create_context(EGLDisplay display, EGLenum api, bool debug) {
  const bool es = api == EGL_OPENGL_ES_API;
  if (eglInitialize(display, nullptr, nullptr) != EGL_TRUE)
    fail(ErrorCode::unavailable, "EGL cannot start it ({})", enum_text(eglGetError()));
  const EGLenum previous = eglQueryAPI();
  EGLContext context = EGL_NO_CONTEXT;
  for (const int version : es ? std::vector{31, 30, 20} : std::vector{43, 40, 33, 30, 20}) {
    if (context == EGL_NO_CONTEXT && eglBindAPI(api) == EGL_TRUE) context = try_context(display, es, version, debug);
  }
  const EGLint error = eglGetError();
  eglBindAPI(previous);
  if (context == EGL_NO_CONTEXT)
    fail(ErrorCode::unavailable, "it offers no {} context ({})", es ? "OpenGL ES" : "OpenGL", enum_text(error));
  return context;
}

/// EGL tells little about a device until it has a context, so each is opened. An unusable one is null.
struct Survey {
  std::vector<std::unique_ptr<Device>> devices;
  std::vector<DeviceInfo> infos;

  Survey(Backend backend, const Handler& on_message) {
    if (backend != Backend::gl && backend != Backend::gles) refuse("{} is no GL backend", name(backend));
    for (EGLDisplay display : displays()) {
      const auto index = static_cast<int>(infos.size());
      try {
        infos.push_back(devices.emplace_back(std::make_unique<Device>(display, backend, index, on_message))->info());
      } catch (const Error& error) {
        devices.emplace_back();
        infos.push_back({.backend = backend, .index = index, .name = "EGL device", .problem = error.what()});
      }
    }
  }
};

}  // namespace

Device::Device(EGLDisplay display, Backend backend, int index, Handler on_message)
    : on_message_(std::move(on_message)),
      api_(backend == Backend::gles ? EGL_OPENGL_ES_API : EGL_OPENGL_API),
      context_(create_context(display, api_, on_message_ != nullptr), Destroy{display}) {
  const Current current(*this);
  current.check();
  const Context context;
  info_ = {.backend = backend,
           .index = index,
           .name = get_string(GL_RENDERER),
           .driver = (context.es ? "" : "OpenGL ") + get_string(GL_VERSION),
           .software = context.software,
           .max_texture_side = context.max_texture_side,
           .imports_images = context.missing_for_images.empty(),
           .has_compute = context.has_compute};
  if (!on_message_) return;
  if (!context.has_labels && !epoxy_has_gl_extension("GL_KHR_debug"))
    fail(ErrorCode::unavailable, "it lacks GL_KHR_debug");
  glEnable(GL_DEBUG_OUTPUT);
  glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
  glDebugMessageCallback(relay, &on_message_);
}

Device::Current::Current(const Device& device) noexcept : own_display_(device.context_.get_deleter().display) {
  eglBindAPI(device.api_);
  if (eglMakeCurrent(own_display_, EGL_NO_SURFACE, EGL_NO_SURFACE, device.context_.get()) != EGL_TRUE)
    error_ = eglGetError();
}

Device::Current::~Current() {
  eglBindAPI(api_);
  if (error_ == EGL_SUCCESS)
    eglMakeCurrent(context_ != EGL_NO_CONTEXT ? display_ : own_display_, draw_, read_, context_);
}

void Device::Current::check() const {
  if (error_ == EGL_CONTEXT_LOST) fail(ErrorCode::device_lost, "the GL context was lost");
  if (error_ != EGL_SUCCESS)
    fail(ErrorCode::unavailable, "cannot make the EGL context current ({}); is a GLX context current?",
         enum_text(error_));
}

std::unique_ptr<Device> open_device(const HeadlessOptions& options) {
  Survey survey(options.backend, options.on_debug_message);
  return std::move(survey.devices[to_size(choose_device(survey.infos, options.device).index)]);
}

std::vector<DeviceInfo> list_devices(Backend backend) { return Survey(backend, nullptr).infos; }

}  // namespace yuvgpu::gl
