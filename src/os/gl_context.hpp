#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <vector>

// GL contexts, as the window system knows them. On Linux that is EGL or GLX, and a display is an EGLDisplay.
// On Windows it is WGL, and the one display is the device context of a hidden window.
namespace yuvgpu::os {

/// Whether contexts may come from EGL. libepoxy can use OpenGL ES only if so. Exported for the viewer.
YUVGPU_API bool has_egl() noexcept;

/// The calling thread's context. Null if there is none.
void* current_gl_context() noexcept;

/// The display of that context, if it is one into which DMA-BUFs may be imported. Null under GLX.
void* current_gl_display() noexcept;

/// One for each GPU that works without a window. They are never terminated: EGL shares a display with the whole
/// process and counts no users. Throws ErrorCode::unavailable if there is none.
std::vector<void*> gl_displays();

/// Only on Linux: one for each render node, through GBM. Arm's own EGL has no other way without a window system.
const std::vector<void*>& gbm_displays();

/// False if GL has only software drivers, or nothing. Exported for `auto`, and no part of the API.
YUVGPU_API bool gl_may_have_gpu();

struct GlContextOptions {
  bool es = false;
  bool debug = false;
};

/// A context of our own, with no surface.
class GlContext {
 public:
  GlContext(void* display, const GlContextOptions& options);
  GlContext(const GlContext&) = delete;
  GlContext& operator=(const GlContext&) = delete;
  ~GlContext();

  /// Makes the context current, and at the end puts back whichever was.
  class Current {
   public:
    explicit Current(const GlContext& context) noexcept;
    Current(const Current&) = delete;
    Current& operator=(const Current&) = delete;
    ~Current();

    /// Throws if it could not be made current.
    void check() const;

   private:
    // What was current before. The first three are only for EGL.
    unsigned api_ = 0;
    void* draw_ = nullptr;
    void* read_ = nullptr;
    void* display_;
    void* context_;
    int error_ = 0;
  };

 private:
  void* display_;
  unsigned api_ = 0;  ///< Only for EGL.
  void* handle_;
};

}  // namespace yuvgpu::os
