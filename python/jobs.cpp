#include "jobs.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/fail.hpp"
#include "colour/display.hpp"
#include "colour/fields.hpp"
#include "io/field_order_check.hpp"
#include "settings/display.hpp"
#include "settings/settings.hpp"

namespace yuvgpu::python {
namespace {

HeldFrame frame_to_show(const HeldFrame& held, const Given& given) {
  return held.described(settings::Overrides(given).for_showing(held.frame.description()));
}

std::optional<std::string> doubt_field_order(io::FieldOrderCheck& check, const Rendering& job) {
  const Frame frame = job.source.frame.frame();
  return check.add(frame, detail::shown_options(frame.description(), job.display));
}

std::optional<std::vector<Region>> regions_of(const std::optional<Boxes>& boxes) {
  if (!boxes) return std::nullopt;
  std::vector<Region> regions(boxes->shape(0));
  for (std::size_t item = 0; item < regions.size(); ++item) {
    const std::span<const double, 4> box(boxes->data() + 4 * item, 4);
    const bool is_finite = std::ranges::all_of(box, [](double corner) { return std::isfinite(corner); });
    if (!is_finite) refuse("box {} is ({}), which is not finite", item, fmt::join(box, ", "));
    regions[item] = {box[0], box[1], box[2] - box[0], box[3] - box[1]};
    if (regions[item].width <= 0 || regions[item].height <= 0)
      refuse("box {} is ({}), which has no area; a box is x0, y0, x1 and y1", item, fmt::join(box, ", "));
  }
  return regions;
}

/// For each item: the corners of its region in the picture, and then those of its place in the tensor.
void write_corners(const TensorJob& job,
                   const nb::ndarray<double, nb::shape<-1, 8>, nb::c_contig, nb::device::cpu>& out) {
  const std::vector<TensorMapping> mappings = job.settings.mappings(job.info);
  if (out.shape(0) != mappings.size()) refuse("there are {} rows for {} items", out.shape(0), mappings.size());
  double* next = out.data();
  const auto append = [&](const auto& part) {
    for (const auto corner : {part.x, part.y, part.x + part.width, part.y + part.height}) *next++ = corner;
  };
  for (const TensorMapping& mapping : mappings) {
    append(mapping.region);
    append(mapping.place);
  }
}

}  // namespace

Conversion::Conversion(HeldFrame frame, const Given& given)
    : source(std::move(frame)),
      options(settings::Settings(given).options(source.frame.description())),
      format(given.value(option::to)),
      size(output_size(options, source.size())) {}

Rendering::Rendering(const HeldFrame& frame, const Given& given)
    : source(frame_to_show(frame, given)),
      display(settings::display_of(given)),
      format(given.value(option::to)),
      viewport(given.get(option::scale)),
      size(viewport ? *viewport : detail::natural_size(source.size(), source.frame.description(), display)) {}

TensorJob::TensorJob(const HeldFrame& frame, const Given& given, const std::optional<Boxes>& boxes)
    : settings(given, regions_of(boxes)),
      source(frame.described(settings.described(frame.frame.description()))),
      info(source.frame, settings.options()) {}

void bind_jobs(nb::module_& module) {
  nb::class_<Conversion>(module, "Conversion")
      .def(nb::init<HeldFrame, const Given&>())
      .def_prop_ro("size", [](const Conversion& job) { return pair_of(job.size); })
      .def_prop_ro("format", [](const Conversion& job) { return name(job.format); })
      .def_prop_ro("needs_history", [](const Conversion& job) { return earlier_frames_wanted(job.options) > 0; })
      .def_prop_ro("has_two_fields", [](const Conversion& job) {
        return job.options.deinterlace != Deinterlace::off && !job.options.single_field;
      });

  nb::class_<Rendering>(module, "Rendering")
      .def(nb::init<const HeldFrame&, const Given&>())
      .def_prop_ro("size", [](const Rendering& job) { return pair_of(job.size); })
      .def_prop_ro("format", [](const Rendering& job) { return name(job.format); });

  module.attr("max_tensor_bytes") = max_tensor_bytes;
  nb::class_<TensorJob>(module, "TensorJob")
      .def(nb::init<const HeldFrame&, const Given&, const std::optional<Boxes>&>(), nb::arg(), nb::arg(),
           nb::arg().none())
      .def_prop_ro("shape", [](const TensorJob& job) { return job.info.shape(); })
      .def_prop_ro("bytes", [](const TensorJob& job) { return job.info.bytes(); })
      .def_prop_ro("dtype", [](const TensorJob& job) { return name(job.settings.options().dtype); })
      .def_prop_ro("picture_size", [](const TensorJob& job) { return pair_of(job.info.picture()); })
      .def_prop_ro("needs_history",
                   [](const TensorJob& job) { return job.settings.options().deinterlace == Deinterlace::adaptive; })
      .def("doubt", [](const TensorJob& job, const Given& given) { return job.settings.doubt(given); })
      .def("write_corners", write_corners);

  nb::class_<io::FieldOrderCheck>(module, "FieldOrderCheck")
      .def("__init__",
           [](io::FieldOrderCheck* place) { new (place) io::FieldOrderCheck(options::Spelling::keywords()); })
      .def("add", doubt_field_order, Unlocked());
}

}  // namespace yuvgpu::python
