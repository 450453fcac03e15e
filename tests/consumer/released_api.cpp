// Stands for the programs that were written against a release: it uses the whole API. Add to it as the API grows,
// and never change what is here. What needs a host's device or a camera is compiled and linked, but not run.
#include <yuvgpu/yuvgpu_check.h>
#include <yuvgpu/yuvgpu_gl.h>
#include <yuvgpu/yuvgpu_tensor.h>
#include <yuvgpu/yuvgpu_v4l2.h>
#include <yuvgpu/yuvgpu_video.h>
#include <yuvgpu/yuvgpu_vulkan.h>

#include <iostream>
#include <yuvgpu/check/diagnose.hpp>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/check/selftest.hpp>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/gl/converter.hpp>
#include <yuvgpu/gl/headless.hpp>
#include <yuvgpu/gl/stream.hpp>
#include <yuvgpu/import_cache.hpp>
#include <yuvgpu/jpeg/decoder.hpp>
#include <yuvgpu/sampling.hpp>
#include <yuvgpu/simd/headless.hpp>
#include <yuvgpu/v4l2/camera.hpp>
#include <yuvgpu/video_frame.hpp>
#include <yuvgpu/vulkan/converter.hpp>
#include <yuvgpu/vulkan/headless.hpp>
#include <yuvgpu/vulkan/stream.hpp>
#include <yuvgpu/yuvgpu.hpp>

using namespace yuvgpu;

