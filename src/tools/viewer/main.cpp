#include <cmath>
#include <yuvgpu/yuvgpu.hpp>

#include "api/open.hpp"
#include "base/text.hpp"
#include "headless/device_choice.hpp"
#include "io/interrupt.hpp"
#include "options/values.hpp"
#include "tools/common/camera_flags.hpp"
#include "tools/viewer/viewer.hpp"
#include "tools/viewer/widgets.hpp"

namespace yuvgpu::view {
namespace {

std::unique_ptr<Screen> open_named(Size size, const HeadlessOptions& options) {
#if YUVGPU_HAS_VULKAN
  if (options.backend == Backend::vulkan) return open_vulkan_screen(size, options);
#endif
#if YUVGPU_HAS_GL
  if (options.backend != Backend::vulkan) return open_gl_screen(size, options);
#endif
  fail(ErrorCode::unavailable, "it was left out of this build");
}

/// The library knows which backend has a real GPU. The others are for when that one cannot open a window.
std::vector<Backend> backends_to_try(const HeadlessOptions& options) {
  if (options.backend != Backend::automatic) return {options.backend};
  std::vector<Backend> order{Backend::vulkan, Backend::gl, Backend::gles};
  try {
    const Backend best = detail::open_preferring_shaders(options).device().backend;
    std::stable_partition(order.begin(), order.end(), [&](Backend backend) { return backend == best; });
  } catch (const Error&) {
    // Opening each of them will say why.
  }
  return order;
}

/// The picture's own size, unless that is very large or very small.
Size window_size(const Input& input) {
  constexpr Rect largest{0, 0, 1920, 1080};
  constexpr int least_side = 64;
  const Size picture = output_size(input.options(), input.picture().layout.size());
  const double aspect = 1.0 * input.pixel_aspect().width / input.pixel_aspect().height;
  const Framing fitted = Zoom().framing(picture, input.pixel_aspect(), largest);

  const Size size = fitted.scale.y <= 1 ? fitted.shown()
                                        : Size{static_cast<int>(std::lround(picture.width * aspect)), picture.height};

  return {std::max(size.width, least_side), std::max(size.height, least_side)};
}

std::unique_ptr<Screen> open_display(Size size, HeadlessOptions options) {
  std::ignore = windowing::Glfw();  // If the desktop cannot be reached, that is said once, and not for each backend.
  std::string reasons;
  for (const Backend backend : backends_to_try(options)) {
    try {
      options.backend = backend;
      return open_named(size, options);
    } catch (const Error& error) {
      append_item(reasons, fmt::format("{}: {}", name(backend), error.what()), "\n  ");
    }
  }
  fail(ErrorCode::unavailable, "cannot show a window:\n  {}", reasons);
}

std::optional<float> text_scale(const cli::Arguments& arguments) {
  const auto text = arguments.get("--text-scale");
  if (!text) return std::nullopt;
  const double scale = options::parse_amount(*text, "--text-scale");
  if (scale < 0.5 || scale > 4) refuse("--text-scale takes 0.5 to 4, not {}", scale);
  return static_cast<float>(scale);
}

std::unique_ptr<Comparison> open_comparison(const Input& input) {
  const auto path = input.arguments().get("--against");
  if (!path) return nullptr;
  if (*path == "-") refuse("--against needs a file, not a pipe");
  auto comparison = std::make_unique<Comparison>(*path, cli::given_in(input.arguments()).value(option::to));
  comparison->picture(0, output_size(input.options(), input.picture().layout.size()));  // Throws if it does not fit.
  return comparison;
}

cli::Exit run(const cli::Arguments& arguments) {
  const HeadlessOptions device = cli::headless_options(arguments);
  if (!runs_shaders(device.backend)) refuse("the viewer draws with vulkan, gl or gles, not {}", name(device.backend));
  const auto scale = text_scale(arguments);
  std::unique_ptr<Input> input;
  try {
    input = std::make_unique<Input>(arguments);
  } catch (const Error&) {
    if (io::interrupted()) return cli::Exit::done;
    throw;
  }
  const auto comparison = open_comparison(*input);
  const GuiContext context;
  const auto display = open_display(window_size(*input), device);
  Gui gui(display->window(), scale);
  display->upload_font();
  Controls controls(*input, *display, comparison.get());
  if (comparison) controls.view = View::wipe;
  if (arguments.has("--fullscreen")) controls.toggle_full_screen();
  return Viewer(controls, gui).run();
}

cli::Flags window_flags() {
  cli::Flags flags = cli::flags_in({cli::Group::device});
  const auto backend = std::ranges::find(flags, "--backend", &cli::Flag::name);
  *backend =
      cli::choice_flag("--backend", "auto takes a real GPU before a software driver; a named one never falls back",
                       {"auto", "vulkan", "gl", "gles"});
  std::ranges::find(flags, "--device", &cli::Flag::name)->help = "A Vulkan device, as `yuvgpu devices` lists them";
  return flags +
         cli::Flags{cli::flag_of(option::import),
                    cli::flag_of(option::fps,
                                 "A camera's nearest rate, or the pace of a file or pipe; 0 for as fast as they come"),
                    {"--loop", "", "Play a file again at its end"},
                    {"--paused", "", "Start paused at the first frame"},
                    {"--fullscreen", "", "Start in full screen"},
                    {"--against", "RGB_FILE", "Compare with this RGB: a PNG, PPMs, or raw frames as --to says"},
                    cli::flag_of(option::to, "The format of raw RGB for --against"),
                    {"--text-scale", "N", "How large the inspector is drawn; unasked, as the screen says"},
                    {"--quiet", "", "Print nothing but errors and warnings"}};
}

}  // namespace
}  // namespace yuvgpu::view

int main(int argc, char** argv) {
  using namespace yuvgpu::cli;
  const Operands source{
      "SOURCE",
      "A camera (/dev/video0 unless given), a Y4M, JPEG, video or raw file, one file for each plane, or - for a pipe",
      yuvgpu::max_planes, false};
  const Command command{"yuvgpu-view",
                        "Show and inspect a V4L2 camera, a YUV file or a pipe",
                        source,
                        flags_in({Group::format, Group::padding, Group::selection, Group::encoding, Group::colour,
                                  Group::source_light, Group::fields, Group::geometry}) +
                            yuvgpu::view::window_flags(),
                        {"yuvgpu-view /dev/video0 --flip h", "yuvgpu-view dump.bin",
                         "yuvgpu-view clip.y4m --against mine.png", "yuvgpu-view clip.mp4 --loop"},
                        yuvgpu::view::keys_help()};
  return run_program({command}, argc, argv, yuvgpu::view::run);
}
