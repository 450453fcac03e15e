#include <yuvgpu/yuvgpu.hpp>

#include "tools/cli/commands.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/rgb_writer.hpp"

namespace yuvgpu::cli {
namespace {

Exit run_convert(const Arguments& arguments) {
  const Settings settings(arguments);
  const HeadlessOptions device = headless_options(arguments);
  io::InputOptions input = input_options(arguments);
  io::RgbWriter writer(*arguments.get("--output"), rgb_format(arguments), input.paths);
  if (writer.takes_one_frame()) input.frames = 1;

  // Bad input is found before a driver is started.
  io::FrameReader reader(input);
  const Size size = output_size(settings.options(reader.source()), reader.layout().size());
  std::optional<Frame> frame = reader.next();
  Headless converter = open_headless(device);
  const bool quiet = arguments.has("--quiet");
  if (!quiet) {
    say(fmt::format("{}, to {}x{} {} on {}", settings.describe(reader.layout(), reader.source()), size.width,
                    size.height, name(writer.format()), describe(converter.device())));
  }

  Progress progress(!quiet, reader.expected_frames());
  std::size_t next_to_write = reader.number();
  const auto write_until = [&](int left_in_flight) {
    while (converter.in_flight() > left_in_flight) {
      writer.write(converter.receive(), next_to_write++,
                   settings.pixel_aspect(reader.layout().size(), reader.source()));
      progress.add_frame();
    }
  };
  // The GPU converts one frame while the one before is written and the one after is read.
  while (frame) {
    try {
      converter.submit(*frame, settings.options(reader.source()), writer.format());
    } catch (const Error& error) {
      if (error.code() != ErrorCode::device_lost) write_until(0);
      throw;
    }
    write_until(reader.ready() ? converter.max_in_flight() - 1 : 0);
    try {
      frame = reader.next();
    } catch (const Error&) {
      write_until(0);
      throw;
    }
  }
  write_until(0);
  writer.close();
  return Exit::done;
}

}  // namespace

Subcommand convert_command() {
  return {
      {"convert",
       "Convert YUV frames to RGB",
       {"INPUT", "A .y4m, JPEG, MJPEG or raw file, one raw file for each plane, or - for standard input", max_planes},
       Flags{rgb_output_flag(), to_flag()} + format_flags(false) + padding_flags() + selection_flags() +
           colour_flags() + geometry_flags() + device_flags() + Flags{quiet_flag()},
       {"yuvgpu convert clip.y4m -o frame-%04d.png",
        "yuvgpu convert y.raw u.raw v.raw --format YUV420M --size 1920x1080 -o out.png",
        "yuvgpu convert dump.bin --format NV12 --size 1920x1080 --stored-height 1088 -o out.rgba",
        "ffmpeg -i clip.mp4 -f yuv4mpegpipe - | yuvgpu convert - --scale 320x180 -o thumbnail.png"}},
      run_convert};
}

}  // namespace yuvgpu::cli