namespace {

template <class... Values>
void use(const Values&... /*values*/) {}

void expect(bool holds, const char* what) {
  if (!holds) throw std::runtime_error(what);
}

const Options every_option{.matrix = Matrix::bt709,
                           .range = Range::full,
                           .siting = Siting::top_left,
                           .filter = Filter::bicubic,
                           .field = Field::woven,
                           .crop = Rect{1, 1, 6, 4},
                           .rotation = Rotation::cw90,
                           .flip = Flip::horizontal,
                           .scale = Size{3, 5}};

void describe_frames() {
  const FormatInfo& format = info(parse_format("nv12"));
  use(format.format, format.name, format.drm_name, format.ffmpeg_name, format.gstreamer_name, format.planes,
      format.buffers, format.chroma_block, format.depth, format.has_alpha, format.tiled, version(), max_side,
      max_planes, linear_modifier);
  expect(format_from_v4l2(format.v4l2_fourcc) == format_from_drm(format.drm_fourcc, format.drm_modifier), "fourccs");
  expect(fourcc_text(formats()[0].v4l2_fourcc) == "YM12" && static_cast<int>(Format::yuv444p16) == 90,
         "formats keep their numbers");
  expect(name(parse<Matrix>("BT709")) == "bt709" && all<Siting>().size() == 6, "names");

  const FrameLayout layout(Format::nv12, {4, 2},
                           {.strides = {8, 8}, .stored_height = 4, .offset = 1, .separate_buffers = false});
  const std::array places{layout.plane(0), PlaneLayout{.buffer = 0, .offset = 33, .stride = 8}};
  expect(FrameLayout::from_planes(layout.format(), layout.size(), places, layout.stored_height()) == layout, "layouts");
  std::vector<std::uint8_t> bytes(layout.stored_bytes());
  const std::array<Bytes, 1> buffers{bytes};
  use(layout.plane_count(), layout.buffer_count(), layout.required_bytes(0), Frame(layout, buffers).buffer(0),
      Frame::tight(Format::grey, {1, 1}, bytes),
      Frame::from_planes(Format::grey, {1, 1}, {{.bytes = bytes, .stride = 1}}));
  std::vector<std::uint8_t> tight;
  copy_tight(Frame(layout, bytes), tight);
  const PlaneTexture texture = plane_texture(Format::p010, {8, 8}, 1);
  use(texture.size, texture.channels, texture.channel_bytes, make_sampling(Format::nv12, {8, 8}, every_option).words,
      sample_glsl());

  const std::array planes{DmabufPlane{.fd = 0, .offset = 0, .stride = 4}};
  const DmabufFrame shared = DmabufFrame::from_drm(format.drm_fourcc, linear_modifier, {4, 2}, planes);
  use(DmabufFrame::from_v4l2(format.v4l2_fourcc, {4, 2}, planes),
      DmabufFrame::from_planes(Format::nv12, {4, 2}, {planes[0]}),
      DmabufFrame::from_planes(Format::nv12, {4, 2}, planes, 4),
      DmabufFrame(shared.layout(), std::array{shared.fd(0)}));
  try {
    resolve({.scale = Size{0, 0}}, {1, 1});
    expect(false, "errors");
  } catch (const Error& error) {
    expect(error.code() == ErrorCode::invalid_argument, "error codes");
  }
}

void convert_and_check() {
  const check::Pattern card({Format::m420, {8, 8}}, {.kind = check::PatternKind::noise,
                                                     .frame = 1,
                                                     .padding = 255,
                                                     .matrix = Matrix::bt601,
                                                     .range = Range::limited,
                                                     .siting = Siting::center});
  for (const Backend backend : {Backend::vulkan, Backend::gles}) {
    Headless gpu = open_headless({.backend = backend,
                                  .device = "",
                                  .import = {.allow_image = true, .allow_buffer = true, .allow_copy = true},
                                  .on_debug_message = nullptr});
    gpu.submit(card.frame(), every_option, RgbFormat::rgba16);
    use(gpu.in_flight(), gpu.max_in_flight(), gpu.import_status().mode, gpu.import_status().reason, gpu.bytes_copied(),
        gpu.gpu_time());
    const RgbView view = gpu.receive();
    use(view.format(), view.stride(), view.bytes(), view.row(0), view.at(0, 0), bytes_per_pixel(view.format()));
    expect(gpu.device().backend == backend && view.size() == output_size(every_option, {8, 8}), "headless");
    expect(!check::compare(card.frame(), view, every_option).broken_promise, "the promise");
  }
  const Reference reference(card.frame(), {}, RgbFormat::rgb8);
  RgbImage image = reference.image();
  image.set(0, 0, reference.at(0, 0));
  const check::Diagnosis found = check::diagnose(card.frame(), image, {}, 1.0);
  expect(found.verdict == check::Verdict::agrees && found.best.gamma == check::Gamma::once, "diagnosis");
  const check::Mismatch worst = check::compare_hypothesis(card.frame(), image.view(), found.best).worst;
  use(found.best_comparison, found.best_format, found.undecided, found.explanation, found.best.options,
      found.best.swapped_uv, found.best.swapped_red_blue, found.best.upside_down, worst.pixel, worst.channel,
      worst.expected, worst.actual, worst.error, check::describe(worst), reference.size(),
      check::psnr(found.comparison.mean_squared_error), check::heat_map(card.frame(), RgbImage(image.view()), {}, 1.0),
      RgbImage(RgbFormat::bgra8, {1, 1}));
  Headless cpu = open_reference();
  const check::CaseResult result =
      check::selftest(cpu, {.quick = false, .only = "geometry/crop", .on_result = nullptr}).at(0);
  expect(result.outcome == check::Outcome::passed, "selftest");
  use(result.name, result.conversions, result.max_error, result.seconds, result.detail, result.reproduce,
      cpu.convert(card.frame()));
}

void embed_in_vulkan(const v4l2::CapturedFrame& captured, VkCommandBuffer commands) {
  const vulkan::Requirements& needs = vulkan::requirements();
  use(needs.queue_flags, needs.dmabuf_buffer_extensions, needs.dmabuf_image_extensions, needs.fence_extensions,
      vulkan::list_devices(), vulkan::open_headless());
  vulkan::Converter converter({.instance = {},
                               .physical_device = {},
                               .device = {},
                               .queue_family = 0,
                               .get_instance_proc_addr = nullptr,
                               .api_version = needs.api_version,
                               .instance_extensions = needs.optional_instance_extensions,
                               .device_extensions = needs.optional_device_extensions,
                               .features = needs.optional_features,
                               .pipeline_cache = {},
                               .allocator = nullptr});
  vulkan::Target target = converter.make_target(
      {.image = {}, .format = {}, .usage = 0, .size = {}, .flags = 0, .tiling = {}, .mip_level = 0, .array_layer = 0});
  vulkan::Planes made = converter.make_planes(captured.layout(), {.host_sampled = true});
  made.upload(commands, captured.frame());
  const std::array host{vulkan::HostPlane{.view = made.view(0), .format = {}, .size = {}, .layout = {}}};
  converter.prepare(converter.wrap_planes(Format::grey, target.size(), host), target, every_option);
  vulkan::Planes planes = converter.import_planes(*captured.dmabuf(), {});
  use(planes.acquire(commands, -1), made.accepts(planes.layout()), target.is_direct());
  converter.record(commands, planes, target, every_option,
                   {.position = {}, .before = {.layout = {}, .stages = 0, .access = 0}, .after = {}});
  planes.release(commands);
  use(planes.import_status(), planes.takes_fences(), planes.gives_fences(), planes.done_semaphore(),
      planes.export_fence(), planes.bytes_copied());
}

UniqueFd embed_in_gl(const v4l2::CapturedFrame& captured) {
  use(gl::list_devices(Backend::gl), gl::open_headless());
  gl::Converter converter;
  gl::Target target = converter.make_target({.texture = 1, .mip_level = 0});
  gl::Planes made = converter.make_planes(captured.layout(), {.host_sampled = true});
  made.upload(captured.frame());
  converter.prepare(
      converter.wrap_planes(Format::grey, target.size(), std::array{gl::HostPlane{.texture = made.texture(0)}}), target,
      every_option);
  gl::Planes planes = converter.import_planes(*captured.dmabuf(), {});
  planes.acquire(-1);
  converter.convert(planes, target, every_option, {.position = {}, .barriers = 0});
  planes.release();
  use(made.accepts(planes.layout()), target.is_direct(), planes.import_status(), planes.takes_fences(),
      planes.gives_fences(), planes.bytes_copied());
  return planes.export_fence();
}

void capture(const char* path) {
  const DeviceInfo gpu = list_devices().at(0);
  use(gpu.index, gpu.name, gpu.driver, gpu.software, gpu.max_texture_side, gpu.imports_images, gpu.imports_buffers,
      gpu.problem);
  v4l2::Camera camera(
      path, {.format = v4l2::list_cameras().at(0).formats.at(0).format, .size = Size{640, 480}, .buffers = 4});
  const v4l2::CameraInfo& about = camera.info();
  const v4l2::CameraCounts counts = camera.counts();
  use(about.path, about.name, about.driver, about.multiplanar, about.problem, about.formats[0].fourcc,
      about.formats[0].description, about.formats[0].sizes, about.formats[0].size_range, camera.layout(),
      counts.delivered, counts.dropped, counts.damaged, counts.source_changes);
  v4l2::CapturedFrame frame = camera.next(std::chrono::seconds(1)).value();
  use(frame.buffer_id(), frame.generation(), frame.sequence(), frame.timestamp(),
      UniqueFd(UniqueFd::duplicate(camera.fd()).release()).get());
  Headless converter = open_headless();
  use(converter.convert(*frame.dmabuf(), frame.options(), RgbFormat::rgba16f));
  converter.submit(*frame.dmabuf(), frame.options(), RgbFormat::rgba8, -1);
  converter.forget_imports();
  embed_in_vulkan(frame, VK_NULL_HANDLE);
  frame.hold_until(embed_in_gl(frame));
}

/// Every C function is called, and each survives null pointers.
void call_from_c() {
  const yuvgpu_format nv12 = yuvgpu_parse_format("NV12");
  expect(nv12 == 14 && yuvgpu_format_from_v4l2(0x3231564e) == nv12 && yuvgpu_format_from_drm(0x3231564e, 0) == nv12,
         "C formats");
  const std::array<std::uint8_t, 3> red{81, 90, 240};
  std::array<std::uint8_t, 3> out{};
  const yuvgpu_frame frame{
      .struct_size = sizeof frame, .format = nv12, .size = {1, 1}, .stored_height = 0, .planes = {{red.data(), 3, 0}}};
  const yuvgpu_options options{
      sizeof options,    YUVGPU_MATRIX_BT601, YUVGPU_RANGE_LIMITED, YUVGPU_SITING_LEFT,   YUVGPU_FILTER_NEAREST,
      YUVGPU_FIELD_NONE, {0, 0, 1, 1},        YUVGPU_ROTATION_CW90, YUVGPU_FLIP_VERTICAL, {1, 1}};
  const yuvgpu_rgb rgb{.struct_size = sizeof rgb, .format = YUVGPU_RGB8, .bytes = out.data(), .length = 3, .stride = 0};
  expect(yuvgpu_reference(&frame, &options, &rgb) == YUVGPU_OK && out[0] == 254, "the C reference");
  use(yuvgpu_version(), yuvgpu_format_name(nv12), yuvgpu_sample_glsl(), yuvgpu_headless_backend({}),
      yuvgpu_headless_device_name({}), yuvgpu_vulkan_optional_device_extensions({}));
  for (const yuvgpu_status status : {yuvgpu_tight_bytes(nv12, {}, {}),
                                     yuvgpu_output_size({}, {}, {}),
                                     yuvgpu_plane_texture(nv12, {}, 0, {}),
                                     yuvgpu_make_sampling(nv12, {}, {}, {}),
                                     yuvgpu_headless_open({}, {}),
                                     yuvgpu_headless_convert({}, &frame, {}, &rgb),
                                     yuvgpu_headless_convert_dmabuf({}, {}, -1, {}, {}),
                                     yuvgpu_headless_import_status({}, {}),
                                     yuvgpu_vulkan_converter_create({}, {}),
                                     yuvgpu_vulkan_make_planes({}, {}, YUVGPU_PLANES_HOST_SAMPLED, {}),
                                     yuvgpu_vulkan_wrap_planes({}, nv12, {}, {}, 0, {}),
                                     yuvgpu_vulkan_import_planes({}, {}, YUVGPU_IMPORT_COPY, {}),
                                     yuvgpu_vulkan_planes_upload({}, {}, {}),
                                     yuvgpu_vulkan_planes_view({}, 0, {}),
                                     yuvgpu_vulkan_planes_import_status({}, {}),
                                     yuvgpu_vulkan_planes_acquire({}, {}, -1, {}),
                                     yuvgpu_vulkan_planes_release({}, {}),
                                     yuvgpu_vulkan_planes_done_semaphore({}, {}),
                                     yuvgpu_vulkan_planes_export_fence({}, {}),
                                     yuvgpu_vulkan_make_target({}, {}, {}),
                                     yuvgpu_vulkan_prepare({}, {}, {}, {}),
                                     yuvgpu_vulkan_record({}, {}, {}, {}, {}, {}),
                                     yuvgpu_gl_converter_create({}),
                                     yuvgpu_gl_make_planes({}, {}, 0, {}),
                                     yuvgpu_gl_wrap_planes({}, nv12, {}, {}, 0, {}),
                                     yuvgpu_gl_import_planes({}, {}, 0, {}),
                                     yuvgpu_gl_planes_upload({}, {}),
                                     yuvgpu_gl_planes_texture({}, 0, {}),
                                     yuvgpu_gl_planes_import_status({}, {}),
                                     yuvgpu_gl_planes_acquire({}, -1),
                                     yuvgpu_gl_planes_release({}),
                                     yuvgpu_gl_planes_export_fence({}, {}),
                                     yuvgpu_gl_make_target({}, {}, {}),
                                     yuvgpu_gl_prepare({}, {}, {}, {}),
                                     yuvgpu_gl_convert({}, {}, {}, {}, {})}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT && *yuvgpu_last_error() != 0, "C errors");
  }
  yuvgpu_headless_forget_imports({});
  yuvgpu_headless_destroy({});
  yuvgpu_vulkan_planes_destroy({});
  yuvgpu_vulkan_target_destroy({});
  yuvgpu_vulkan_converter_destroy({});
  yuvgpu_gl_planes_destroy({});
  yuvgpu_gl_target_destroy({});
  yuvgpu_gl_converter_destroy({});
}

