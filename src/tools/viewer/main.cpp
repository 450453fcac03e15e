#include <filesystem>

#include "base/text.hpp"
#include "tools/common/interrupt.hpp"
#include "tools/common/program.hpp"
#include "tools/common/values.hpp"
#include "tools/viewer/viewer.hpp"

namespace yuvgpu::view {
namespace {

std::unique_ptr<Source> open_source(const cli::Arguments& arguments) {
  io::InputOptions input = cli::input_options(arguments);
  if (input.paths.empty()) input.paths = {"/dev/video0"};
  std::error_code ignored;
  const std::string& path = input.paths.front();
  if (path.starts_with("/dev/video") || path.starts_with("/dev/v4l/") ||
      std::filesystem::is_character_file(path, ignored))
    return open_camera(input);
  const auto rate = arguments.get("--fps");
  return open_file(input, rate ? std::optional(io::parse_amount(*rate, "--fps")) : std::nullopt,
                   arguments.has("--loop"));
}

std::unique_ptr<Display> open_named(Size size, const HeadlessOptions& options) {
#if YUVGPU_HAS_VULKAN
  if (options.backend == Backend::vulkan) return open_vulkan_display(size, options);
#endif
#if YUVGPU_HAS_GL
  if (options.backend != Backend::vulkan) return open_gl_display(size, options);
#endif
  fail(ErrorCode::unavailable, "it was left out of this build");
}

std::unique_ptr<Display> open_display(Size picture, HeadlessOptions options) {
  // The picture's own size, unless that is very large or very small.
  const Rect fitted = Zoom().framing(picture, {1920, 1080}).to;
  const Size size{std::max(std::min(picture.width, fitted.width), 64),
                  std::max(std::min(picture.height, fitted.height), 64)};
  const Backend asked = options.backend;
  std::string reasons;
  for (const Backend backend : {Backend::vulkan, Backend::gl, Backend::gles}) {
    if (asked != Backend::automatic && asked != backend) continue;
    try {
      options.backend = backend;
      return open_named(size, options);
    } catch (const Error& error) {
      append_item(reasons, fmt::format("{}: {}", name(backend), error.what()), "\n  ");
    }
  }
  fail(ErrorCode::unavailable, "cannot show a window:\n  {}", reasons);
}

cli::Exit run(const cli::Arguments& arguments) {
  const cli::Settings settings(arguments);
  const HeadlessOptions device = cli::headless_options(arguments);
  if (device.backend == Backend::cpu) refuse("the viewer draws with vulkan, gl or gles, not cpu");
  const auto source = open_source(arguments);
  source->step();
  std::optional<Picture> first;
  for (int waits = 1; !first && !io::interrupted(); ++waits) {
    first = source->newest(std::chrono::milliseconds(200));
    if (waits == 25) cli::say("waiting for the first frame");
  }
  if (!first) return cli::Exit::done;
  const auto display = open_display(output_size(settings.options(first->stated), first->layout.size()), device);
  Viewer(*source, *display, std::move(*first), settings).run(arguments.has("--paused"), arguments.has("--quiet"));
  return cli::Exit::done;
}

}  // namespace
}  // namespace yuvgpu::view

int main(int argc, char** argv) {
  using namespace yuvgpu::cli;
  const Flags own{import_flag(),
                  {"--fps", "RATE", "Frames a second for a file or pipe; 0 for as fast as they come"},
                  {"--loop", "", "Play a file again at its end"},
                  {"--paused", "", "Start paused at the first frame"},
                  {"--quiet", "", "Print nothing but errors"}};
  const Operands source{
      "SOURCE", "A camera (/dev/video0 unless given), a .y4m or raw file, one file for each plane, or - for a pipe",
      yuvgpu::max_planes, false};
  const Command command{"yuvgpu-view",
                        "Show a V4L2 camera, a YUV file or a pipe in a window",
                        source,
                        format_flags(false) + padding_flags() + selection_flags() + colour_flags() + geometry_flags() +
                            device_flags() + own,
                        {"yuvgpu-view /dev/video0 --flip h", "yuvgpu-view clip.y4m --loop",
                         "ffmpeg -re -i clip.mp4 -f yuv4mpegpipe - | yuvgpu-view -"},
                        yuvgpu::view::keys_help};
  return run_program({command}, argc, argv, yuvgpu::view::run);
}
