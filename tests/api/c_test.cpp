#include <yuvgpu/yuvgpu_check.h>

#include <cstring>

#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

yuvgpu_frame c_frame(const Frame& frame) {
  const Bytes bytes = frame.buffer(0);
  const Size size = frame.layout().size();
  return {sizeof(yuvgpu_frame),
          yuvgpu_parse_format(info(frame.layout().format()).name.data()),
          {size.width, size.height},
          0,
          {{bytes.data(), bytes.size()}}};
}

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
  yuvgpu_headless_destroy(gpu);
}