// Added in 0.2.

void describe_more_frames() {
  const FrameLayout upside_down = FrameLayout(parse_format("ffmpeg:yuv440p"), {4, 2}).as_bottom_up();
  expect(upside_down.is_bottom_up() && implied_range("yuvj420p") == Range::full, "bottom-up frames");
  expect(static_cast<int>(Format::nv12_sand128) == 91 && static_cast<int>(Format::ya16_be) == 159,
         "more formats keep their numbers");
  expect(matrix_from_h273(h273_unspecified) == Matrix::automatic && siting_from_h273(0) == Siting::left, "H.273");
  const std::array planes{DmabufPlane{.fd = 0}};
  const FormatInfo& format = info(Format::nv12);
  const DmabufFrame shared = DmabufFrame::from_drm(format.drm_fourcc, linear_modifier, {4, 2}, planes, 4);
  use(shared.modifier(), DmabufFrame::from_v4l2(format.v4l2_fourcc, {4, 2}, planes, 4),
      DmabufFrame(shared.layout(), std::array{0}, linear_modifier));

  static constexpr std::uint8_t grey = 126;
  const auto map = [](void*, yuvgpu_video_plane* mapped) {
    mapped[0] = {.top_row = &grey, .stride = 1};
    return 0;
  };
  const VideoFrame video(yuvgpu_video_description{
      .struct_size = sizeof(yuvgpu_video_description), .format = "GREY", .size = {1, 1}, .map = map});
  const AnyFrame any(video);
  expect(any.frame().buffer(0)[0] == grey && !any.dmabuf && !video.dmabuf(), "frames of other libraries");
  use(video.layout(), video.options(), video.pixel_aspect(), video.primaries(), video.transfer());
}

void convert_to_yuv_and_check() {
  const check::Pattern card({Format::nv12, {8, 8}}, {.kind = check::PatternKind::noise});
  Headless drawing =
      open_headless({.backend = Backend::gles, .import = {.host_sampled = true}, .stage = Stage::fragment});
  const RgbImage rgb = drawing.convert(card.frame());
  const check::Comparison comparison = check::compare(card.frame(), rgb, {}, 1.0);
  const check::Hypothesis best =
      check::diagnose(card.frame(), rgb, {}, 1.0,
                      {.previous = card.frame(), .next = card.frame(), .comparison = comparison})
          .best;
  expect(comparison.bad_pixels == 0 && best.shift == Point{}, "the fragment stage");
  use(comparison.bad_box, best.chroma_right, best.chroma_down, drawing.device().has_compute);

  YuvImage yuv(card.frame().layout());
  const MutableFrame whole = yuv.mutable_frame();
  const std::array<MutableBytes, 1> buffers{whole.buffer(0)};
  reference_to_yuv(rgb, MutableFrame(whole.layout(), buffers), {});
  open_headless().to_yuv(rgb, MutableFrame(whole.layout(), buffers[0]), {});
  expect(check::diagnose_yuv(rgb, whole.frame(), {}, 0.51).verdict == check::Verdict::agrees, "RGB to YUV");
  use(check::describe_yuv(check::compare_yuv(rgb, yuv.frame(), {}, 1.0).worst));
}

void embed_more_in_vulkan(const v4l2::CapturedFrame& captured, VkCommandBuffer commands) {
  vulkan::Stream stream(vulkan::Host{}, 2, {});
  const vulkan::StreamImage shown = stream.record(commands, captured, captured.options(), {});
  vulkan::Converter& converter = stream.converter();
  vulkan::Target target = converter.make_target({.image = shown.image, .size = shown.size});
  stream.record(commands, captured.frame(), target, {}, {});
  stream.forget_imports();
  ImportCache<vulkan::Planes> cache;
  use(shown.view, stream.import_status(), cache.get(converter, *captured.dmabuf(), {})->sampling({}));
  cache.clear();
  const vulkan::Source source = converter.make_source(vulkan::SourceImage{}, VK_IMAGE_LAYOUT_GENERAL);
  vulkan::YuvTarget yuv = converter.import_yuv_target(*captured.dmabuf());
  use(converter.wrap_yuv_buffers(captured.layout(), std::array{vulkan::HostBuffer{.buffer = {}, .size = 0}}),
      converter.wrap_yuv_planes(Format::grey, {1, 1},
                                std::array{vulkan::HostPlaneImage{.image = {}, .format = {}, .size = {}}}));
  converter.prepare(source, yuv, {});
  converter.record(commands, source, yuv, {}, {.before = {}, .after = {}});
}

