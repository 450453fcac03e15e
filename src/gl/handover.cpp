// Takes imported planes from their producer for one frame, and gives them back.
#include "base/access.hpp"
#include "gl/planes.hpp"

namespace yuvgpu::gl {
namespace {

PlanesState& imported(const Planes& planes, const char* call) {
  PlanesState& state = detail::Access::state(planes);
  state.require(plan::Origin::imported, call);
  return state;
}

/// With an fd, a fence that waits for it and takes it over. Without, a fence after the commands so far.
auto native_fence(const Context& context, UniqueFd fd) {
  const std::array<EGLint, 3> attributes{EGL_SYNC_NATIVE_FENCE_FD_ANDROID, fd.get(), EGL_NONE};
  const auto destroy = [display = context.display](EGLSyncKHR sync) { eglDestroySyncKHR(display, sync); };
  std::unique_ptr<void, decltype(destroy)> sync(
      eglCreateSyncKHR(context.display, EGL_SYNC_NATIVE_FENCE_ANDROID, attributes.data()), destroy);
  if (!sync) fail(ErrorCode::device_failure, "EGL makes no native fence ({})", enum_text(eglGetError()));
  fd.release();
  return sync;
}

}  // namespace

const ImportStatus& Planes::import_status() const { return imported(*this, "import_status").import; }
bool Planes::gives_fences() const { return imported(*this, "gives_fences").context->has_fences; }

bool Planes::takes_fences() const {
  const PlanesState& state = imported(*this, "takes_fences");
  return state.context->has_fences && !state.mapped;
}

void Planes::acquire(int fence) {
  PlanesState& state = imported(*this, "acquire");
  const Context& context = *state.context;
  context.check_current();
  if (fence >= 0 && takes_fences()) {
    if (eglWaitSyncKHR(context.display, native_fence(context, UniqueFd::duplicate(fence)).get(), 0) != EGL_TRUE) {
      fail(ErrorCode::device_failure, "EGL cannot wait for the fence ({})", enum_text(eglGetError()));
    }
  } else {
    plan::require_signalled(
        fence, state.mapped ? "the frame has to be copied" : "the driver lacks EGL_ANDROID_native_fence_sync");
  }
  if (state.mapped) state.mapped->read([&](const Frame& frame) { state.upload(frame); });
  state.ready = true;
}

void Planes::release() {
  PlanesState& state = imported(*this, "release");
  state.require_ready();
  state.ready = false;
}

UniqueFd Planes::export_fence() {
  const Context& context = *imported(*this, "export_fence").context;
  context.check_current();
  if (!context.has_fences)
    fail(ErrorCode::unsupported, "no fence can be given: the driver lacks EGL_ANDROID_native_fence_sync");
  const auto sync = native_fence(context, UniqueFd());
  glFlush();
  UniqueFd fd(eglDupNativeFenceFDANDROID(context.display, sync.get()));
  if (!fd) fail(ErrorCode::device_failure, "EGL cannot export the fence ({})", enum_text(eglGetError()));
  return fd;
}

}  // namespace yuvgpu::gl
