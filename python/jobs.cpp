#include "jobs.hpp"

#include <fmt/format.h>

#include <yuvgpu/check/diagnose.hpp>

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

/// Empty if the picture agrees with the reference.
std::string mismatch(const Conversion& job, const InBytes& rgb, const std::string& format, Pair size,
                     std::size_t stride, double tolerance) {
  const check::Diagnosis diagnosis =
      check::diagnose(job.source.frame.frame(), view_of(rgb, format, size, stride), job.options, tolerance);
  if (diagnosis.verdict == check::Verdict::agrees) return "";
  const check::Comparison& found = diagnosis.comparison;
  return fmt::format("{} pixels are more than {:g} codes from the reference; {}. {}", found.bad_pixels, tolerance,
                     check::describe(found.worst), diagnosis.explanation);
}

std::optional<std::string> doubt_field_order(io::FieldOrderCheck& check, const Rendering& job) {
  const Frame frame = job.source.frame.frame();
  return check.add(frame, detail::shown_options(frame.description(), job.display));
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

void bind_jobs(nb::module_& module) {
  nb::class_<Conversion>(module, "Conversion")
      .def(nb::init<HeldFrame, const Given&>())
      .def_prop_ro("size", [](const Conversion& job) { return pair_of(job.size); })
      .def_prop_ro("format", [](const Conversion& job) { return name(job.format); })
      .def_prop_ro("needs_history", [](const Conversion& job) { return earlier_frames_wanted(job.options) > 0; })
      .def_prop_ro("has_two_fields",
                   [](const Conversion& job) {
                     return job.options.deinterlace != Deinterlace::off && !job.options.single_field;
                   })
      .def("mismatch", mismatch, Unlocked());

  nb::class_<Rendering>(module, "Rendering")
      .def(nb::init<const HeldFrame&, const Given&>())
      .def_prop_ro("size", [](const Rendering& job) { return pair_of(job.size); })
      .def_prop_ro("format", [](const Rendering& job) { return name(job.format); });

  nb::class_<io::FieldOrderCheck>(module, "FieldOrderCheck")
      .def("__init__",
           [](io::FieldOrderCheck* place) { new (place) io::FieldOrderCheck(options::Spelling::keywords()); })
      .def("add", doubt_field_order, Unlocked());
}

}  // namespace yuvgpu::python