void embed_more_in_gl(const v4l2::CapturedFrame& captured) {
  gl::Stream stream({.stage = Stage::compute}, {});
  const gl::TargetImage shown = stream.convert(*captured.dmabuf(), captured.options());
  gl::Target window = stream.converter().wrap_framebuffer({.framebuffer = 0, .size = shown.size, .bottom_up = true});
  stream.convert(captured, window, {}, {});
  stream.forget_imports();
  gl::Converter converter(gl::ConverterOptions{.stage = Stage::automatic});
  use(stream.import_status(), ImportCache<gl::Planes>().get(converter, *captured.dmabuf())->sampling({}));
  const gl::Source source = converter.make_source({.texture = shown.texture});
  gl::YuvTarget yuv = converter.import_yuv_target(*captured.dmabuf());
  use(converter.wrap_yuv_buffers(captured.layout(), std::array{gl::HostBuffer{.buffer = 1}}),
      converter.wrap_yuv_planes(Format::grey, {1, 1}, std::array{gl::HostPlane{.texture = 1}}));
  converter.prepare(source, yuv, {});
  converter.convert(source, yuv, {}, {.barriers = 0});
}

void capture_more(const char* path) {
  v4l2::Camera camera(
      path,
      {.fps = 30, .jpeg = v4l2::JpegUse::if_faster, .skip = 1, .stride_multiple = 256, .allocate = [](std::size_t) {
         return UniqueFd();
       }});
  const v4l2::CameraMode& mode = camera.mode();
  const v4l2::CameraFormat& offer = camera.info().formats.at(0);
  const v4l2::CapturedFrame frame = camera.next().value();
  use(mode.fourcc, mode.size, mode.fps, mode.copy_reason, offer.rates, offer.rate_range, offer.jpeg, camera.info().bus,
      camera.info().metadata, v4l2::JpegUse::last_resort, v4l2::JpegUse::always, v4l2::JpegUse::never, frame.age(),
      frame.dmabuf()->implicit_fence());
  jpeg::Decoder decoder;
  use(decoder.decode(frame.frame().buffer(0)), decoder.options());
  open_headless().to_yuv(RgbImage(RgbFormat::rgba8, mode.size), *frame.dmabuf(), {});
  embed_more_in_vulkan(frame, VK_NULL_HANDLE);
  embed_more_in_gl(frame);
}

void call_more_from_c() {
  use(yuvgpu_device_list_count({}), yuvgpu_headless_in_flight({}), yuvgpu_headless_max_in_flight({}),
      yuvgpu_headless_gpu_time({}), yuvgpu_camera_list_count({}), yuvgpu_camera_fd({}));
  for (const yuvgpu_status status : {yuvgpu_get_format_info({}, {}),
                                     yuvgpu_dmabuf_implicit_fence({}, {}),
                                     yuvgpu_list_devices({}),
                                     yuvgpu_device_list_get({}, {}, {}),
                                     yuvgpu_headless_submit({}, {}, {}, {}),
                                     yuvgpu_headless_submit_dmabuf({}, {}, {}, {}, {}),
                                     yuvgpu_headless_receive({}, {}),
                                     yuvgpu_headless_device({}, {}),
                                     yuvgpu_reference_to_yuv({}, {}, {}),
                                     yuvgpu_headless_to_yuv({}, {}, {}, {}),
                                     yuvgpu_headless_to_yuv_dmabuf({}, {}, {}, {}),
                                     yuvgpu_compare({}, {}, {}, {}),
                                     yuvgpu_diagnose({}, {}, {}, {}, {}),
                                     yuvgpu_compare_yuv({}, {}, {}, {}),
                                     yuvgpu_diagnose_yuv({}, {}, {}, {}, {}),
                                     yuvgpu_matrix_from_h273(1, {}),
                                     yuvgpu_siting_from_h273({}, {}),
                                     yuvgpu_video_create({}, {}),
                                     yuvgpu_video_get_info({}, {}),
                                     yuvgpu_video_options({}, {}),
                                     yuvgpu_video_frame({}, {}),
                                     yuvgpu_video_dmabuf({}, {}),
                                     yuvgpu_list_cameras({}),
                                     yuvgpu_camera_list_get({}, {}, {}),
                                     yuvgpu_camera_open({}, {}, {}),
                                     yuvgpu_camera_get_status({}, {}),
                                     yuvgpu_camera_next({}, {}, {}),
                                     yuvgpu_captured_get_info({}, {}),
                                     yuvgpu_captured_options({}, {}),
                                     yuvgpu_captured_frame({}, {}),
                                     yuvgpu_captured_dmabuf({}, {}),
                                     yuvgpu_captured_hold_until({}, {}),
                                     yuvgpu_vulkan_planes_sampling({}, {}, {}),
                                     yuvgpu_vulkan_stream_create({}, {}, {}, {}),
                                     yuvgpu_vulkan_stream_record({}, {}, {}, {}, {}, {}),
                                     yuvgpu_vulkan_make_source({}, {}, {}, {}),
                                     yuvgpu_vulkan_wrap_yuv_buffers({}, {}, {}, {}, {}),
                                     yuvgpu_vulkan_wrap_yuv_planes({}, {}, {}, {}, {}, {}),
                                     yuvgpu_vulkan_import_yuv_target({}, {}, {}),
                                     yuvgpu_vulkan_prepare_yuv({}, {}, {}, {}),
                                     yuvgpu_vulkan_record_yuv({}, {}, {}, {}, {}, {}),
                                     yuvgpu_gl_converter_create_with({}, {}),
                                     yuvgpu_gl_planes_sampling({}, {}, {}),
                                     yuvgpu_gl_wrap_framebuffer({}, {}, {}),
                                     yuvgpu_gl_stream_create({}, {}, {}),
                                     yuvgpu_gl_stream_convert({}, {}, {}, {}),
                                     yuvgpu_gl_make_source({}, {}, {}),
                                     yuvgpu_gl_wrap_yuv_buffers({}, {}, {}, {}, {}),
                                     yuvgpu_gl_wrap_yuv_planes({}, {}, {}, {}, {}, {}),
                                     yuvgpu_gl_import_yuv_target({}, {}, {}),
                                     yuvgpu_gl_prepare_yuv({}, {}, {}, {}),
                                     yuvgpu_gl_convert_yuv({}, {}, {}, {}, {})}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT && *yuvgpu_last_error() != 0, "more C errors");
  }
  yuvgpu_device_list_destroy({});
  yuvgpu_video_destroy({});
  yuvgpu_camera_list_destroy({});
  yuvgpu_camera_destroy({});
  yuvgpu_captured_destroy({});
  yuvgpu_vulkan_stream_destroy({});
  yuvgpu_vulkan_source_destroy({});
  yuvgpu_vulkan_yuv_target_destroy({});
  yuvgpu_gl_stream_destroy({});
  yuvgpu_gl_source_destroy({});
  yuvgpu_gl_yuv_target_destroy({});
}

