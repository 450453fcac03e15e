// Runs on drivers that compile shaders and take submissions, but may give no pixels.
//
//   yuvgpu-probe kernels BACKEND     builds and submits every kind of kernel, and fails on any error
//   yuvgpu-probe raw-yuv FOLDER      writes the shaders that need GL_EXT_YUV_target
//   yuvgpu-probe auto                prints the device that `auto` picks, after those that are unusable
//   yuvgpu-probe cost BACKEND FORMAT uploaded|plain buffer|image|fragment|yuv
//                                    converts one 1080p frame; to RGB, it prints the pixels that an invocation writes
//   yuvgpu-probe one BACKEND FORMAT own|display|adjusted|zoomed|pq|hlg|bob|adaptive
//                                    the same for one other kind of shader, which is then the last that was compiled
//   yuvgpu-probe scaled BACKEND FORMAT SCALER convert|sparse
//                                    the same for the last pass of scaling; `sparse` shrinks without antialiasing
//   yuvgpu-probe tensor BACKEND FORMAT direct|rows|across DTYPE
//                                    the same for the one pass of a tensor, or for the first or second of two
#include <fmt/format.h>

#include <fstream>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/yuvgpu.hpp>

#include "base/access.hpp"
#include "gl/converter.hpp"
#include "plan/whole_frame.hpp"
#include "support/gl_rig.hpp"
#include "support/own_shader.hpp"
#include "support/vulkan_screen.hpp"
#include "vulkan/converter.hpp"

