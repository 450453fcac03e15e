#include <yuvgpu/check/selftest.hpp>

#include "check/cases.hpp"
#include "check/random.hpp"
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

template <class Enum>
Enum any(check::Random& random) {
  return all<Enum>()[static_cast<std::size_t>(random.below(static_cast<int>(all<Enum>().size())))];
}

check::Trial random_trial(check::Random& random) {
  const FormatInfo& format = formats()[static_cast<std::size_t>(random.below(static_cast<int>(formats().size())))];
  const Size size{1 + random.below(90), 1 + random.below(50)};
  const std::size_t stride = FrameLayout(format.format, size).plane(0).stride;
  const Padding padding{{format.tiled ? 2 * stride : stride + static_cast<std::size_t>(random.below(20))},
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
  return {{format.format, size, padding}, options, any<RgbFormat>(random)};
}

}  // namespace

TEST_CASE("every format keeps the promise", "[formats]") {
  FOR_EACH_GPU_BACKEND;
  Headless gpu = open_headless(checked(backend));
  for (const FormatInfo& format : formats()) {
    const std::string group(format.name);
    expect_cases(gpu, {.only = group + "/bilinear"});
    if (format.depth != 8) expect_cases(gpu, {.only = group + "/deep"});
    const bool common = format.format <= Format::nv21 || format.format == Format::yuyv || format.format == Format::uyvy;
    if (common && format.chroma_block.width > 1) expect_cases(gpu, {.only = group + "/nearest"});
  }
}

TEST_CASE("outputs, fields, geometry and bicubic chroma keep the promise", "[formats]") {
  FOR_EACH_GPU_BACKEND;
  Headless gpu = open_headless(checked(backend));
  for (const char* group : {"output", "field", "geometry", "YUV410/bicubic", "M420/bicubic", "YVU422M/bicubic"})
    expect_cases(gpu, {.only = group});
}

TEST_CASE("any layout and options give the reference's result, whatever the padding holds", "[backends]") {
  FOR_EACH_GPU_BACKEND;
  Headless gpu = open_headless(checked(backend));
  check::Random random(static_cast<unsigned>(backend));
  for (int i = 0; i < 30; ++i) {
    const check::Trial trial = random_trial(random);
    INFO(check::describe(trial));
    const check::Pattern zeros = noise(trial.layout, i, 0);
    const RgbImage rgb = gpu.convert(zeros.frame(), trial.options, trial.to);
    expect_promise(zeros.frame(), rgb, trial.options);
    CHECK(std::ranges::equal(rgb.bytes(),
                             gpu.convert(noise(trial.layout, i, 0xff).frame(), trial.options, trial.to).bytes()));
  }
}

TEST_CASE("every kernel shape is right", "[shapes]") {
  FOR_EACH_GPU_BACKEND;
  const bool for_gpus = GENERATE(true, false);
  const auto rig = make_rig(checked(backend), for_gpus ? kernel::gpu_shape : kernel::software_shape);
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
  FOR_EACH_GPU_BACKEND;
  Headless gpu = open_headless(checked(backend));
  for (const Size size : {Size{max_side, 2}, Size{2, max_side}}) {
    const check::Pattern frame = noise({Format::m420, size});
    for (const Options& options :
         {Options{}, Options{.scale = Size{1, 1}}, Options{.filter = Filter::bicubic, .scale = Size{1, 1}}}) {
      expect_promise(frame.frame(), gpu.convert(frame.frame(), options), options);
    }
  }
}
