#include <fcntl.h>
#include <sys/eventfd.h>
#include <yuvgpu/yuvgpu_check.h>
#include <yuvgpu/yuvgpu_v4l2.h>

#include <cstring>

#include "api/c_support.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

bool last_error_has(std::string_view words) {
  return std::string_view(yuvgpu_last_error()).find(words) != std::string_view::npos;
}

}  // namespace

TEST_CASE("a C struct that is too small, or that sets members we do not know, is refused", "[api]") {
  yuvgpu_size size{};
  struct {
    yuvgpu_options known{.struct_size = 8, .rotation = YUVGPU_ROTATION_CW90};
    std::int64_t later = 0;
  } options;
  CHECK(yuvgpu_output_size(&options.known, {4, 2}, &size) == YUVGPU_ERROR_INVALID_ARGUMENT);
  CHECK(last_error_has("struct_size"));
  options.known.struct_size = sizeof options;
  CHECK(yuvgpu_output_size(&options.known, {4, 2}, &size) == YUVGPU_OK);
  CHECK(size.width == 2);
  options.later = 1;
  CHECK(yuvgpu_output_size(&options.known, {4, 2}, &size) != YUVGPU_OK);

  // What lies past a struct of the first release is not ours to read.
  yuvgpu_headless_options first;
  std::memset(&first, 0xff, sizeof first);
  first.struct_size = offsetof(yuvgpu_headless_options, on_debug_message);
  first.backend = YUVGPU_BACKEND_CPU;
  first.device = nullptr;
  first.import_modes = 0;
  yuvgpu_headless* cpu = nullptr;
  CHECK(yuvgpu_headless_open(&first, &cpu) == YUVGPU_OK);
  yuvgpu_headless_destroy(cpu);
}

TEST_CASE("C opens the simd backend on any sensible number of threads", "[api]") {
  const int threads = GENERATE(0, 3, int{YUVGPU_ALL_CORES}, -2);
  const yuvgpu_headless_options options{
      .struct_size = sizeof options, .backend = YUVGPU_BACKEND_SIMD, .threads = threads};
  yuvgpu_headless* converter = nullptr;
  CHECK(yuvgpu_headless_open(&options, &converter) == (threads == -2 ? YUVGPU_ERROR_INVALID_ARGUMENT : YUVGPU_OK));
  CHECK((yuvgpu_headless_backend(converter) == YUVGPU_BACKEND_SIMD) == (threads != -2));
  yuvgpu_headless_destroy(converter);
}

TEST_CASE("C lists devices and describes formats", "[api]") {
  yuvgpu_device_list* list = nullptr;
  REQUIRE(yuvgpu_list_devices(&list) == YUVGPU_OK);
  yuvgpu_device_info device{sizeof device};
  CHECK(yuvgpu_device_list_get(list, 0, &device) == YUVGPU_OK);
  CHECK(device.name == list_devices().at(0).name);
  CHECK(yuvgpu_device_list_get(list, yuvgpu_device_list_count(list), &device) == YUVGPU_ERROR_INVALID_ARGUMENT);
  yuvgpu_device_list_destroy(list);

  yuvgpu_format_info format{sizeof format};
  REQUIRE(yuvgpu_get_format_info(yuvgpu_parse_format("YUV9"), &format) == YUVGPU_OK);
  CHECK((format.chroma_block_width == 4 && format.planes == 3 && std::string(format.ffmpeg_name) == "yuv410p"));
}

TEST_CASE("C submits, receives, compares and diagnoses", "[api]") {
  const yuvgpu_headless_options device{.struct_size = sizeof device,
                                       .backend = YUVGPU_BACKEND_GLES,
                                       .on_debug_message = [](const char* message, void*) { FAIL_CHECK(message); }};
  yuvgpu_headless* gpu = nullptr;
  REQUIRE(yuvgpu_headless_open(&device, &gpu) == YUVGPU_OK);
  const check::Pattern noisy = noise({Format::nv12, {32, 24}});
  const yuvgpu_frame frame = c_frame(noisy.frame());
  const yuvgpu_options left{.struct_size = sizeof left, .siting = YUVGPU_SITING_LEFT};
  CHECK(yuvgpu_headless_submit(gpu, &frame, &left, YUVGPU_BGRA8) == YUVGPU_OK);
  CHECK(yuvgpu_headless_in_flight(gpu) == 1);
  yuvgpu_rgb_view rgb{sizeof rgb};
  REQUIRE(yuvgpu_headless_receive(gpu, &rgb) == YUVGPU_OK);

  yuvgpu_comparison comparison{sizeof comparison};
  CHECK(yuvgpu_compare(&frame, &rgb, &left, &comparison) == YUVGPU_OK);
  CHECK((comparison.keeps_promise == 1 && comparison.max_error > 0.4));
  yuvgpu_diagnosis diagnosis{sizeof diagnosis};
  CHECK(yuvgpu_diagnose(&frame, &rgb, nullptr, 1, &diagnosis) == YUVGPU_OK);
  CHECK((diagnosis.verdict == YUVGPU_VERDICT_EXPLAINED && diagnosis.siting == YUVGPU_SITING_LEFT));
  CHECK(std::string_view(diagnosis.causes) == "siting=left");
  yuvgpu_headless_destroy(gpu);
}

