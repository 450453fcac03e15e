#include "settings/tensor.hpp"

#include <fmt/ranges.h>

#include "base/fail.hpp"
#include "io/field_order_check.hpp"
#include "settings/device.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/converter.hpp"
#include "tools/cli/json.hpp"
#include "tools/cli/npy_writer.hpp"
#include "tools/cli/progress.hpp"

namespace yuvgpu::cli {
namespace {

std::optional<std::vector<Region>> regions_in(const Arguments& arguments) {
  if (!arguments.has("--region")) return std::nullopt;
  std::vector<Region> regions;
  for (const std::string& text : arguments.repeated.at("--region"))
    regions.push_back(options::Rectangle::read(text, "--region"));
  return regions;
}

class TensorRun {
 public:
  explicit TensorRun(const Arguments& arguments)
      : given_(given_in(arguments)),
        settings_(given_, regions_in(arguments)),
        options_(settings_.options()),
        quiet_(given_.value(option::quiet)),
        writer_(arguments.get("--output").value_or(""), arguments.operands, options_.dtype),
        reader_(with_history(input_options(arguments))),
        report_{.dtype = options_.dtype, .layout = options_.layout} {}

  /// However the input ends, the frames before that are written.
  TensorReport run() {
    // Bad input is found before a driver is started.
    std::optional<Frame> frame = reader_.next();
    const TensorInfo first(described(frame.value()), options_);
    if (const std::string doubt = settings_.doubt(given_); !doubt.empty()) say("warning: " + doubt);
    Headless converter = open_converter(settings::headless_options(given_), quiet_);
    if (!quiet_) introduce(first, converter.device());
    // These are converted only for the deinterlacer to remember.
    for (const KeptFrame& passed : reader_.passed_frames()) converter.tensor(described(passed.frame()), options_);

    Progress progress(!quiet_, reader_.expected_frames());
    try {
      for (; frame; frame = reader_.next()) {
        add(converter, described(*frame));
        progress.add_frame();
      }
    } catch (const Error&) {
      if (!is_writing_) writer_.close();
      throw;
    }
    writer_.close();
    report_.shape = writer_.shape();
    return report_;
  }

 private:
  [[nodiscard]] io::InputOptions with_history(io::InputOptions input) const {
    input.keeps_passed_frames = options_.deinterlace == Deinterlace::adaptive;
    return input;
  }

  [[nodiscard]] Frame described(const Frame& frame) const {
    return frame.described(settings_.described(frame.description()));
  }

  void introduce(const TensorInfo& tensor, const DeviceInfo& device) const {
    const Settings picture(given_.without({option::region, option::scale}), Purpose::picture);
    say(fmt::format("{}, to {} {} {} for each frame on {}", picture.describe(reader_.layout(), reader_.source()),
                    fmt::join(tensor.shape(), "x"), name(options_.dtype), name(options_.layout), describe(device)));
    warn_about(picture, reader_.source(), quiet_);
  }

  void add(Headless& converter, const Frame& frame) {
    Options fields = frame.description().options();
    fields.deinterlace = options_.deinterlace;
    if (const auto warning = field_order_.add(frame, fields)) say("warning: " + *warning);

    const TensorInfo tensor(frame, options_);
    elements_.resize(tensor.bytes());
    converter.tensor_into(frame, elements_, options_);
    writer_.require_same_items(reader_.number(), tensor.shape());
    is_writing_ = true;
    writer_.write(reader_.number(), tensor.shape(), elements_);
    is_writing_ = false;
    report_.add(reader_.number(), tensor.picture(), settings_.mappings(tensor));
  }

  options::Given given_;
  settings::TensorSettings settings_;
  TensorOptions options_;
  bool quiet_;
  NpyWriter writer_;
  io::FrameReader reader_;
  io::FieldOrderCheck field_order_;
  std::vector<std::uint8_t> elements_;
  TensorReport report_;
  bool is_writing_ = false;  ///< Left set if writing fails, when no more should be tried.
};

Exit run_tensor(const Arguments& arguments) {
  const bool json = arguments.has("--json");
  if (json && arguments.get("--output") == "-") refuse("--json and the tensor cannot both go to standard output");
  const TensorReport report = TensorRun(arguments).run();
  if (json) print(to_json(report));
  return Exit::done;
}

Flags tensor_geometry_flags() {
  Flag region =
      flag_of(option::region,
              "A part of the upright picture, which may have fractions and reach outside it; repeat it for a batch");
  region.repeats = true;
  return {flag_of(option::scale, "The tensor's width and height; the preset's, or else the picture's, unless given"),
          flag_of(option::fit, "How the picture or a region is fitted to that size; unless a preset says, stretch"),
          region,
          flag_of(option::scaler),
          flag_of(option::antialias),
          {"--antialias", "", "Widen that filter, although the preset does not"},
          flag_of(option::rotate, "Turn clockwise, in place of what the source says"),
          flag_of(option::flip)};
}

}  // namespace

Subcommand tensor_command() {
  return {
      {"tensor",
       "Turn frames into a model's input, as a NumPy array",
       {"INPUT", "The YUV frames, as for convert", max_planes},
       Flags{output_flag("x.npy, x-%04d.npy for each frame, or - for standard output")} + flags_in({Group::tensor}) +
           tensor_geometry_flags() + flags_in({Group::format, Group::padding, Group::selection, Group::encoding}) +
           Flags{flag_of(option::field)} + flags_in({Group::fields, Group::source_light, Group::device}) +
           Flags{flag_of(option::threads),
                 {"--json", "", "Print the shape, and where each item's pixels come from"},
                 flag_of(option::quiet)},
       {"yuvgpu tensor clip.mp4 -o input.npy --preset yolo",
        "yuvgpu tensor clip.mp4 -o faces.npy --frames 1 --scale 112x112 --region 10.5,20,80,96 --region "
        "300,-8,64,64 --mean 0.5 --std 0.5",
        "yuvgpu tensor photo.jpg -o input.npy --preset imagenet --layout nhwc --json"},
       "The first axis counts frames, and within each frame its regions."},
      run_tensor};
}

}  // namespace yuvgpu::cli