// Added in 0.3.

void describe_and_convert() {
  const FrameLayout layout(Format::nv12, {8, 8});
  const std::vector<std::uint8_t> grey(layout.stored_bytes(), 128);
  const Description description{.matrix = Matrix::chroma_derived,
                                .range = Range::full,
                                .siting = Siting::left,
                                .crop = Rect{0, 0, 8, 4},
                                .field = Field::woven,
                                .field_order = FieldOrder::bottom,
                                .single_field = false,
                                .pixel_aspect = Property<Size>::assumed({1, 1}),
                                .orientation = Orientation{Rotation::cw90, Flip::none},
                                .primaries = Primaries::display_p3,
                                .transfer = Transfer::srgb,
                                .peak = 600.0,
                                .timestamp = 1,
                                .sequence = 1,
                                .unsupported_matrix = {},
                                .unsupported_colour = {}};
  const Frame frame = Frame(layout, grey).described(description);
  expect(frame.description().range.stated && frame.description().options().range == Range::full, "descriptions");
  const Display display{.fit = Fit::contain,
                        .background = {0, 0, 0, 1},
                        .mirror = true,
                        .quality = Quality::exact,
                        .deinterlace = Deinterlace::bob,
                        .primaries = Primaries::bt2020,
                        .transfer = Transfer::pq,
                        .second_field = true,
                        .dither = true};
  expect(output_size(draw_options(frame, {8, 8}, display), {8, 8}) == Size{4, 8}, "draw_options");

  Headless converter = open_headless();
  expect(converter.convert(frame).view().size() == Size{8, 4}, "convert with no options");
  converter.submit(AnyFrame(frame));
  converter.receive();
  converter.forget_history();
  const Options options{.field = Field::woven,
                        .quality = Quality::exact,
                        .primaries = Primaries::bt2020,
                        .transfer = Transfer::hlg,
                        .to_primaries = Primaries::bt709,
                        .to_transfer = Transfer::srgb,
                        .peak = 1000,
                        .tone_map = ToneMap::bt2390,
                        .dither = false,
                        .deinterlace = Deinterlace::adaptive,
                        .field_order = FieldOrder::top,
                        .second_field = false,
                        .single_field = false,
                        .visible = Rect{0, 0, 8, 8}};
  expect(options.converts_colour() && converter.convert(frame, options).view().size() == Size{8, 8}, "new options");
}

void draw_with_streams(const v4l2::CapturedFrame& captured, VkCommandBuffer commands) {
  gl::Stream in_gl;
  use(in_gl.draw(captured), in_gl.draw(captured, {.fit = Fit::cover}), in_gl.convert(captured).texture);
  in_gl.forget_history();
  vulkan::Stream in_vulkan(vulkan::Host{}, 2);
  const vulkan::DrawPass pass{.render_pass = VK_NULL_HANDLE,
                              .subpass = 0,
                              .format = VK_FORMAT_B8G8R8A8_SRGB,
                              .samples = VK_SAMPLE_COUNT_1_BIT,
                              .depth_format = VK_FORMAT_UNDEFINED,
                              .stencil_format = VK_FORMAT_UNDEFINED};
  use(in_vulkan.prepare_draw(commands, captured, pass, {0, 0, 4, 4}, {.fit = Fit::stretch}));
  in_vulkan.draw(commands);
  use(in_vulkan.record(commands, captured).view);
  in_vulkan.forget_history();
}

void draw_from_c() {
  for (const yuvgpu_status status :
       {yuvgpu_video_wrap({}, {}, {}, {}), yuvgpu_video_get_description({}, {}), yuvgpu_captured_video({}, {}),
        yuvgpu_draw_options({}, {}, {}, {}), yuvgpu_headless_convert_video({}, {}, {}, {}),
        yuvgpu_gl_stream_draw({}, {}, {}, {}), yuvgpu_gl_stream_import_status({}, {}),
        yuvgpu_gl_prepare_after({}, {}, {}, {}, {}, {}), yuvgpu_gl_convert_after({}, {}, {}, {}, {}, {}, {}),
        yuvgpu_vulkan_stream_prepare_draw({}, {}, {}, {}, {}, {}, {}), yuvgpu_vulkan_stream_draw({}, {}),
        yuvgpu_vulkan_stream_import_status({}, {}), yuvgpu_vulkan_prepare_after({}, {}, {}, {}, {}, {}),
        yuvgpu_vulkan_record_after({}, {}, {}, {}, {}, {}, {}, {})}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT, "C errors of drawing");
  }
  use(&yuvgpu_reference_after, &yuvgpu_headless_forget_history, &yuvgpu_gl_stream_forget_imports,
      &yuvgpu_gl_stream_forget_history, &yuvgpu_vulkan_stream_forget_imports, &yuvgpu_vulkan_stream_forget_history,
      yuvgpu_description{}, yuvgpu_display{}, yuvgpu_vulkan_draw_pass{});
}

void keep_frames_and_read_names() {
  const check::Pattern card(FrameLayout(Format::nv12, {8, 8}));
  AnyFrame kept = card.frame();
  expect(kept.frame && kept.frame().layout() == card.frame().layout(), "an AnyFrame of a temporary");
  const std::function<Frame()> pixels = kept.frame;
  kept.frame = pixels;
  expect(kept.layout().size() == Size{8, 8}, "AnyFrame::frame as a function");
  kept.frame = nullptr;
  expect(kept.frame == nullptr, "an AnyFrame with no pixels");

  expect(parse<Range>("tv") == Range::limited && parse<Transfer>("smpte2084") == Transfer::pq, "ffprobe's names");
  expect(parse<Matrix>("BT.709") == Matrix::bt709 && parse<Rotation>("-90") == Rotation::cw270, "other spellings");
  expect(DeviceInfo{}.driver_id == 0, "a driver's ID");
}

