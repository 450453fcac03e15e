#include "settings/camera.hpp"

#include "bindings.hpp"
#include "held_frame.hpp"
#include "owned_by_process.hpp"

namespace yuvgpu::python {

#if YUVGPU_HAS_V4L2

namespace {

using Camera = OwnedByProcess<v4l2::Camera>;

void open_camera(Camera* place, const std::string& path, const Given& given) {
  new (place) Camera(std::in_place, path, settings::camera_options(given));
}

/// Unless it is copied, the frame holds one of the driver's few buffers. Empty if none came in time.
std::optional<HeldFrame> next_frame(Camera& camera, int milliseconds, bool copies) {
  std::optional<v4l2::CapturedFrame> captured = camera->next(std::chrono::milliseconds(milliseconds));
  if (!captured) return std::nullopt;
  if (copies) return HeldFrame::copy_of(captured->frame().described(captured->description()), 0);
  return HeldFrame{std::move(*captured)};
}

}  // namespace

void bind_camera(nb::module_& module) {
  nb::class_<Camera>(module, "Camera")
      .def("__init__", open_camera, Unlocked())
      .def("mode", [](const Camera& camera) { return settings::describe(camera->mode()); })
      .def("next", next_frame, Unlocked());
}

#else

void bind_camera(nb::module_& /*module*/) {}

#endif

}  // namespace yuvgpu::python
