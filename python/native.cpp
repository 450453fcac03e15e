// What the Python package calls. Options arrive as the command line's flags, so that both read them with the same code.
#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>
#include <unistd.h>

#include <cstring>
#include <yuvgpu/check/diagnose.hpp>
#include <yuvgpu/h273.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "base/fail.hpp"
#include "colour/display.hpp"
#include "colour/fields.hpp"
#include "display_flags.hpp"
#include "format/copy_rgb.hpp"
#include "format/storage.hpp"
#include "identify/identify.hpp"
#include "options/values.hpp"
#include "tools/common/camera_flags.hpp"
#include "tools/common/flags.hpp"
#include "video/describe.hpp"

namespace yuvgpu::python {
namespace {

namespace nb = nanobind;
using FlagMap = std::map<std::string, std::string>;
using InBytes = nb::ndarray<const std::uint8_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using OutBytes = nb::ndarray<std::uint8_t, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
using Pair = std::pair<int, int>;

cli::Arguments arguments_of(const FlagMap& flags) { return {.flags = {flags.begin(), flags.end()}}; }
Bytes bytes_of(const InBytes& array) { return {array.data(), array.size()}; }
Pair pair_of(Size size) { return {size.width, size.height}; }
RgbFormat rgb_format_of(const cli::Arguments& arguments) {
  return cli::get<RgbFormat>(arguments, "--to").value_or(RgbFormat::rgba8);
}

/// The layout that the flags give. With `separate_buffers`, each plane has a buffer of its own.
FrameLayout layout_of(const cli::Arguments& arguments, bool separate_buffers) {
  io::InputOptions input = cli::input_options(arguments);
  if (!input.format || !input.size) refuse("--format and --size are needed");
  input.padding.offset = 0;
  input.padding.separate_buffers = separate_buffers;
  return {*input.format, *input.size, input.padding};
}

/// Describes a frame by H.273's codes, as a decoder gives them.
Description described_by_codes(const std::map<std::string, double>& codes, Format format,
                               std::optional<Range> implied) {
  const auto code = [&](const char* key, int otherwise) {
    return codes.contains(key) ? static_cast<std::int32_t>(codes.at(key)) : otherwise;
  };
  return describe_video({.matrix = code("matrix", h273_unspecified),
                         .chroma_location = code("chroma_location", -1),
                         .full_range = code("full_range", -1),
                         .primaries = code("primaries", h273_unspecified),
                         .transfer = code("transfer", h273_unspecified),
                         .interlaced = code("interlaced", 0),
                         .orientation = code("orientation", 0),
                         .content_peak = static_cast<double>(code("content_peak", 0)),
                         .mastering_peak = static_cast<double>(code("mastering_peak", 0))},
                        format, implied);
}

/// A frame, the arrays or the camera buffer that hold it, and what is to be made of it.
class Job {
 public:
  Job(std::vector<InBytes> buffers, const FlagMap& flags, const std::optional<std::map<std::string, double>>& codes)
      : buffers_(std::move(buffers)), arguments_(arguments_of(flags)) {
    const FrameLayout layout = layout_of(arguments_, buffers_.size() > 1);
    const std::optional<Range> implied = implied_range(arguments_.get("--format").value());
    const Description source = codes ? described_by_codes(*codes, layout.format(), implied) : io::with_range(implied);
    std::vector<Bytes> views(buffers_.size());
    std::ranges::transform(buffers_, views.begin(), bytes_of);
    frame_ = Frame(layout, views);
    source_ = source;
    options_ = cli::Settings(arguments_).options(source);
  }

#if YUVGPU_HAS_V4L2
  Job(v4l2::CapturedFrame captured, const FlagMap& flags)
      : captured_(std::make_shared<v4l2::CapturedFrame>(std::move(captured))),
        arguments_(arguments_of(flags)),
        options_(cli::Settings(arguments_).options(captured_->description())) {}
#endif

  [[nodiscard]] AnyFrame frame() const {
#if YUVGPU_HAS_V4L2
    if (captured_) return *captured_;
#endif
    return frame_.value();
  }

  /// For a frame in arrays. It has its source's description, overridden by the flags.
  [[nodiscard]] Frame described_frame() const {
    const Description description = cli::Settings(arguments_, cli::Purpose::picture).overridden(source_);
    if (!description.unsupported_colour.empty()) {
      fail(ErrorCode::bad_input,
           "the frame has {}, which yuvgpu cannot convert; give --primaries and --transfer to stand in for it",
           description.unsupported_colour);
    }
    return frame_.value().described(description);
  }

  [[nodiscard]] const Options& options() const { return options_; }
  [[nodiscard]] RgbFormat format() const { return rgb_format_of(arguments_); }
  [[nodiscard]] Size size() const { return output_size(options_, frame().layout().size()); }

