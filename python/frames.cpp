// Formats, and frames that lie in Python's arrays.
#include <algorithm>
#include <yuvgpu/h273.hpp>

#include "base/fail.hpp"
#include "bindings.hpp"
#include "colour/fields.hpp"
#include "format/storage.hpp"
#include "held_frame.hpp"
#include "io/source_info.hpp"
#include "settings/overrides.hpp"
#include "video/describe.hpp"

namespace yuvgpu::python {
namespace {

using Codes = std::map<std::string, int>;
using StrideList = std::vector<std::size_t>;

/// A format, with what the caller's name for it implies.
struct NamedFormat {
  explicit NamedFormat(const std::string& typed)
      : name(typed), format(parse_format(typed)), range(implied_range(typed)) {}

  [[nodiscard]] const Storage& storage() const { return storage_of(format); }

  [[nodiscard]] FrameLayout layout(Pair size, const StrideList& strides, int stored_height, bool separate) const {
    Padding padding{.stored_height = stored_height, .separate_buffers = separate};
    if (strides.size() > padding.strides.size()) refuse("{} planes are too many for {}", strides.size(), name);
    std::ranges::copy(strides, padding.strides.begin());
    return {format, size_of(size), padding};
  }

  /// Whether an array of uint16 can hold it.
  [[nodiscard]] bool has_words() const {
    return storage()[Channel::y].depth > 8 && storage().plane(0).group_bytes % 2 == 0;
  }

  /// Whether each sample is one such word.
  [[nodiscard]] bool has_word_samples() const {
    const auto in_own_word = [](const Component& component) { return component.step % 16 == 0; };
    return has_words() && std::ranges::all_of(storage().components, in_own_word) &&
           (storage().word_aligned() || storage().packing == Packing::big_endian);
  }

  /// As in planar 4:4:4, whose planes fit one array.
  [[nodiscard]] bool has_equal_planes() const {
    const auto planes = std::span(storage().planes).first(to_size(storage().plane_count));
    return planes.size() > 1 && std::ranges::count(planes, planes.front()) == std::ssize(planes) &&
           storage().block == Size{1, 1};
  }

  [[nodiscard]] std::vector<std::pair<int, std::size_t>> plane_shapes(Pair size) const {
    check_size(size_of(size), "the frame");
    std::vector<std::pair<int, std::size_t>> shapes(to_size(storage().plane_count));
    for (int plane = 0; plane < storage().plane_count; ++plane)
      shapes[to_size(plane)] = {storage().rows(plane, size.second), storage().row_bytes(plane, size.first)};
    return shapes;
  }

  std::string name;
  Format format;
  std::optional<Range> range;
};

/// Describes a frame by H.273's codes, as a decoder gives them.
Description described_by_codes(const Codes& codes, const NamedFormat& named) {
  const auto code = [&](const char* key, int otherwise) {
    const auto found = codes.find(key);
    return found != codes.end() ? found->second : otherwise;
  };
  return describe_video({.matrix = code("matrix", h273_unspecified),
                         .chroma_location = code("chroma_location", -1),
                         .full_range = code("full_range", -1),
                         .primaries = code("primaries", h273_unspecified),
                         .transfer = code("transfer", h273_unspecified),
                         .interlaced = code("interlaced", 0),
                         .pixel_aspect = {code("pixel_width", 0), code("pixel_height", 0)},
                         .orientation = code("orientation", 0),
                         .content_peak = static_cast<double>(code("content_peak", 0)),
                         .mastering_peak = static_cast<double>(code("mastering_peak", 0))},
                        named.format, named.range);
}

/// With several buffers, each holds one plane.
HeldFrame frame_in(std::vector<InBytes> buffers, const NamedFormat& named, Pair size, const StrideList& strides,
                   int stored_height, const std::optional<Codes>& codes) {
  const FrameLayout layout = named.layout(size, strides, stored_height, buffers.size() > 1);
  std::vector<Bytes> views(buffers.size());
  std::ranges::transform(buffers, views.begin(), bytes_of);
  Description description = io::with_range(named.range);
  if (codes) description = described_by_codes(*codes, named);
  return {Frame(layout, views).described(description), std::make_shared<std::vector<InBytes>>(std::move(buffers))};
}

HeldFrame overridden(const HeldFrame& held, const Given& given, std::size_t number) {
  HeldFrame result = held.described(settings::Overrides(given).applied_to(held.frame.description()));
  result.number = number;
  return result;
}

/// The frame as one that can be shown, and a warning if that leaves its colours as they are coded.
std::pair<HeldFrame, std::string> with_colours_to_show(const HeldFrame& held) {
  Description description = held.frame.description();
  if (description.unsupported_colour.empty()) return {held, ""};
  std::string warning = settings::warning_of_colours_left_as_coded(description);
  settings::leave_colours_as_coded(description);
  return {held.described(description), std::move(warning)};
}

void bind_format(nb::module_& module) {
  using Named = const NamedFormat&;
  nb::class_<NamedFormat>(module, "Format")
      .def(nb::init<const std::string&>())
      .def_prop_ro("planes", [](Named named) { return named.storage().plane_count; })
      .def_prop_ro("group_pixels", [](Named named) { return named.storage().plane(0).group_pixels; })
      .def_prop_ro("group_bytes", [](Named named) { return named.storage().plane(0).group_bytes; })
      .def_prop_ro("is_big_endian", [](Named named) { return named.storage().packing == Packing::big_endian; })
      .def_prop_ro("has_words", &NamedFormat::has_words)
      .def_prop_ro("has_word_samples", &NamedFormat::has_word_samples)
      .def_prop_ro("has_equal_planes", &NamedFormat::has_equal_planes)
      .def("plane_shapes", &NamedFormat::plane_shapes)
      .def("frame_bytes", [](Named named, Pair size, const StrideList& strides, int stored_height) {
        const FrameLayout layout = named.layout(size, strides, stored_height, false);
        return std::pair(layout.required_bytes(), layout.stored_bytes());
      });
}

}  // namespace

void bind_frames(nb::module_& module) {
  bind_format(module);
  nb::class_<HeldFrame>(module, "Frame",
                        "A YUV frame from read_frames() or Camera.frames(). It describes itself, and owns its pixels.")
      .def_prop_ro(
          "size", [](const HeldFrame& held) { return pair_of(held.size()); },
          "The width and height as they are coded, before the picture is turned upright.")
      .def_prop_ro(
          "format", [](const HeldFrame& held) { return info(held.frame.layout().format()).name; },
          "The name of its format.")
      .def_ro("number", &HeldFrame::number, "Its place in its source, counting from 0.")
      .def_prop_ro(
          "interlaced", [](const HeldFrame& held) { return is_interlaced(held.frame.description()); },
          "Whether it holds fields.");
  module.def("frame_in", frame_in, nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg(), nb::arg().none());
  module.def("overridden", overridden);
  module.def("with_colours_to_show", with_colours_to_show);
}

}  // namespace yuvgpu::python