TEST_CASE("C converts RGB to YUV, and checks that", "[api]") {
  const RgbImage image = Reference(noise({Format::yuv444m, {32, 24}}).frame()).image();
  const yuvgpu_rgb_view rgb{sizeof rgb, image.bytes().data(), image.bytes().size(), 0, {32, 24}, YUVGPU_RGBA8};
  const YuvImage written({Format::nv12, {32, 24}});
  const yuvgpu_frame frame = c_frame(written.frame());
  const yuvgpu_options left{.struct_size = sizeof left, .siting = YUVGPU_SITING_LEFT};
  yuvgpu_headless* gpu = nullptr;
  REQUIRE(yuvgpu_headless_open(nullptr, &gpu) == YUVGPU_OK);
  CHECK(yuvgpu_headless_to_yuv(gpu, &rgb, &left, &frame) == YUVGPU_OK);
  yuvgpu_headless_destroy(gpu);
  yuvgpu_diagnosis diagnosis{sizeof diagnosis};
  CHECK(yuvgpu_diagnose_yuv(&rgb, &frame, nullptr, 1, &diagnosis) == YUVGPU_OK);
  CHECK((diagnosis.siting == YUVGPU_SITING_LEFT && diagnosis.best_max_error < 0.51));
  yuvgpu_comparison comparison{sizeof comparison};
  CHECK(yuvgpu_reference_to_yuv(&rgb, nullptr, &frame) == YUVGPU_OK);
  CHECK(yuvgpu_compare_yuv(&rgb, &frame, nullptr, &comparison) == YUVGPU_OK);
  CHECK(comparison.keeps_promise == 1);
}

TEST_CASE("C names a path that is no camera", "[api]") {
  yuvgpu_camera* camera = nullptr;
  CHECK(yuvgpu_camera_open("/dev/null", nullptr, &camera) == YUVGPU_ERROR_UNAVAILABLE);
  CHECK(last_error_has("not a camera"));
}

TEST_CASE("C lists cameras, and captures into buffers of its own", "[.guest]") {
  yuvgpu_camera_list* list = nullptr;
  REQUIRE(yuvgpu_list_cameras(&list) == YUVGPU_OK);
  CHECK(yuvgpu_camera_list_count(list) >= 1);
  yuvgpu_camera_info listed{sizeof listed};
  REQUIRE(yuvgpu_camera_list_get(list, 0, &listed) == YUVGPU_OK);
  CHECK((listed.driver == std::string("vivid") && listed.mode_count > 100));
  const yuvgpu_camera_options asked{
      .struct_size = sizeof asked,
      .format = yuvgpu_parse_format("NV12"),
      .size = {320, 180},
      .fps = 25,
      .stride_multiple = 256,
      .allocate = [](std::size_t bytes, void*) { return allocate_dmabuf(bytes).release(); }};
  yuvgpu_camera* camera = nullptr;
  REQUIRE(yuvgpu_camera_open(listed.path, &asked, &camera) == YUVGPU_OK);
  yuvgpu_camera_list_destroy(list);
  yuvgpu_captured* captured = nullptr;
  REQUIRE(yuvgpu_camera_next(camera, 20000, &captured) == YUVGPU_OK);
  yuvgpu_camera_status status{sizeof status};
  yuvgpu_dmabuf_frame dmabuf{sizeof dmabuf};
  yuvgpu_frame frame{sizeof frame};
  CHECK(yuvgpu_camera_get_status(camera, &status) == YUVGPU_OK);
  CHECK((status.mode.fps == 25 && status.delivered == 1));
  REQUIRE(yuvgpu_captured_dmabuf(captured, &dmabuf) == YUVGPU_OK);
  REQUIRE(yuvgpu_captured_frame(captured, &frame) == YUVGPU_OK);
  CHECK(dmabuf.planes[0].stride == 512);
  RgbImage image(RgbFormat::rgba8, {320, 180});
  const yuvgpu_rgb rgb{sizeof rgb, YUVGPU_RGBA8, image.bytes().data(), image.bytes().size()};
  CHECK(yuvgpu_reference(&frame, nullptr, &rgb) == YUVGPU_OK);
  CHECK(pixel(image, 20, 170)[0] > 180);  // The first bar is white.

  CHECK(fcntl(yuvgpu_camera_fd(camera), F_GETFD) >= 0);
  yuvgpu_captured_info about{sizeof about};
  REQUIRE_OK(yuvgpu_captured_get_info(captured, &about));
  CHECK((about.has_dmabuf == 1 && about.timestamp_us > 0));
  yuvgpu_options options{sizeof options};
  REQUIRE_OK(yuvgpu_captured_options(captured, &options));
  CHECK(options.matrix != YUVGPU_MATRIX_AUTOMATIC);
  {
    Handle<yuvgpu_video> video(yuvgpu_video_destroy);
    yuvgpu_description description{sizeof description};
    REQUIRE_OK(yuvgpu_captured_video(captured, video.out()));
    REQUIRE_OK(yuvgpu_video_get_description(video, &description));
    CHECK((description.matrix == options.matrix && description.sequence == about.sequence));
  }
  // Any readable descriptor stands for a fence that has signalled.
  const UniqueFd signalled(eventfd(1, EFD_CLOEXEC));
  REQUIRE_OK(yuvgpu_captured_hold_until(captured, signalled.get()));
  yuvgpu_captured_destroy(captured);
  yuvgpu_camera_destroy(camera);
}