 private:
  std::vector<InBytes> buffers_;
#if YUVGPU_HAS_V4L2
  std::shared_ptr<v4l2::CapturedFrame> captured_;
#endif
  cli::Arguments arguments_;
  std::optional<Frame> frame_;
  Description source_;
  Options options_;
};

/// A driver's threads do not exist in a forked child, which would wait for them for ever. So the child never destroys
/// this.
template <class Object>
class OwnedByProcess {
 public:
  explicit OwnedByProcess(Object object) : object_(std::make_unique<Object>(std::move(object))) {}
  OwnedByProcess(const OwnedByProcess&) = delete;
  OwnedByProcess& operator=(const OwnedByProcess&) = delete;
  ~OwnedByProcess() {
    if (::getpid() != owner_) std::ignore = object_.release();
  }

  Object* operator->() const { return object_.get(); }

 private:
  std::unique_ptr<Object> object_;
  pid_t owner_ = ::getpid();
};

using Device = OwnedByProcess<Headless>;

MutableBytes writable(const OutBytes& out) { return {out.data(), out.size()}; }

void convert(Device& device, const Job& job, bool second_field, const OutBytes& out, std::size_t stride) {
  Options options = job.options();
  options.second_field = second_field;
  device->convert_into(job.frame(), {job.format(), job.size(), writable(out), stride}, options);
}

Size rendered_size(const Job& job, const FlagMap& flags) {
  const cli::Arguments arguments = arguments_of(flags);
  if (const auto viewport = cli::parsed(arguments, "--scale", options::parse_size)) return *viewport;
  const Frame frame = job.described_frame();
  return detail::natural_size(frame.layout().size(), frame.description(), display_of(arguments));
}

void render(Device& device, const Job& job, const FlagMap& flags, const OutBytes& out, std::size_t stride) {
  const cli::Arguments arguments = arguments_of(flags);
  const Display display = display_of(arguments);
  const Frame frame = job.described_frame();
  const auto viewport = cli::parsed(arguments, "--scale", options::parse_size);
  const RgbImage picture =
      viewport ? device->render(frame, display, *viewport, job.format()) : device->render(frame, display, job.format());
  copy_rows(picture, {picture.format(), picture.size(), writable(out), stride});
}

RgbView view_of(const InBytes& bytes, const std::string& format, Pair size, std::size_t stride) {
  return {parse<RgbFormat>(format), {size.first, size.second}, bytes_of(bytes), stride};
}

void to_yuv(Device& device, const RgbView& rgb, const FlagMap& flags, const OutBytes& out) {
  const cli::Arguments arguments = arguments_of(flags);
  const Options options =
      cli::Settings(arguments).options(io::with_range(implied_range(arguments.get("--format").value_or(""))));
  device->to_yuv(rgb, MutableFrame(layout_of(arguments, false), MutableBytes(out.data(), out.size())), options);
}

/// Empty if the picture agrees with the reference.
std::string mismatch(const Job& job, const RgbView& rgb, double tolerance) {
  const check::Diagnosis diagnosis = check::diagnose(job.frame().frame(), rgb, job.options(), tolerance);
  if (diagnosis.verdict == check::Verdict::agrees) return "";
  const check::Comparison& found = diagnosis.comparison;
  return fmt::format("{} pixels are more than {:g} codes from the reference; {}. {}", found.bad_pixels, tolerance,
                     check::describe(found.worst), diagnosis.explanation);
}

nb::list identify_dump(const InBytes& dump, const FlagMap& flags) {
  const io::InputOptions given = cli::input_options(arguments_of(flags));
  identify::Findings findings;
  {
    const nb::gil_scoped_release unlocked;
    findings = identify::identify({bytes_of(dump).first(std::min(dump.size(), identify::most_head_bytes)),
                                   dump.size(),
                                   {given.format, given.size}});
  }
  nb::list guesses;
  for (const identify::Reading& reading : findings.readings) {
    const FrameLayout& layout = reading.layout;
    guesses.append(nb::make_tuple(info(layout.format()).name, pair_of(layout.size()), reading.frames,
                                  reading.confidence, findings.looks_like_rgb, reading.arguments()));
  }
  return guesses;
}

nb::dict described(const DeviceInfo& device) {
  nb::dict entry;
  entry["backend"] = name(device.backend);
  entry["index"] = device.index;
  entry["name"] = device.name;
  entry["driver"] = device.driver;
  entry["software"] = device.software;
  entry["problem"] = device.problem;
  return entry;
}

void bind_layouts(nb::module_& module) {
  module.def("parse_size", [](const std::string& text) { return pair_of(options::parse_size(text, "--size")); });
  module.def("format_facts", [](const std::string& name) {
    const Storage& storage = storage_of(parse_format(name));
    const bool has_words = storage[Channel::y].depth > 8 && storage.plane(0).group_bytes % 2 == 0;
    return std::tuple(storage.plane_count, storage.plane(0).group_pixels, storage.plane(0).group_bytes, has_words);
  });
  module.def("frame_bytes", [](const FlagMap& flags) {
    const FrameLayout layout = layout_of(arguments_of(flags), false);
    return std::pair(layout.required_bytes(), layout.stored_bytes());
  });
  module.def("plane_shapes", [](const FlagMap& flags) {
    const FrameLayout layout = layout_of(arguments_of(flags), false);
    const Storage& storage = storage_of(layout.format());
    std::vector<std::pair<int, std::size_t>> shapes(to_size(layout.plane_count()));
    for (int plane = 0; plane < layout.plane_count(); ++plane)
      shapes[to_size(plane)] = {storage.rows(plane, layout.size().height),
                                storage.row_bytes(plane, layout.size().width)};
    return shapes;
  });
  module.def("identify", identify_dump);
}

void bind_conversion(nb::module_& module) {
  const nb::call_guard<nb::gil_scoped_release> unlocked;
  nb::class_<Job>(module, "Job")
      .def(nb::init<std::vector<InBytes>, const FlagMap&, const std::optional<std::map<std::string, double>>&>(),
           nb::arg(), nb::arg(), nb::arg().none())
      .def("size", [](const Job& job) { return pair_of(job.size()); })
      .def("rendered_size", [](const Job& job, const FlagMap& flags) { return pair_of(rendered_size(job, flags)); })
      .def("format", [](const Job& job) { return name(job.format()); })
      .def("needs_history", [](const Job& job) { return earlier_frames_wanted(job.options()) > 0; })
      .def("has_two_fields",
           [](const Job& job) { return job.options().deinterlace != Deinterlace::off && !job.options().single_field; })
      .def(
          "mismatch",
          [](const Job& job, const InBytes& rgb, const std::string& format, Pair size, std::size_t stride,
             double tolerance) { return mismatch(job, view_of(rgb, format, size, stride), tolerance); },
          unlocked);

  nb::class_<Device>(module, "Device")
      .def(
          "__init__",
          [](Device* place, const FlagMap& flags) {
            new (place) Device(open_headless(cli::headless_options(arguments_of(flags))));
          },
          unlocked)
      .def("info", [](const Device& device) { return described(device->device()); })
      .def("forget_history", [](Device& device) { device->forget_history(); })
      .def("convert", convert, unlocked)
      .def("render", render, unlocked)
      .def(
          "to_yuv",
          [](Device& device, const InBytes& rgb, const std::string& format, Pair size, std::size_t stride,
             const FlagMap& flags,
             const OutBytes& out) { to_yuv(device, view_of(rgb, format, size, stride), flags, out); },
          unlocked);

  module.def("devices", [] {
    nb::list all;
    for (const DeviceInfo& device : list_devices()) all.append(described(device));
    return all;
  });
}

#if YUVGPU_HAS_V4L2
void bind_camera(nb::module_& module) {
  using Camera = OwnedByProcess<v4l2::Camera>;
  const nb::call_guard<nb::gil_scoped_release> unlocked;
  nb::class_<Camera>(module, "Camera")
      .def(
          "__init__",
          [](Camera* place, const std::string& path, const FlagMap& flags) {
            const cli::Arguments arguments = arguments_of(flags);
            v4l2::CameraOptions options = cli::camera_options(arguments);
            options.skip =
                static_cast<int>(options::parse_count(arguments.get("--skip").value_or("0"), "--skip", 0, 1000000));
            new (place) Camera(v4l2::Camera(path, options));
          },
          unlocked)
      .def("mode", [](const Camera& camera) { return cli::describe(camera->mode()); })
      .def(
          "next",
          [](Camera& camera, const FlagMap& flags, int milliseconds) {
            auto frame = camera->next(std::chrono::milliseconds(milliseconds));
            return frame ? std::optional(Job(std::move(*frame), flags)) : std::nullopt;
          },
          unlocked);
}
#endif

}  // namespace

void bind(nb::module_& module) {
  // Converters that are still open when the interpreter ends are no leak worth a message.
  nb::set_leak_warnings(false);
  const nb::exception<Error> error(module, "Error", PyExc_ValueError);
  module.attr("version") = version();
  bind_layouts(module);
  bind_conversion(module);
#if YUVGPU_HAS_V4L2
  bind_camera(module);
#endif
}

}  // namespace yuvgpu::python

NB_MODULE(_native, module) { yuvgpu::python::bind(module); }
