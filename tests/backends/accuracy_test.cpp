#include <yuvgpu/check/selftest.hpp>

#include "check/cases.hpp"
#include "check/random.hpp"
#include "format/modifiers.hpp"
#include "support/choices.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

void expect_cases(Headless& gpu, const check::SelftestOptions& options) {
  for (const check::CaseResult& result : check::selftest(gpu, options)) {
    INFO(result.name << ": " << result.detail);
    CHECK(result.outcome == check::Outcome::passed);
  }
}

check::Trial random_trial(check::Random& random) {
  const FormatInfo& format = formats()[static_cast<std::size_t>(random.below(static_cast<int>(formats().size())))];
  const Size size{1 + random.below(90), 1 + random.below(50)};
  const std::size_t stride = FrameLayout(format.format, size).plane(0).stride;
  // SAND's stride is from column to column, so it must follow the stored height.
  const std::size_t tiled_stride = format.drm_modifier == broadcom_sand128 ? 0 : 2 * stride;
  const Padding padding{{format.tiled ? tiled_stride : stride + static_cast<std::size_t>(random.below(20))},
                        size.height + random.below(40),
                        static_cast<std::size_t>(random.below(9)),
                        format.buffers > 1};
  Options options{any<Matrix>(random), any<Range>(random), any<Siting>(random), any<Filter>(random)};
  if (random.below(3) == 0) options.field = any<Field>(random);
  if (random.below(2) == 0) {
    const Point corner{random.below(size.width), random.below(size.height)};
    options.crop = {corner.x, corner.y, 1 + random.below(size.width - corner.x),
                    1 + random.below(size.height - corner.y)};
  }
  options.rotation = any<Rotation>(random);
  options.flip = any<Flip>(random);
  if (random.below(4) == 0) options.scale = {1 + random.below(70), 1 + random.below(70)};
  const FrameLayout layout(format.format, size, padding);
  const bool bottom_up = random.below(6) == 0 && !format.tiled && format.format != Format::m420;
  return {bottom_up ? layout.as_bottom_up() : layout, options, any<RgbFormat>(random)};
}

}  // namespace

TEST_CASE("every format keeps the promise", "[formats]") {
  FOR_EACH_WAY;
  Headless& gpu = shared_way(backend, way);
  for (const FormatInfo& format : formats()) {
    // Compiling takes the time. So past the founding formats, each meets a shape on one backend only.
    const bool on_vulkan =
        way == Way::gpu_settings ? static_cast<int>(format.format) % 4 != 0 : static_cast<int>(format.format) % 2 == 0;
    const bool shares_formats = way != Way::fragment && backend != Backend::simd;
    if (format.format > Format::yvu410 && shares_formats && on_vulkan != (backend == Backend::vulkan)) continue;
    const FrameLayout layout = check::awkward_layout(format.format, {67, 35});
    const check::Pattern frame = noise(layout);
    const RgbFormat to = format.depth > 8 ? RgbFormat::rgba16 : RgbFormat::rgba8;
    for (const Siting siting : all<Siting>())
      expect_promise(frame.frame(), gpu.convert(frame.frame(), {.siting = siting}, to), {.siting = siting});
  }
}

TEST_CASE("outputs, fields, geometry and bicubic chroma keep the promise", "[formats]") {
  // Each way once. The random suite has the other pairs of backend and way.
  FOR_EACH_FAST_BACKEND;
  const Way way = ways_of(backend).back();
  Headless& gpu = shared_way(backend, way);
  for (const char* group : {"output", "field", "geometry", "YUV420M/bilinear", "YUYV/nearest", "YVU410/nearest",
                            "YUV410/bicubic", "M420/bicubic", "YVU422M/bicubic"})
    expect_cases(gpu, {.only = group});
}

TEST_CASE("any layout and options give the reference's result, whatever the padding holds", "[backends][random]") {
  FOR_EACH_WAY;
  Headless& gpu = shared_way(backend, way);
  check::Random random(3 * static_cast<unsigned>(backend) + static_cast<unsigned>(way));
  const char* const asked = std::getenv("YUVGPU_TEST_TRIALS");
  for (int i = 0; i < (asked != nullptr ? std::atoi(asked) : 10); ++i) {
    const check::Trial trial = random_trial(random);
    INFO(check::describe(trial));
    const check::Pattern zeros = noise(trial.layout, i, 0);
    const RgbImage rgb = gpu.convert(zeros.frame(), trial.options, trial.to);
    expect_promise(zeros.frame(), rgb, trial.options);
    CHECK(std::ranges::equal(rgb.bytes(),
                             gpu.convert(noise(trial.layout, i, 0xff).frame(), trial.options, trial.to).bytes()));
  }
}

TEST_CASE("plain planes give the reference's result in an image, with any options", "[backends][random]") {
  FOR_EACH_GPU_WAY;
  HeadlessOptions device = checked(backend);
  if (way == Way::fragment) device.stage = Stage::fragment;
  const auto rig = make_rig(device, way == Way::gpu_settings ? std::optional(plan::gpu_settings) : std::nullopt);
  check::Random random(100 + 3 * static_cast<unsigned>(backend) + static_cast<unsigned>(way));
  for (const Format format : {Format::yuv420m, Format::nv12, Format::yuyv, Format::m420, Format::yuv410}) {
    const check::Trial trial = random_trial(random);
    const FrameLayout layout(format, trial.layout.size());
    INFO(check::describe({layout, trial.options}));
    const auto stream =
        rig->stream(layout, {.target = output_size(trial.options, layout.size()), .planes = {true}, .wrapped = true});
    const check::Pattern frame = noise(layout);
    stream->upload(frame.frame());
    stream->convert(trial.options);
    expect_promise(frame.frame(), stream->read(), trial.options);
  }
}

TEST_CASE("every kernel settings is right", "[shapes]") {
  FOR_EACH_COMPUTE_WAY;
  const bool for_gpus = way == Way::gpu_settings;
  const auto rig = make_rig(checked(backend), for_gpus ? plan::gpu_settings : plan::software_settings);
  for (const Format format :
       {Format::yuv420m, Format::yvu422m, Format::m420, Format::yuv410, Format::yuyv, Format::p010, Format::nv12_4l4}) {
    // The software shape has a wider block for wide pictures; other tests cover its narrow one.
    const FrameLayout layout = check::awkward_layout(format, for_gpus ? Size{139, 21} : Size{1060, 37});
    const check::Pattern frame = noise(layout);
    const auto stream = rig->stream(layout);
    stream->upload(frame.frame());
    for (const Siting siting : all<Siting>()) {
      stream->convert({.siting = siting});
      expect_promise(frame.frame(), stream->read(), {.siting = siting});
    }
  }
}

TEST_CASE("the longest sides and the largest reduction", "[shapes]") {
  FOR_EACH_FAST_BACKEND;
  Headless& gpu = shared_way(backend);
  for (const Size size : {Size{max_side, 2}, Size{2, max_side}}) {
    const check::Pattern frame = noise({Format::m420, size});
    for (const Options& options :
         {Options{}, Options{.scale = Size{1, 1}}, Options{.filter = Filter::bicubic, .scale = Size{1, 1}}}) {
      expect_promise(frame.frame(), gpu.convert(frame.frame(), options), options);
    }
  }
}
