#include <array>

#include "base/fail.hpp"
#include "os/gl_context.hpp"
#include "os/linux/egl.hpp"

namespace yuvgpu::os {
namespace {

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
    fail(ErrorCode::unavailable, "EGL cannot start it ({})", egl_error_text());
  const EGLenum previous = eglQueryAPI();
  EGLContext context = EGL_NO_CONTEXT;
  for (const int version : es ? std::vector{31, 30, 20} : std::vector{43, 40, 33, 30, 20}) {
    if (context == EGL_NO_CONTEXT && eglBindAPI(api) == EGL_TRUE) context = try_context(display, es, version, debug);
  }
  const EGLint error = eglGetError();
  eglBindAPI(previous);
  if (context == EGL_NO_CONTEXT)
    fail(ErrorCode::unavailable, "it offers no {} context ({})", es ? "OpenGL ES" : "OpenGL", egl_error_text(error));
  return context;
}

}  // namespace

GlContext::GlContext(void* display, const GlContextOptions& options)
    : display_(display),
      api_(options.es ? EGL_OPENGL_ES_API : EGL_OPENGL_API),
      handle_(create_context(display, api_, options.debug)) {}

// Vivante's own driver is reported to deadlock in a context that is made after another has been destroyed.
GlContext::~GlContext() {
  const char* vendor = eglQueryString(display_, EGL_VENDOR);
  const bool must_be_kept = vendor != nullptr && std::string_view(vendor).starts_with("Vivante");
  if (!must_be_kept) eglDestroyContext(display_, handle_);
}

GlContext::Current::Current(const GlContext& context) noexcept
    : api_(eglQueryAPI()),
      draw_(eglGetCurrentSurface(EGL_DRAW)),
      read_(eglGetCurrentSurface(EGL_READ)),
      display_(eglGetCurrentDisplay()),
      context_(eglGetCurrentContext()),
      error_(EGL_SUCCESS) {
  // Even making no context current takes a display.
  if (context_ == EGL_NO_CONTEXT) display_ = context.display_;
  eglBindAPI(context.api_);
  if (eglMakeCurrent(context.display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context.handle_) != EGL_TRUE)
    error_ = eglGetError();
}

GlContext::Current::~Current() {
  eglBindAPI(api_);
  if (error_ == EGL_SUCCESS) eglMakeCurrent(display_, draw_, read_, context_);
}

void GlContext::Current::check() const {
  if (error_ == EGL_CONTEXT_LOST) fail(ErrorCode::device_lost, "the GL context was lost");
  if (error_ == EGL_SUCCESS) return;
  fail(ErrorCode::unavailable, "cannot make the EGL context current ({}); is a GLX context current?",
       egl_error_text(error_));
}

}  // namespace yuvgpu::os
