#include <yuvgpu/yuvgpu_tensor.h>

#include "api/c_support.hpp"
#include "check/tensors.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE_METHOD(Clip, "C makes a tensor with a preset, and with each option", "[api]") {
  Handle<yuvgpu_headless> headless(yuvgpu_headless_destroy);
  const yuvgpu_headless_options simd{.struct_size = sizeof simd, .backend = YUVGPU_BACKEND_SIMD};
  REQUIRE_OK(yuvgpu_headless_open(&simd, headless.out()));
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(&frame, nullptr, nullptr, video.out()));
  yuvgpu_tensor_options options{sizeof options};
  yuvgpu_tensor_info info{sizeof info};
  std::array<yuvgpu_tensor_mapping, 2> mappings{};
  const auto expect_same_as = [&](const TensorOptions& expected) {
    REQUIRE_OK(yuvgpu_get_tensor_info(video, &options, &info, nullptr));
    Buffer tensor(info.bytes);
    REQUIRE_OK(
        yuvgpu_headless_tensor(headless, video, &options, tensor.data(), tensor.size(), nullptr, mappings.data()));
    CHECK(std::to_array(info.shape) == TensorInfo(pattern.frame(), expected).shape());
    CHECK(check::find_wrong_element(pattern.frame(), expected, tensor).empty());
  };

  expect_same_as({});
  REQUIRE_OK(yuvgpu_tensor_preset(YUVGPU_PRESET_IMAGENET, YUVGPU_TENSOR_BGR, &options));
  expect_same_as(tensor_preset(TensorPreset::imagenet, TensorChannels::bgr));
  REQUIRE_OK(yuvgpu_tensor_preset(YUVGPU_PRESET_YOLO, YUVGPU_TENSOR_RGB, &options));
  expect_same_as(tensor_preset(TensorPreset::yolo));
  const yuvgpu_region found = yuvgpu_tensor_to_frame(mappings[0], {5, 315, 10, 5});
  CHECK(Region{found.x, found.y, found.width, found.height} == Region{2, 2, 4, 2});

  const std::array<yuvgpu_region, 2> boxes{{{1, 1, 30, 6}, {250, -2, 10, 10}}};
  options = {.struct_size = sizeof options,
             .scale = {6, 5},
             .cover = 1,
             .scaler = YUVGPU_SCALER_BICUBIC,
             .regions = boxes.data(),
             .region_count = boxes.size(),
             .layout = YUVGPU_TENSOR_NHWC,
             .dtype = YUVGPU_TENSOR_INT8,
             .mean = {0.1, 0.2, 0.3},
             .std = {1, 2, 3},
             .quant_scale = 0.01,
             .has_zero_point = 1,
             .fill = 50};
  const std::array regions{Region{1, 1, 30, 6}, Region{250, -2, 10, 10}};
  expect_same_as({.scale = Size{6, 5},
                  .fit = Fit::cover,
                  .scaler = Scaler::bicubic,
                  .regions = regions,
                  .layout = TensorLayout::nhwc,
                  .dtype = TensorType::int8,
                  .mean = {0.1, 0.2, 0.3},
                  .std = {1, 2, 3},
                  .fill = 50,
                  .quant_scale = 0.01,
                  .zero_point = 0});
  CHECK(mappings[1].region.x == 250);

  options.regions = nullptr;
  CHECK(yuvgpu_get_tensor_info(video, &options, &info, nullptr) == YUVGPU_ERROR_INVALID_ARGUMENT);
  options.region_count = 0;
  options.has_regions = 1;
  REQUIRE_OK(yuvgpu_headless_tensor(headless, video, &options, nullptr, 0, &info, nullptr));
  CHECK(info.shape[0] == 0);
  options.std[1] = 0;
  CHECK(yuvgpu_get_tensor_info(video, &options, &info, nullptr) == YUVGPU_ERROR_INVALID_ARGUMENT);
  CHECK_THAT(yuvgpu_last_error(), ContainsSubstring("std is 0"));
}
