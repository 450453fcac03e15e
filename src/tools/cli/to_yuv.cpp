#include <yuvgpu/yuvgpu.hpp>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "colour/yuv_options.hpp"
#include "options/values.hpp"
#include "tools/cli/commands.hpp"
#include "tools/cli/converter.hpp"
#include "tools/cli/ffmpeg_names.hpp"
#include "tools/cli/progress.hpp"
#include "tools/cli/yuv_sink.hpp"
#include "tools/common/output_file.hpp"
#include "tools/common/rgb_reader.hpp"

namespace yuvgpu::cli {
namespace {

/// What a reader of the output will assume, unless the user says otherwise.
io::SourceInfo expected_of(bool is_y4m, const io::InputOptions& wanted) {
  io::SourceInfo source = io::with_range(implied_range(wanted.format_name));
  // Y4M has no tag for centred chroma in 4:2:2 or 4:1:1.
  const Size block = info(*wanted.format).chroma_block;
  if (is_y4m && block.width > 1 && block.height == 1) source.siting = Siting::left;
  return source;
}

/// FFmpeg reads no matrix from Y4M, and would assume BT.601.
std::string advice_for_ffmpeg(const Options& options) {
  const std::string_view matrix = ffmpeg_name_of(options.matrix);
  return fmt::format(
      "note: FFmpeg cannot read the matrix from Y4M; after its input, give it -vf setparams=colorspace={0} -colorspace "
      "{0} -color_range {1}",
      matrix, options.range == Range::full ? "pc" : "tv");
}

/// `auto` may take the CPU for what no GPU backend can write. A named backend never does.
Headless open_for(const HeadlessOptions& device, const RgbView& rgb, const MutableFrame& frame, const Options& options,
                  bool quiet) {
  Headless converter = open_converter(device, quiet);
  try {
    converter.to_yuv(rgb, frame, options);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unsupported || device.backend != Backend::automatic || !device.device.empty()) throw;
    converter = open_cpu_converter(device.threads, quiet);
    converter.to_yuv(rgb, frame, options);
  }
  return converter;
}

Exit run_to_yuv(const Arguments& arguments) {
  const io::InputOptions wanted = input_options(arguments);
  if (!wanted.format) refuse("{} is no YUV format", wanted.format_name);
  const Settings settings(given_in(arguments));
  const HeadlessOptions device = headless_options(arguments);
  const std::string output = *arguments.get("--output");
  io::check_not_input(output, wanted.paths);
  const bool is_y4m = arguments.has("--y4m") || ends_with_any_case(output, ".y4m");
  if (arguments.has("--fps") && !is_y4m) refuse("--fps is for the header of Y4M; name the output x.y4m, or give --y4m");
  const Size rate = options::parse_rate(arguments.get("--fps").value_or("30"), "--fps");

  io::RgbReader reader(wanted.paths.front(), source_format(arguments), "--from", wanted.size);
  std::optional<RgbView> rgb = reader.skip(wanted.start) ? reader.next() : std::nullopt;
  if (!rgb) fail(ErrorCode::bad_input, "--start {} is past the end of {}", wanted.start, wanted.paths.front());
  const FrameLayout layout(*wanted.format, rgb->size(), wanted.padding);
  const io::SourceInfo source = expected_of(is_y4m, wanted);
  const Options options = resolve_for_yuv(settings.options(source), layout.size(), layout);
  const bool is_device = output.starts_with("/dev/video") || output.starts_with("/dev/v4l/");
  YuvFileOptions file{.name = output, .first_number = wanted.start, .inputs = wanted.paths};
  if (is_y4m) file.y4m_rate = rate;
  const auto sink = is_device ? open_video_output(output, layout, options) : open_yuv_file(file, layout, options);

  const bool quiet = arguments.has("--quiet");
  Headless converter = open_for(device, *rgb, sink->next(), options, quiet);
  if (!quiet)
    say(fmt::format("{} to {}, on {}", name(rgb->format()), settings.describe(layout, source),
                    describe(converter.device())));
  if (!quiet && is_y4m) say(advice_for_ffmpeg(options));
  Progress progress(!quiet, wanted.frames);
  for (std::size_t written = 1;; ++written) {
    sink->commit();
    progress.add_frame();
    if (written == wanted.frames || !(rgb = reader.next())) break;
    converter.to_yuv(*rgb, sink->next(), options);
  }
  sink->close();
  return Exit::done;
}

}  // namespace

Subcommand to_yuv_command() {
  Flags format = flags_in({Group::format});
  format.front().required = true;
  return {{"to-yuv",
           "Convert RGB frames to YUV",
           {"INPUT", "PNGs, PPMs, or raw frames with --size; - for standard input"},
           Flags{output_flag(
                     "A raw file, x.y4m, x-%04d.yuv for each frame, - for standard output, or a V4L2 output device"),
                 flag_of(option::from),
                 {"--y4m", "", "Write Y4M whatever the output is named, as for piping it into an encoder"},
                 {"--fps", "RATE", "The rate in a Y4M header, as 25, 29.97 or 30000/1001; 30 unless given"}} +
               format + flags_in({Group::padding, Group::encoding}) +
               Flags{flag_of(option::filter, "How chroma is reduced; nearest is the mean of a block"),
                     flag_of(option::flip, "Mirror first"), flag_of(option::start), flag_of(option::frames)} +
               flags_in({Group::device}) + Flags{flag_of(option::threads), flag_of(option::quiet)},
           {"yuvgpu to-yuv picture.png --format YUV420 --siting left -o picture.y4m",
            "renderer | yuvgpu to-yuv - --size 720p --from bgra8 --format YUYV -o /dev/video9"}},
          run_to_yuv};
}

}  // namespace yuvgpu::cli