void draw_walls(const AnyFrame& video, VkCommandBuffer commands) {
  gl::Renderer gl_renderer(gl::ConverterOptions{});
  gl::Stream in_gl(gl_renderer, ImportOptions{});
  gl_renderer.prepare(video.layout(), video.description(), {.fit = Fit::cover});
  in_gl.update(video, Deinterlace::bob);
  const DeviceFrame textures =
      in_gl.wrap(Format::grey, {4, 4}, std::array{gl::HostPlane{1}}).described(video.description());
  gl_renderer.prepare(textures);
  in_gl.update(textures);
  use(in_gl.draw(), in_gl.draw(Display{}), textures.layout(), textures.description(), ImportMode::on_device);
  in_gl.forget_picture();

  const auto allocate = [](void*, const yuvgpu_vulkan_memory_request* request, yuvgpu_vulkan_memory* memory) {
    use(request->requirements, request->required_flags, request->preferred_flags, request->is_optimal_image);
    *memory = {.memory = VK_NULL_HANDLE, .offset = 0, .mapped = nullptr, .handle = nullptr};
    return VK_ERROR_OUT_OF_DEVICE_MEMORY;
  };
  const auto release = [](void*, const yuvgpu_vulkan_memory*) {};
  vulkan::Renderer renderer(vulkan::Host{.memory = {.user = nullptr, .allocate = allocate, .release = release}}, 3);
  vulkan::Stream in_vulkan(renderer, ImportOptions{});
  const vulkan::DrawPass pass{
      .render_area = {0, 0, 4, 4}, .colour_attachments = 2, .other_formats = {VK_FORMAT_R8_UNORM}};
  const vulkan::FrameImage image{.image = VK_NULL_HANDLE,
                                 .format = VK_FORMAT_R8_UNORM,
                                 .size = {4, 4},
                                 .flags = 0,
                                 .layout = VK_IMAGE_LAYOUT_GENERAL,
                                 .array_layer = 0};
  const DeviceFrame images = in_vulkan.wrap(Format::grey, {4, 4}, std::array{image});
  renderer.prepare(video.layout(), video.description(), pass, Display{});
  renderer.prepare(images, pass);
  renderer.next_frame();
  in_vulkan.update(commands, video);
  in_vulkan.update(commands, images, Deinterlace::bob);
  const vulkan::Tile tile = in_vulkan.prepare_draw(commands, pass, {0, 0, 4, 4}, Display{});
  in_vulkan.draw(commands, tile);
  use(tile.picture);
  in_vulkan.forget_picture();
  in_vulkan.forget(pass.render_pass);
  renderer.forget(pass.render_pass);
}

void draw_walls_from_c() {
  for (const yuvgpu_status status :
       {yuvgpu_gl_renderer_create({}, {}), yuvgpu_gl_renderer_prepare({}, {}, {}, {}),
        yuvgpu_gl_renderer_prepare_device_frame({}, {}, {}, {}), yuvgpu_gl_stream_create_in({}, {}, {}),
        yuvgpu_gl_stream_update({}, {}, {}), yuvgpu_gl_stream_wrap({}, {}, {}, {}, {}, {}),
        yuvgpu_gl_stream_update_device_frame({}, {}, {}, {}), yuvgpu_gl_stream_draw_picture({}, {}, {}),
        yuvgpu_vulkan_renderer_create({}, {}, {}), yuvgpu_vulkan_renderer_prepare({}, {}, {}, {}, {}),
        yuvgpu_vulkan_renderer_prepare_device_frame({}, {}, {}, {}, {}), yuvgpu_vulkan_stream_create_in({}, {}, {}),
        yuvgpu_vulkan_stream_update({}, {}, {}, {}), yuvgpu_vulkan_stream_wrap({}, {}, {}, {}, {}, {}),
        yuvgpu_vulkan_stream_update_device_frame({}, {}, {}, {}, {}),
        yuvgpu_vulkan_stream_prepare_tile({}, {}, {}, {}, {}, {}), yuvgpu_vulkan_stream_draw_tile({}, {}, {}),
        yuvgpu_video_describe({}, {}, {})}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT, "C errors of renderers");
  }
  use(&yuvgpu_gl_renderer_destroy, &yuvgpu_gl_stream_forget_picture, &yuvgpu_vulkan_renderer_destroy,
      &yuvgpu_vulkan_renderer_next_frame, &yuvgpu_vulkan_renderer_forget, &yuvgpu_vulkan_stream_forget_picture,
      &yuvgpu_vulkan_stream_forget, &yuvgpu_device_frame_destroy, yuvgpu_vulkan_frame_image{}, yuvgpu_vulkan_tile{},
      YUVGPU_IMPORT_ON_DEVICE);
}

void render_pictures() {
  const check::Pattern card(FrameLayout(Format::nv12, {8, 8}));
  Headless cpu = open_headless({.backend = Backend::cpu});
  const Display display{.region = Region{.x = 0.5, .y = -1, .width = 4, .height = 2},
                        .scaler = Scaler::lanczos,
                        .blend = Blend::over,
                        .opacity = 0.5,
                        .clip = Rect{0, 0, 3, 3},
                        .brightness = 0.1,
                        .contrast = 1.1,
                        .saturation = 0.9};
  expect(cpu.render(card.frame()).size() == Size{8, 8}, "rendering a frame");
  expect(cpu.render(card.frame(), display, RgbFormat::rgb8).size() == Size{4, 2}, "rendering a region");
  expect(cpu.render(card.frame(), display, Size{6, 6}, RgbFormat::rgb8).size() == Size{6, 6}, "rendering with bars");

  const Options options{.scale = Size{3, 3},
                        .scaler = Scaler::bicubic,
                        .antialias = false,
                        .region = display.region,
                        .weighs_by_alpha = true,
                        .brightness = 0.1,
                        .contrast = 1.1,
                        .saturation = 0.9,
                        .opacity = 0.5};
  expect(cpu.convert(card.frame(), options).size() == Size{3, 3}, "converting a region");
  expect(parse<Scaler>("nearest") == Scaler::nearest && name(Blend::replace) == "replace", "scalers and blending");
  use(Scaler::bilinear, TextureOptions{.size = Size{4, 4}, .half_floats = true, .mipmaps = true});
}

void render_pictures_from_c() {
  const yuvgpu_options options{.struct_size = sizeof options,
                               .scale = {3, 3},
                               .scaler = YUVGPU_SCALER_LANCZOS,
                               .no_antialias = 1,
                               .weighs_by_alpha = 1,
                               .region = yuvgpu_region{.x = 0.5, .y = -1, .width = 4, .height = 2},
                               .brightness = 0.1,
                               .contrast_minus_one = 0.1,
                               .saturation_minus_one = -0.1,
                               .opacity_minus_one = -0.5};
  yuvgpu_size size{};
  expect(yuvgpu_output_size(&options, {8, 8}, &size) == YUVGPU_OK && size.width == 3, "a region in C");
  const yuvgpu_display display{.struct_size = sizeof display,
                               .region = options.region,
                               .scaler = YUVGPU_SCALER_BICUBIC,
                               .blend = YUVGPU_BLEND_OVER,
                               .clip = {0, 0, 3, 3},
                               .brightness = 0.1,
                               .contrast_minus_one = 0.1,
                               .saturation_minus_one = -0.1,
                               .opacity_minus_one = -0.5};
  for (const yuvgpu_status status :
       {yuvgpu_render_size({}, &display, &size), yuvgpu_headless_render({}, {}, &display, size, {})}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT, "C errors of rendering");
  }
  use(YUVGPU_SCALER_BILINEAR, YUVGPU_SCALER_NEAREST, YUVGPU_BLEND_REPLACE);
}

