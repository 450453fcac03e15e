// Takes imported planes from their producer for one frame, and gives them back.
#include "base/access.hpp"
#include "gl/planes.hpp"

namespace yuvgpu::gl {
namespace {

PlanesState& imported(const Planes& planes, const char* call) {
  PlanesState& state = detail::Access::state(planes);
  state.require(picture::Origin::imported, call);
  return state;
}

}  // namespace

const ImportStatus& Planes::import_status() const { return imported(*this, "import_status").import; }
bool Planes::gives_fences() const { return imported(*this, "gives_fences").context->imports.has_fences(); }

bool Planes::takes_fences() const {
  const PlanesState& state = imported(*this, "takes_fences");
  return state.context->imports.has_fences() && !state.mapped;
}

void Planes::acquire(int fence) {
  PlanesState& state = imported(*this, "acquire");
  const Context& context = *state.context;
  context.check_current();
  if (fence >= 0 && takes_fences()) {
    context.imports.wait_for(fence);
  } else {
    picture::require_signalled(
        fence, state.mapped ? "the frame has to be copied" : "the driver lacks EGL_ANDROID_native_fence_sync");
  }
  if (state.mapped) state.mapped->read([&](const Frame& frame) { state.upload(frame); });
  state.refresh();
  state.ready = true;
}

void take_frame(const picture::Arrival& arrival) {
  auto& planes = arrival.planes<PlanesState>();
  if (const Frame* pixels = arrival.pixels()) return planes.upload(*pixels);
  const os::GlImports& imports = planes.context->imports;
  const int fence = arrival.fence_for_gpu(imports.has_fences());
  if (fence >= 0) imports.wait_for(fence);
  planes.refresh();
}

void Planes::release() {
  PlanesState& state = imported(*this, "release");
  state.require_ready();
  state.ready = false;
}

UniqueFd Planes::export_fence() {
  const Context& context = *imported(*this, "export_fence").context;
  context.check_current();
  return context.imports.export_fence();
}

}  // namespace yuvgpu::gl
