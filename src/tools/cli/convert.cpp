#include <deque>
#include <yuvgpu/yuvgpu.hpp>

#include "base/numbers.hpp"

#include <utility>
#include "io/field_order_check.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/converter.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/rgb_writer.hpp"

namespace yuvgpu::cli {
namespace {

/// The GPU converts one picture while the one before is written and the next frame is read.
class Conversion {
 public:
  Conversion(const Settings& settings, io::RgbWriter& writer, Headless& converter, Progress& progress)
      : settings_(settings), writer_(writer), converter_(converter), progress_(progress) {}

  void submit(const Frame& frame, std::size_t number) {
    const Description& source = frame.description();
    const Size size = frame.layout().size();
    Options options = settings_.options(source);
    if (const auto warning = field_order_.add(frame, options)) say("warning: " + *warning);
    const io::ImageTags tags =
        io::tags_of(options, settings_.overridden(source), size, settings_.pixel_aspect(size, source));
    if (writer_.implies_srgb() && !tags.is_srgb() && !std::exchange(has_warned_of_tags_, true))
      say("warning: the colours are not sRGB, and a JPEG does not record that; a PNG does");

    const std::size_t pictures = writer_.takes_one_frame() ? 1 : to_size(settings_.pictures_in_frame(options));
    for (std::size_t picture = 0; picture < pictures; ++picture) {
      write_until(converter_.max_in_flight() - 1);
      options.second_field = picture == 1;
      converter_.submit(frame, options, writer_.format());
      pending_.push_back({number * pictures + picture, tags, picture + 1 == pictures});
    }
  }

  void write_until(int left_in_flight) {
    is_writing_ = true;
    while (converter_.in_flight() > left_in_flight) {
      const Pending next = pending_.front();
      pending_.pop_front();
      writer_.write(converter_.receive(), next.number, next.tags);
      if (next.ends_frame) progress_.add_frame();
    }
    is_writing_ = false;
  }

  /// After an error, writes the pictures that came before it.
  void salvage(const Error& error) {
    if (!is_writing_ && error.code() != ErrorCode::device_lost) write_until(0);
  }

 private:
  struct Pending {
    std::size_t number;
    io::ImageTags tags;
    bool ends_frame;
  };

  const Settings& settings_;
  io::RgbWriter& writer_;
  Headless& converter_;
  Progress& progress_;
  io::FieldOrderCheck field_order_;
  std::deque<Pending> pending_;
  bool has_warned_of_tags_ = false;
  bool is_writing_ = false;  ///< Left set if writing fails, when no more should be tried.
};

Exit run_convert(const Arguments& arguments) {
  const std::string output = *arguments.get("--output");
  const Settings settings(given_in(arguments), purpose_of_file(output));
  const HeadlessOptions device = headless_options(arguments);
  io::InputOptions input = input_options(arguments);
  io::RgbWriter writer(output, rgb_format(arguments), input.paths);
  if (writer.takes_one_frame()) input.frames = 1;
  input.keeps_passed_frames = given_in(arguments).get(option::deinterlace) == Deinterlace::adaptive;

  // Bad input is found before a driver is started.
  io::FrameReader reader(input);
  output_size(settings.options(reader.source()), reader.layout().size());
  std::optional<Frame> frame = reader.next();
  const Size size = output_size(settings.options(reader.source()), reader.layout().size());
  const bool quiet = arguments.has("--quiet");
  Headless converter = open_converter(device, quiet);
  if (!quiet) {
    say(fmt::format("{}, to {}x{} {} on {}", settings.describe(reader.layout(), reader.source()), size.width,
                    size.height, name(writer.format()), describe(converter.device())));
  }
  warn_about(settings, reader.source(), quiet);

  // These are converted only for the deinterlacer to remember.
  for (const KeptFrame& passed : reader.passed_frames())
    converter.convert(passed.frame(), settings.options(passed.frame().description()), writer.format());

  Progress progress(!quiet, reader.expected_frames());
  Conversion conversion(settings, writer, converter, progress);
  try {
    for (; frame; frame = reader.next()) {
      conversion.submit(*frame, reader.number());
      conversion.write_until(reader.ready() ? converter.max_in_flight() - 1 : 0);
    }
  } catch (const Error& error) {
    conversion.salvage(error);
    throw;
  }
  conversion.write_until(0);
  writer.close();
  return Exit::done;
}

}  // namespace

Subcommand convert_command() {
  return {{"convert",
           "Convert YUV frames to RGB",
           {"INPUT", "A .y4m, JPEG, MJPEG, video or raw file, one raw file for each plane, or - for standard input",
            max_planes},
           Flags{rgb_output_flag(), flag_of(option::to)} +
               flags_in({Group::format, Group::padding, Group::selection, Group::encoding, Group::colour,
                         Group::source_light, Group::light, Group::fields}) +
               Flags{flag_of(option::field_rate)} + flags_in({Group::geometry, Group::device}) +
               Flags{flag_of(option::threads), flag_of(option::quiet)},
           {"yuvgpu convert clip.y4m -o frame-%04d.png",
            "yuvgpu convert y.raw u.raw v.raw --format YUV420M --size 1920x1080 -o out.png",
            "yuvgpu convert dump.bin --format NV12 --size 1920x1080 --stored-height 1088 -o out.rgba",
            "yuvgpu convert clip.mp4 --start 100 --scale 320x180 -o thumbnail.png",
            "yuvgpu convert clip.mp4 --region 800.5,400,160,90 --scale 720p --scaler lanczos -o detail.png",
            "yuvgpu convert broadcast.ts --deinterlace adaptive --field-rate -o field-%04d.png"}},
          run_convert};
}

}  // namespace yuvgpu::cli