void make_textures(const AnyFrame& frame, VkCommandBuffer commands) {
  const TextureOptions options{.size = Size{4, 4}, .half_floats = true, .mipmaps = true};
  vulkan::Stream on_vulkan(vulkan::Host{}, 1);
  on_vulkan.update(commands, frame);
  const vulkan::StreamTexture texture = on_vulkan.texture(commands, {.mirror = true}, options);
  use(texture.image, texture.view, texture.size, texture.format, texture.mip_levels, on_vulkan.texture(commands));

  gl::Stream on_gl;
  on_gl.update(frame);
  const gl::TargetImage image = on_gl.texture({.mirror = true}, options);
  use(image.texture, image.size, on_gl.texture());
}

void make_textures_from_c() {
  const yuvgpu_texture_options options{.struct_size = sizeof options, .size = {4, 4}, .half_floats = 1, .mipmaps = 1};
  yuvgpu_vulkan_texture texture{.struct_size = sizeof texture};
  yuvgpu_gl_target_image image{.struct_size = sizeof image};
  for (const yuvgpu_status status : {yuvgpu_vulkan_stream_texture({}, {}, {}, &options, &texture),
                                     yuvgpu_gl_stream_texture({}, {}, &options, &image)}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT, "C errors of textures");
  }
  use(texture.image, texture.view, texture.size, texture.format, texture.mip_levels);
}

void name_reserved_members() {
  const yuvgpu_options options{.struct_size = sizeof options, .reserved = 0};
  use(options);
}

void import_whole_and_prove() {
  const check::Pattern card(FrameLayout(Format::p030_sand128, {96, 8}));
  Headless cpu = open_headless({.backend = Backend::cpu, .import = {.allow_frame = true}});
  expect(cpu.render(card.frame(), {.rotation = Rotation::cw90}).size() == Size{8, 96}, "a rotated display");
  expect(cpu.import_status().proof == ImportProof::not_checked, "the proof of a copy");
  expect(name(ImportMode::dmabuf_frame) == "dmabuf-frame" && name(ImportProof::proven) == "proven", "names of imports");
  expect(drm_fourcc_of(RgbFormat::rgba8) == yuvgpu_rgb_drm_fourcc(YUVGPU_RGBA8), "DRM's name for RGBA");
  use(ImportProof::unproven_flat, ImportProof::unproven_unreadable);
}

void check_imports_and_export(const AnyFrame& frame, VkQueue queue) {
  Headless gpu = open_headless();
  const ExportedRgb exported = gpu.export_rgb(frame, {}, RgbFormat::bgra8);
  const RgbDmabuf picture{.fd = exported.fd.get(),
                          .format = exported.picture.format,
                          .size = exported.picture.size,
                          .offset = exported.picture.offset,
                          .stride = exported.picture.stride,
                          .modifier = exported.picture.modifier};
  gpu.convert_into(frame, picture, {});
  use(gpu.target_status().mode, gpu.export_rgb(frame, {}));

  vulkan::Stream on_vulkan(vulkan::Host{.sampler_ycbcr_conversion = true}, 1);
  use(on_vulkan.check_import(queue, frame).proof, on_vulkan.converter().import_target(picture));
  gl::Stream on_gl;
  use(on_gl.check_import(frame).proof, on_gl.converter().import_target(picture));
}

void convert_on_the_cpu() {
  const check::Pattern card(FrameLayout(Format::nv12, {64, 48}));
  Headless fast =
      simd::open_headless({.backend = Backend::simd, .device = simd::list_devices().back().name, .threads = all_cores});
  RgbImage image(RgbFormat::rgb8, {64, 48});
  const MutableRgbView rows(image.format(), image.size(), image.bytes(), 3 * 64);
  fast.convert_into(card.frame(), rows, {});
  expect(!check::compare(card.frame(), rows.view(), {}).broken_promise, "the simd backend");
  use(image.mutable_view(), rows.format(), rows.size(), rows.stride(), rows.bytes());

  yuvgpu_headless_options options{};
  options.struct_size = sizeof options;
  options.backend = YUVGPU_BACKEND_SIMD;
  options.threads = YUVGPU_ALL_CORES;
  yuvgpu_headless* from_c = nullptr;
  expect(yuvgpu_headless_open(&options, &from_c) == YUVGPU_OK, "the simd backend from C");
  yuvgpu_headless_destroy(from_c);
}

void check_imports_and_export_from_c() {
  yuvgpu_rgb_dmabuf picture{.struct_size = sizeof picture,
                            .fd = -1,
                            .format = YUVGPU_RGBA8,
                            .size = {4, 4},
                            .offset = 0,
                            .stride = 0,
                            .modifier = 0};
  yuvgpu_import_status imported{};
  int32_t proof = YUVGPU_PROOF_NOT_CHECKED;
  for (const yuvgpu_status status :
       {yuvgpu_headless_convert_into({}, {}, {}, &picture), yuvgpu_headless_export_rgb({}, {}, {}, 0, &picture),
        yuvgpu_headless_target_status({}, &imported, &proof), yuvgpu_gl_import_target({}, &picture, {}),
        yuvgpu_vulkan_import_target({}, &picture, {}), yuvgpu_gl_stream_check_import({}, {}, &proof),
        yuvgpu_vulkan_stream_check_import({}, {}, {}, &proof)}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT, "C errors of imports and export");
  }
  expect(yuvgpu_headless_import_proof({}) == YUVGPU_PROOF_NOT_CHECKED, "the proof of no converter");
  use(yuvgpu_display{.rotation = 0}, yuvgpu_dmabuf_frame{.drm_fourcc = 0},
      yuvgpu_vulkan_host{.sampler_ycbcr_conversion = 1}, YUVGPU_IMPORT_DMABUF_FRAME, YUVGPU_PROOF_PROVEN,
      YUVGPU_PROOF_UNPROVEN_FLAT, YUVGPU_PROOF_UNPROVEN_UNREADABLE);
}

void make_tensors() {
  const check::Pattern card(FrameLayout(Format::nv12, {64, 48}));
  const std::array regions{Region{1, 2, 30, 20}};
  const TensorOptions options{.scale = Size{8, 6},
                              .fit = Fit::cover,
                              .scaler = Scaler::bicubic,
                              .antialias = true,
                              .regions = regions,
                              .layout = TensorLayout::nhwc,
                              .channels = TensorChannels::bgr,
                              .dtype = TensorType::int8,
                              .mean = {0, 0, 0},
                              .std = {1, 1, 1},
                              .fill = 0,
                              .quant_scale = 0.5,
                              .zero_point = 0,
                              .short_side = 0,
                              .uses_pixel_aspect = false,
                              .deinterlace = Deinterlace::off};
  Headless cpu = open_reference();
  Tensor tensor = cpu.tensor(card.frame(), options);
  const TensorInfo info = cpu.tensor_into(card.frame(), tensor.bytes, options);
  expect(info.bytes() == 144 && tensor.info.shape()[3] == 3, "a tensor");
  const TensorMapping mapping = info.mapping(regions[0]);
  use(mapping.region, mapping.place, mapping.to_frame({}), TensorInfo(card.frame(), {}).mapping(), info.size(),
      info.picture(), TensorInfo(card.frame(), tensor_preset(TensorPreset::yolo)),
      TensorInfo({4, 4}, {}, tensor_preset(parse<TensorPreset>("imagenet"), TensorChannels::grey)), TensorLayout::nchw,
      TensorChannels::rgb, TensorType::float32, TensorType::float16, TensorType::uint8, max_tensor_bytes,
      max_tensor_regions, cpu.convert(card.frame(), {}, RgbFormat::bgr8),
      cpu.convert(card.frame(), {}, RgbFormat::grey8));
}

