#pragma once

#include <epoxy/egl.h>

#include <array>
#include <stdexcept>

namespace yuvgpu::test {

/// A second EGL context, which shares objects with the one that is current when it is made.
class SharedGlContext {
 public:
  SharedGlContext() {
    const std::array<EGLint, 5> attributes{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION,
                                           api_ == EGL_OPENGL_API ? 3 : 0, EGL_NONE};
    context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, eglGetCurrentContext(), attributes.data());
    if (context_ == EGL_NO_CONTEXT) throw std::runtime_error("EGL makes no shared context");
  }
  SharedGlContext(const SharedGlContext&) = delete;
  SharedGlContext& operator=(const SharedGlContext&) = delete;
  ~SharedGlContext() { eglDestroyContext(display_, context_); }

  /// Calls work() with this context current on the calling thread, and then puts back whichever was.
  template <class Work>
  void run(Work work) const {
    eglBindAPI(api_);
    EGLContext before = eglGetCurrentContext();
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_);
    work();
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, before);
  }

 private:
  EGLenum api_ = eglQueryAPI();
  EGLDisplay display_ = eglGetCurrentDisplay();
  EGLContext context_ = EGL_NO_CONTEXT;
};

}  // namespace yuvgpu::test
