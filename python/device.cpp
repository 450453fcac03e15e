#include "settings/device.hpp"

#include <yuvgpu/yuvgpu.hpp>

#include "bindings.hpp"
#include "format/copy_rgb.hpp"
#include "jobs.hpp"
#include "owned_by_process.hpp"
#include "settings/input.hpp"
#include "settings/settings.hpp"

namespace yuvgpu::python {
namespace {

using Device = OwnedByProcess<Headless>;

void open_device(Device* place, const Given& given) {
  new (place) Device(std::in_place, open_headless(settings::headless_options(given)));
}

void convert(Device& device, const Conversion& job, bool second_field, const OutBytes& out, std::size_t stride) {
  Options options = job.options;
  options.second_field = second_field;
  device->convert_into(job.source.frame, {job.format, job.size, writable(out), stride}, options);
}

void render(Device& device, const Rendering& job, const OutBytes& out, std::size_t stride) {
  const AnyFrame& frame = job.source.frame;
  const RgbImage picture = job.viewport ? device->render(frame, job.display, *job.viewport, job.format)
                                        : device->render(frame, job.display, job.format);
  copy_rows(picture, {picture.format(), picture.size(), writable(out), stride});
}

void tensor(Device& device, const TensorJob& job, const OutBytes& out) {
  device->tensor_into(job.source.frame, writable(out), job.settings.options());
}

void to_yuv(Device& device, const InBytes& rgb, const std::string& rgb_format, Pair size, std::size_t stride,
            const Given& given, const OutBytes& out) {
  const std::string format = given.text(option::format);
  const FrameLayout layout(parse_format(format), given.get(option::size).value_or(size_of(size)),
                           settings::padding_of(given));
  const Options options = settings::Settings(given).options(io::with_range(implied_range(format)));
  device->to_yuv(view_of(rgb, rgb_format, size, stride), MutableFrame(layout, writable(out)), options);
}

nb::dict entry_for(const DeviceInfo& device) {
  nb::dict entry;
  entry["backend"] = name(device.backend);
  entry["index"] = device.index;
  entry["name"] = device.name;
  entry["driver"] = device.driver;
  entry["software"] = device.software;
  entry["problem"] = device.problem;
  return entry;
}

}  // namespace

void bind_device(nb::module_& module) {
  nb::class_<Device>(module, "Device")
      .def("__init__", open_device, Unlocked())
      .def("info", [](const Device& device) { return entry_for(device->device()); })
      .def("forget_history", [](Device& device) { device->forget_history(); })
      .def("convert", convert, Unlocked())
      .def("render", render, Unlocked())
      .def("tensor", tensor, Unlocked())
      .def("to_yuv", to_yuv, Unlocked());

  module.def("devices", [] {
    nb::list all;
    for (const DeviceInfo& device : list_devices()) all.append(entry_for(device));
    return all;
  });
}

}  // namespace yuvgpu::python