void record_tensors(VkCommandBuffer commands) {
  vulkan::Stream on_vulkan(vulkan::Host{}, 2);
  vulkan::TensorTarget buffer = on_vulkan.make_tensor_target({.buffer = VK_NULL_HANDLE, .offset = 0, .size = 4});
  use(on_vulkan.tensor(commands, buffer), on_vulkan.import_tensor_target({.fd = -1, .offset = 0}));
  gl::Stream on_gl;
  gl::TensorTarget object = on_gl.make_tensor_target({.buffer = 1, .offset = 0});
  use(on_gl.tensor(object, {}), on_gl.import_tensor_target(TensorDmabuf{}));
}

void make_tensors_from_c() {
  yuvgpu_tensor_options options{.struct_size = sizeof options,
                                .scale = {},
                                .contain = 0,
                                .cover = 0,
                                .scaler = 0,
                                .no_antialias = 0,
                                .regions = nullptr,
                                .region_count = 0,
                                .has_regions = 0,
                                .layout = YUVGPU_TENSOR_NCHW,
                                .channels = YUVGPU_TENSOR_RGB,
                                .dtype = YUVGPU_TENSOR_FLOAT32,
                                .mean = {},
                                .std = {},
                                .quant_scale = 0,
                                .has_zero_point = 0,
                                .zero_point = 0,
                                .fill = 0,
                                .short_side = 0,
                                .uses_pixel_aspect = 0,
                                .deinterlace = 0};
  expect(yuvgpu_tensor_preset(YUVGPU_PRESET_YOLO, YUVGPU_TENSOR_BGR, &options) == YUVGPU_OK, "a preset from C");
  yuvgpu_tensor_info info{.struct_size = sizeof info, .shape = {}, .bytes = 0, .size = {}, .picture = {}};
  yuvgpu_tensor_mapping mapping{.region = {0, 0, 4, 4}, .place = {0, 0, 2, 2}};
  expect(yuvgpu_tensor_to_frame(mapping, {1, 1, 1, 1}).x == 2, "a box from C");
  for (const yuvgpu_status status :
       {yuvgpu_get_tensor_info({}, &options, &info, &mapping),
        yuvgpu_headless_tensor({}, {}, &options, {}, 0, &info, &mapping),
        yuvgpu_vulkan_stream_make_tensor_target({}, {}, 0, 0, {}),
        yuvgpu_vulkan_stream_import_tensor_target({}, -1, 0, {}),
        yuvgpu_vulkan_stream_tensor({}, {}, {}, &options, &info, &mapping),
        yuvgpu_gl_stream_make_tensor_target({}, 0, 0, {}), yuvgpu_gl_stream_import_tensor_target({}, -1, 0, {}),
        yuvgpu_gl_stream_tensor({}, {}, &options, &info, &mapping)}) {
    expect(status == YUVGPU_ERROR_INVALID_ARGUMENT, "C errors of tensors");
  }
  yuvgpu_vulkan_tensor_target_destroy({});
  yuvgpu_gl_tensor_target_destroy({});
  use(YUVGPU_TENSOR_NHWC, YUVGPU_TENSOR_GREY, YUVGPU_TENSOR_FLOAT16, YUVGPU_TENSOR_UINT8, YUVGPU_TENSOR_INT8,
      YUVGPU_PRESET_IMAGENET, YUVGPU_BGR8, YUVGPU_GREY8);
}

void name_causes() {
  const check::Pattern card({Format::nv12, {64, 48}}, {.kind = check::PatternKind::card, .transfer = Transfer::bt709});
  const RgbImage mirrored = Reference(card.frame(), {.flip = Flip::horizontal}).image();
  const check::Diagnosis found = check::diagnose(card.frame(), mirrored);
  expect(found.causes.at(0) == "orientation=mirrored" && found.best.mirrored, "causes");
  const check::Hypothesis& best = found.best;
  use(best.transposed, best.levels, best.clamps_luma, best.vertical_filter, best.other_scaler, best.frame_offset);
  use(check::Levels::right, check::Levels::squeezed, check::Levels::stretched, check::OtherScaler::none,
      check::OtherScaler::area, check::OtherScaler::sharp_bicubic, check::OtherScaler::lanczos4,
      check::OtherScaler::corner_nearest, check::OtherScaler::corners_aligned, yuvgpu_diagnosis{}.causes);
}

void use_more_matrices() {
  expect(matrix_from_h273(8) == Matrix::ycgco && name(Matrix::rgb) == "rgb", "YCgCo and RGB");
  const yuvgpu_video_description description{};
  use(Transfer::bt709_scene, YUVGPU_TRANSFER_BT709_SCENE, YUVGPU_MATRIX_YCGCO, YUVGPU_MATRIX_RGB,
      description.icc_profile, description.icc_profile_size);
}

}  // namespace

int main(int argc, char** argv) try {
  describe_frames();
  convert_and_check();
  call_from_c();
  if (argc > 1) capture(argv[1]);
  describe_more_frames();
  convert_to_yuv_and_check();
  call_more_from_c();
  if (argc > 1) capture_more(argv[1]);
  describe_and_convert();
  draw_from_c();
  if (argc > 1) draw_with_streams(v4l2::Camera(argv[1]).next(std::chrono::seconds(1)).value(), VK_NULL_HANDLE);
  keep_frames_and_read_names();
  draw_walls_from_c();
  if (argc > 1) draw_walls(v4l2::Camera(argv[1]).next(std::chrono::seconds(1)).value(), VK_NULL_HANDLE);
  render_pictures();
  render_pictures_from_c();
  make_textures_from_c();
  if (argc > 1) make_textures(v4l2::Camera(argv[1]).next(std::chrono::seconds(1)).value(), VK_NULL_HANDLE);
  name_reserved_members();
  import_whole_and_prove();
  check_imports_and_export_from_c();
  if (argc > 1) check_imports_and_export(v4l2::Camera(argv[1]).next(std::chrono::seconds(1)).value(), VK_NULL_HANDLE);
  convert_on_the_cpu();
  make_tensors();
  if (argc > 1) record_tensors(VK_NULL_HANDLE);
  make_tensors_from_c();
  name_causes();
  use_more_matrices();
  return 0;
} catch (const std::exception& error) {
  std::cerr << "broken: " << error.what() << '\n';
  return 1;
}