namespace yuvgpu::test {
namespace {

int complaints = 0;

/// The validation layer belongs to the system's own architecture and loader, so only GL is listened to.
HeadlessOptions on(Backend backend, Stage stage = Stage::automatic) {
  HeadlessOptions options{.backend = backend, .stage = stage};
  if (backend == Backend::vulkan) return options;
  options.on_debug_message = [](std::string_view message) {
    fmt::print(stderr, "the driver says: {}\n", message);
    ++complaints;
  };
  return options;
}

constexpr Size size{72, 40};

void submit_headless(const HeadlessOptions& device) {
  Headless gpu = open_headless(device);
  const auto convert = [&](Format format, const Options& options = {}, RgbFormat to = RgbFormat::rgba8) {
    gpu.convert(check::Pattern({format, size}, {check::PatternKind::ramp}).frame(), options, to);
  };
  for (const Format format : {Format::yuv420m, Format::yuyv, Format::nv12_sand128, Format::v210}) convert(format);
  convert(Format::p010, {.filter = Filter::bicubic, .field = Field::woven}, RgbFormat::rgba16);
  convert(Format::nv12, {.matrix = Matrix::ycgco}, RgbFormat::rgba8);
  convert(Format::yuv444m, {.matrix = Matrix::rgb, .saturation = 0.5}, RgbFormat::rgba8);
  convert(Format::nv12, {.matrix = Matrix::bt2020_cl}, RgbFormat::rgba16f);
  convert(Format::nv12, {.rotation = Rotation::cw90, .scale = Size{30, 50}});
  convert(Format::nv12, {.scale = Size{20, 11}, .quality = Quality::display});
  for (const Scaler scaler : all<Scaler>())
    convert(Format::nv12, {.scale = Size{30, 50}, .scaler = scaler, .region = Region{-2.5, 1.5, 60, 30}});
  convert(Format::nv12, {.scale = Size{9, 5}, .antialias = false});
  convert(Format::ayuv32, {.scale = Size{30, 50}, .weighs_by_alpha = true, .opacity = 0.5});
  convert(Format::p010,
          {.scale = Size{30, 50}, .transfer = Transfer::pq, .to_transfer = Transfer::srgb, .dither = true});
  convert(Format::p010, {.transfer = Transfer::hlg, .to_transfer = Transfer::pq}, RgbFormat::rgba16);
  for (int frame = 0; frame < 2; ++frame) convert(Format::nv12, {.deinterlace = Deinterlace::adaptive});
  if (!gpu.device().has_compute || device.stage == Stage::fragment) return;
  for (const Format format : {Format::m420, Format::yuyv, Format::p010})
    gpu.to_yuv(RgbImage(RgbFormat::rgba8, size), YuvImage({format, size}).mutable_frame(), {.siting = Siting::left});
  const std::array regions{Region{-2.5, 1.5, 60, 30}, Region{9, 9, 5, 5}};
  const check::Pattern card({Format::nv12, size});
  gpu.tensor(card.frame(),
             {.scale = Size{12, 9}, .regions = regions, .layout = TensorLayout::nhwc, .dtype = TensorType::uint8});
  gpu.tensor(card.frame(), {.scale = Size{9, 9}, .antialias = false, .dtype = TensorType::float16});
}

void submit_embedded(const HeadlessOptions& device) {
  const auto rig = make_rig(device);
  const check::Pattern card({Format::yuv420m, size}, {check::PatternKind::ramp});
  for (const StreamOptions& options :
       {StreamOptions{.planes = {.host_sampled = true}}, StreamOptions{TargetKind::srgb8}}) {
    const auto stream = rig->stream(card.frame().layout(), options);
    stream->upload(card.frame());
    stream->convert();
  }
}

void submit_drawn(const HeadlessOptions& device) {
  const auto screen = make_screen(device);
  for (const Format format : {Format::nv12, Format::yuyv})
    screen->draw(check::Pattern({format, size}).frame(), {0, 0, 60, 60});
  screen->draw(check::Pattern({Format::ayuv32, size}).frame(), {0, 0, 60, 60},
               {.scaler = Scaler::lanczos, .blend = Blend::over, .opacity = 0.5});
}

/// Each program for a whole frame. The stand-ins for kernel drivers import nothing, so these are only built.
std::vector<plan::Program> whole_frame_programs(plan::Fetch fetch, const plan::Device& device) {
  std::vector<plan::Program> programs;
  for (const Format format : {Format::nv12, Format::p010}) {
    plan::Source source = plan::whole_frame_source({format, size}, fetch);
    source.ycbcr = {.format = VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, .is_cosited_across = true, .is_cosited_down = true};
    const plan::Destination screen{.size = size, .store = plan::Store::image_unformatted, .drawn = true};
    for (const Options& options :
         {Options{}, Options{.quality = Quality::display}, Options{.scale = Size{9, 5}, .quality = Quality::display}})
      programs.push_back(plan::make_plan(source, screen, {}, options, device).passes[0].program);
  }
  return programs;
}

void build_for_whole_frames(Backend backend) {
  if (backend == Backend::gles) {
    GlRig rig(on(backend));
    const auto current = rig.use();
    gl::ConverterState& converter = detail::Access::state(*rig.converter);
    if (!converter.context->has_external_textures) return fmt::print("no whole frames: it has no external textures\n");
    for (const plan::Program& program : whole_frame_programs(plan::Fetch::whole_rgb, rig.planned()))
      converter.pipeline_for(program);
  } else if (backend == Backend::vulkan) {
    VulkanScreen screen(on(backend), {});
    vulkan::ConverterState converter(screen.rig.own.host());
    if (!screen.rig.own.host().sampler_ycbcr_conversion)
      return fmt::print("no whole frames: it has no Y'CbCr samplers\n");
    for (const plan::Program& program : whole_frame_programs(plan::Fetch::whole_yuv, converter.bindings->planned())) {
      if (program.is_drawn()) vulkan::build_pipeline(*converter.bindings, program, screen.pass());
      if (!program.is_drawn()) converter.pipeline_for(program);
    }
  }
}

/// No driver here has GL_EXT_YUV_target, so these are for glslang to compile.
void write_raw_yuv_shaders(const std::string& folder) {
  GlRig rig(on(Backend::gles));
  const auto current = rig.use();
  const gl::Context context;
  int number = 0;
  for (const plan::Program& program : whole_frame_programs(plan::Fetch::whole_yuv, context.planned()))
    std::ofstream(fmt::format("{}/{}.frag", folder, ++number)) << gl::kernel_text(context, program);
}

/// The probe's name for a way to draw, or nothing if it names another kind of shader.
std::optional<Display> display_called(std::string_view kind) {
  if (kind == "display") return Display{};
  if (kind == "adjusted") return Display{.brightness = 0.1, .contrast = 1.2, .saturation = 0.8};
  if (kind == "zoomed") return Display{.region = Region{100.25, 50.5, 640, 360}};
  return std::nullopt;
}

/// For the deinterlacer, give a format with one plane, and the count is of its samples.
void compile_one(Backend backend, Format format, std::string_view kind) {
  const FrameLayout layout(format, {1920, 1080});
  const std::vector<std::uint8_t> black(layout.stored_bytes());
  const Frame frame(layout, black);
  const HeadlessOptions device{.backend = backend};
  int pixels = 1;
  if (kind == "own") {
    GlRig rig(device);
    OwnShader(rig, frame, {2560, 1440}).draw();
  } else if (const std::optional<Display> display = display_called(kind)) {
    make_screen(device, {.size = {2560, 1440}})->draw(frame, {0, 0, 2560, 1440}, *display);
  } else {
    const bool is_hdr = kind == "pq" || kind == "hlg";
    const Options options = is_hdr ? Options{.transfer = parse<Transfer>(kind), .to_transfer = Transfer::srgb}
                                   : Options{.deinterlace = parse<Deinterlace>(kind)};
    // A kernel with no loop, so that the compiler's count is the cost.
    plan::KernelSettings settings = make_rig(device)->planned().settings;
    if (is_hdr) settings.block_width = settings.wide_block_width = 0;
    const auto rig = make_rig(device, settings);
    const auto stream = rig->stream(layout);
    stream->upload(frame);
    stream->upload_earlier(frame);
    // The other method builds the conversion that follows, so that the deinterlacer is compiled last.
    if (!is_hdr) stream->convert({.deinterlace = kind == "bob" ? Deinterlace::adaptive : Deinterlace::bob});
    stream->convert(options);
    if (!is_hdr)
      pixels = 2 * plan::make_plan(plan::uploaded_source(layout, settings, {}), {.size = layout.size()}, {}, options,
                                   rig->planned())
                       .passes[0]
                       .program.constants.stored_bytes;
  }
  fmt::print("pixels {}\n", pixels);
}

void compile_scaling(Backend backend, Format format, Scaler scaler, std::string_view way) {
  const FrameLayout layout(format, {1280, 720});
  const std::vector<std::uint8_t> black(layout.stored_bytes());
  const Frame frame(layout, black);
  const bool is_sparse = way == "sparse";
  const Size result = is_sparse ? Size{160, 90} : Size{1920, 1080};
  const Options options{.scale = result, .scaler = scaler, .antialias = !is_sparse};
  const auto rig = make_rig({.backend = backend});
  const auto stream = rig->stream(layout, {TargetKind::rgba8, result});
  stream->upload(frame);
  stream->convert(options);
  const plan::Device planned = rig->planned();
  const plan::Plan plan =
      plan::make_plan(plan::uploaded_source(layout, planned.settings, {}), {.size = result}, {}, options, planned);
  const plan::Constants& constants = plan.passes.back().program.constants;
  fmt::print("pixels {}\n", constants.run_pixels * constants.run_lines);
}

/// A tensor that differs only in the named pass comes first, so that this one is the last to be compiled.
void compile_tensor(Backend backend, Format format, std::string_view pass, TensorType type) {
  Headless gpu = open_headless({.backend = backend});
  const auto make = [&](Format from, TensorType to) {
    TensorOptions options = tensor_preset(pass == "direct" ? TensorPreset::yolo : TensorPreset::imagenet);
    options.dtype = to;
    gpu.tensor(YuvImage({from, {1920, 1080}}).frame(), options);
  };
  if (pass == "rows") {
    make(Format::yuv410, type);
  } else {
    make(format, TensorType::float16);
  }
  make(format, type);
  fmt::print("pixels 1\n");
}

void submit_every_kernel(Backend backend) {
  submit_drawn(on(backend));
  build_for_whole_frames(backend);
  submit_headless(on(backend));
  submit_embedded(on(backend));
  if (backend != Backend::vulkan && open_headless(on(backend)).device().has_compute)
    submit_headless(on(backend, Stage::fragment));
}

void print_pixels_of_invocation(Backend backend, Format format, bool plain, std::string_view destination) {
  const FrameLayout layout(format, {1920, 1080});
  const std::vector<std::uint8_t> black(layout.stored_bytes());
  const HeadlessOptions device{.backend = backend,
                               .stage = destination == "fragment" ? Stage::fragment : Stage::automatic};

  if (destination == "yuv") {
    Headless gpu = open_headless(device);
    gpu.to_yuv(RgbImage(RgbFormat::rgba8, layout.size()), YuvImage(layout).mutable_frame());
    return;  // That kernel has a loop, so it has no fixed count of pixels.
  }
  if (destination == "buffer") {
    Headless gpu = open_headless(device);
    gpu.submit(Frame(layout, black));
  } else {
    const auto rig = make_rig(device);
    const auto stream = rig->stream(layout, {.planes = {plain}});
    stream->upload(Frame(layout, black));
    stream->convert();
  }
  const plan::Device planned = make_rig(device)->planned();
  const plan::Plan plan = plan::make_plan(plan::uploaded_source(layout, planned.settings, {plain}),
                                          {.size = layout.size()}, {}, {}, planned);
  const plan::Constants& constants = plan.passes.back().program.constants;
  const int pixels = constants.block_width * constants.bands * constants.sub_y;
  if (constants.unrolled_bands != constants.bands)
    throw std::logic_error("the kernel has a loop, which a count would miss");
  fmt::print("pixels {}\n",
             plan.passes.back().program.kernel == plan::Kernel::blocks && destination != "fragment" ? pixels : 1);
}

int run(const std::vector<std::string_view>& words) {
  if (words.at(0) == "auto") {
    for (const DeviceInfo& listed : list_devices()) {
      if (!listed.problem.empty()) fmt::print("unusable on {}: {}\n", name(listed.backend), listed.problem);
    }
    const DeviceInfo device = open_headless().device();
    fmt::print("{}: {}{}\n", name(device.backend), device.name, device.software ? ", a software driver" : "");
  } else if (words.at(0) == "one") {
    compile_one(parse<Backend>(words.at(1)), parse_format(words.at(2)), words.at(3));
  } else if (words.at(0) == "scaled") {
    compile_scaling(parse<Backend>(words.at(1)), parse_format(words.at(2)), parse<Scaler>(words.at(3)), words.at(4));
  } else if (words.at(0) == "tensor") {
    compile_tensor(parse<Backend>(words.at(1)), parse_format(words.at(2)), words.at(3), parse<TensorType>(words.at(4)));
  } else if (words.at(0) == "raw-yuv") {
    write_raw_yuv_shaders(std::string(words.at(1)));
  } else if (words.at(0) == "kernels") {
    submit_every_kernel(parse<Backend>(words.at(1)));
  } else {
    print_pixels_of_invocation(parse<Backend>(words.at(1)), parse_format(words.at(2)), words.at(3) == "plain",
                               words.at(4));
  }
  return complaints == 0 ? 0 : 1;
}

}  // namespace
}  // namespace yuvgpu::test

int main(int argc, char** argv) try {
  return yuvgpu::test::run({argv + 1, argv + argc});
} catch (const std::exception& error) {
  fmt::print(stderr, "{}\n", error.what());
  return 1;
}
