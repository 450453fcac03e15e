// This calls WGL itself. libepoxy's versions of these functions work only where libepoxy is a DLL.
#include <array>

#include "base/fail.hpp"
#include "os/gl_context.hpp"
#include "os/windows/win32.hpp"

namespace yuvgpu::os {
namespace {

// From WGL_ARB_create_context, for which Windows has no header.
using CreateContext = HGLRC(WINAPI*)(HDC device, HGLRC shared, const int* attributes);
constexpr int context_major_version = 0x2091;
constexpr int context_minor_version = 0x2092;
constexpr int context_flags = 0x2094;
constexpr int context_debug_bit = 1;

/// Some drivers give exactly the version that is asked for, so the newest that we can use comes first. Null if the
/// driver has none of them. A context must be current.
HGLRC create_newer_context(HDC device, bool debug) {
  const auto create =
      reinterpret_cast<CreateContext>(reinterpret_cast<void*>(::wglGetProcAddress("wglCreateContextAttribsARB")));
  if (create == nullptr) return nullptr;
  for (const int version : {43, 40, 33, 30}) {
    const std::array attributes{context_major_version,
                                version / 10,
                                context_minor_version,
                                version % 10,
                                context_flags,
                                debug ? context_debug_bit : 0,
                                0};
    if (HGLRC context = create(device, nullptr, attributes.data())) return context;
  }
  return nullptr;
}

}  // namespace

bool has_egl() noexcept { return false; }
void* current_gl_context() noexcept { return ::wglGetCurrentContext(); }
void* current_gl_display() noexcept { return nullptr; }

// Only a plain context can ask for a newer one. If there is none, the plain one stays, so that Context can say what it
// lacks.
GlContext::GlContext(void* display, const GlContextOptions& options)
    : display_(display), handle_(::wglCreateContext(static_cast<HDC>(display))) {
  if (handle_ == nullptr) fail(ErrorCode::unavailable, "it offers no OpenGL context ({})", last_error().message());
  HGLRC newer = nullptr;
  {
    const Current plain(*this);
    if (current_gl_context() == handle_) newer = create_newer_context(static_cast<HDC>(display), options.debug);
  }
  if (newer == nullptr) return;
  ::wglDeleteContext(static_cast<HGLRC>(handle_));
  handle_ = newer;
}

GlContext::~GlContext() { ::wglDeleteContext(static_cast<HGLRC>(handle_)); }

GlContext::Current::Current(const GlContext& context) noexcept
    : display_(::wglGetCurrentDC()), context_(::wglGetCurrentContext()) {
  if (::wglMakeCurrent(static_cast<HDC>(context.display_), static_cast<HGLRC>(context.handle_)) != FALSE) return;
  // Drivers do not always leave a reason.
  const DWORD error = ::GetLastError();
  error_ = static_cast<int>(error != 0 ? error : ERROR_GEN_FAILURE);
}

// After a failure too, since WGL then leaves no context current.
GlContext::Current::~Current() { ::wglMakeCurrent(static_cast<HDC>(display_), static_cast<HGLRC>(context_)); }

void GlContext::Current::check() const {
  if (error_ != 0)
    fail(ErrorCode::unavailable, "cannot make the WGL context current ({})", std::system_category().message(error_));
}

}  // namespace yuvgpu::os
