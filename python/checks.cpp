// Comparing someone's pictures with the reference, and the test patterns to make them from.
#include <yuvgpu/check/pattern.hpp>

#include "api/fast_converter.hpp"
#include "jobs.hpp"
#include "settings/gate.hpp"
#include "settings/input.hpp"
#include "settings/pattern.hpp"

namespace yuvgpu::python {
namespace {

using check::ClipCheck;
using check::ClipResult;
using check::FrameFigures;

void start_check(ClipCheck* place, const Given& given, double tolerance) {
  new (place) ClipCheck(settings::gate_of(given, tolerance), check::Direction::to_rgb, open_fast_converter());
}

/// The frame's figures, or else why it cannot be compared.
std::pair<std::optional<FrameFigures>, std::string> add_frame(ClipCheck& check, std::size_t number,
                                                              const Conversion& job, const InBytes& rgb,
                                                              const std::string& format, Pair size,
                                                              std::size_t stride) {
  try {
    return {check.add(number, job.source.frame.frame(), job.options, view_of(rgb, format, size, stride)), ""};
  } catch (const check::VideoNotFound& error) {
    return {std::nullopt, error.what()};
  }
}

void write_heat_map(const ClipCheck& check, const OutBytes& out) {
  const RgbImage map = check.heat_map();
  if (out.size() != map.bytes().size()) refuse("the heat map has {} bytes, not {}", map.bytes().size(), out.size());
  std::ranges::copy(map.bytes(), out.data());
}

std::optional<std::tuple<int, int, int, int>> place_of(const ClipResult& result) {
  if (!result.place) return std::nullopt;
  return std::tuple(result.place->x, result.place->y, result.place->width, result.place->height);
}

nb::bytes draw_pattern(const Given& given, const std::string& kind, int frame) {
  const io::InputOptions wanted = settings::input_options(given);
  if (!wanted.format || !wanted.size) refuse("a pattern needs a YUV format and a size");
  const FrameLayout layout(*wanted.format, *wanted.size, wanted.padding);
  const Options options = settings::pattern_encoding(given, wanted);
  const check::Pattern pattern(
      layout, {static_cast<check::PatternKind>(options::Word{settings::pattern_kinds}.read(kind, "kind")), frame, 0,
               options.matrix, options.range, options.siting});
  const Bytes bytes = pattern.frame().buffer(0);
  return nb::bytes(bytes.data(), bytes.size());
}

}  // namespace

void bind_checks(nb::module_& module) {
  nb::class_<FrameFigures>(module, "FrameFigures")
      .def_ro("number", &FrameFigures::number)
      .def_ro("passes", &FrameFigures::passes)
      .def_ro("max_error", &FrameFigures::max_error)
      .def_ro("psnr", &FrameFigures::psnr)
      .def_ro("percent_within", &FrameFigures::percent_within)
      .def_ro("variant", &FrameFigures::variant);

  nb::class_<ClipResult>(module, "ClipResult")
      .def_ro("failed_frames", &ClipResult::failed_frames)
      .def_ro("max_error", &ClipResult::max_error)
      .def_ro("psnr", &ClipResult::psnr)
      .def_ro("worst", &ClipResult::worst)
      .def_ro("fast_path_disagreed", &ClipResult::fast_path_disagreed)
      .def_prop_ro("place", place_of)
      .def_prop_ro("causes", [](const ClipResult& result) { return result.diagnosis.causes; })
      .def_prop_ro("explanation", [](const ClipResult& result) { return result.diagnosis.explanation; })
      .def_prop_ro("bad_pixels", [](const ClipResult& result) { return result.diagnosis.comparison.bad_pixels; })
      .def_prop_ro("worst_sample",
                   [](const ClipResult& result) { return check::describe(result.diagnosis.comparison.worst); });

  nb::class_<ClipCheck>(module, "ClipCheck")
      .def("__init__", start_check)
      .def("takes_size",
           [](const ClipCheck& check, const Conversion& job, Pair size) {
             return check.takes_size(size_of(size), job.source.frame.frame(), job.options);
           })
      .def("add", add_frame, Unlocked())
      .def("add_unpaired", [](ClipCheck& check, const HeldFrame& held) { check.add_unpaired(held.frame.frame()); })
      .def("finish", &ClipCheck::finish, Unlocked())
      .def("size", [](const ClipCheck& check) { return pair_of(check.actual().size()); })
      .def("write_heat_map", write_heat_map, Unlocked());

  module.def("pattern", draw_pattern);
}

}  // namespace yuvgpu::python
