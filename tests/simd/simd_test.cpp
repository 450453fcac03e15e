// What only the simd backend does. Its pixels are tested with the other backends', and in trials.cpp.
#include <sys/wait.h>
#include <unistd.h>

#include <yuvgpu/check/selftest.hpp>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/simd/headless.hpp>

#include "api/open.hpp"
#include "check/cases.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("each instruction set passes the whole self-test", "[simd-selftest]") {
  for (const DeviceInfo& device : simd::list_devices()) {
    Headless converter = simd::open_headless({.device = device.name, .threads = 2});
    int passed = 0;
    for (const check::CaseResult& result : check::selftest(converter, {})) {
      INFO(device.name << ", " << result.name << ": " << result.detail);
      CHECK(result.outcome != check::Outcome::failed);
      if (result.outcome == check::Outcome::passed) ++passed;
    }
    CHECK(passed > std::ssize(formats()));
  }
}

TEST_CASE("auto takes simd before a software driver, unless something that only a driver has is asked for", "[simd]") {
  const DeviceInfo driver = detail::open_preferring_shaders({}).device();
  REQUIRE(runs_shaders(driver.backend));
  CHECK(open_headless().device().backend == (driver.software ? Backend::simd : driver.backend));
  for (const HeadlessOptions& options :
       {HeadlessOptions{.device = "0"}, HeadlessOptions{.import = {.allow_copy = false}}, checked(Backend::automatic),
        HeadlessOptions{.stage = Stage::compute}})
    CHECK(runs_shaders(open_headless(options).device().backend));

  const std::string slowest = simd::list_devices().back().name;
  CHECK(open_headless({.device = slowest}).device().name == slowest);
  expect_error(ErrorCode::unavailable, {"simd", "no fragment shader"},
               [] { open_headless({.backend = Backend::simd, .stage = Stage::fragment}); });
  expect_error(refused, {"threads is 0", "all cores"}, [] { open_headless({.threads = 0}); });
}

TEST_CASE("a conversion goes into the caller's rows, and leaves what lies between them", "[simd]") {
  FOR_EACH_BACKEND;
  const check::Pattern frame = noise({Format::nv12, odd_size});
  constexpr std::uint8_t spare = 0x5a;
  for (const RgbFormat format : all<RgbFormat>()) {
    const std::size_t row_bytes = to_size(odd_size.width) * bytes_per_pixel(format);
    const std::size_t stride = row_bytes + 3;
    Buffer memory(1 + stride * to_size(odd_size.height), spare);
    const MutableRgbView rows(format, odd_size, std::span(memory).subspan(1), stride);
    shared_way(backend).convert_into(frame.frame(), rows, {});
    expect_promise(frame.frame(), rows.view());
    for (int y = 0; y < odd_size.height; ++y) std::fill_n(&rows.bytes()[to_size(y) * stride], row_bytes, spare);
    CHECK(memory == Buffer(memory.size(), spare));
  }
  RgbImage small(RgbFormat::rgba8, {4, 4});
  expect_error(refused, {"37x21", "4x4"},
               [&] { shared_way(backend).convert_into(frame.frame(), small.mutable_view(), {}); });
}

TEST_CASE("a result may overwrite its own source, in either direction", "[simd]") {
  FOR_EACH_FAST_BACKEND;
  const FrameLayout layout(Format::nv12, {64, 32});
  const check::Pattern frame = noise(layout);
  RgbImage both(RgbFormat::rgba8, layout.size());
  std::ranges::copy(frame.frame().buffer(0), both.bytes().begin());
  shared_way(backend).convert_into(Frame(layout, both.bytes()), both.mutable_view(), {});
  expect_promise(frame.frame(), both);

  const RgbImage rgb = both;
  const MutableFrame back(layout, both.bytes());
  shared_way(backend).to_yuv(both, back);
  CHECK(!check::compare_yuv(rgb, back.frame()).broken_promise);
}

TEST_CASE("the simd backend copies no frame, except for the adaptive deinterlacer", "[simd]") {
  Headless converter = simd::open_headless();
  const check::Pattern frame = noise({Format::nv12, {16, 8}});
  converter.convert(frame.frame(), {.deinterlace = Deinterlace::bob});
  CHECK(converter.bytes_copied() == 0);
  converter.convert(frame.frame(), {.deinterlace = Deinterlace::adaptive});
  CHECK(converter.bytes_copied() == 16 * 12);
}

TEST_CASE("a forked child can use and destroy a converter that has threads", "[simd]") {
  std::optional converter = simd::open_headless({.threads = 2});
  const check::Pattern frame = noise({Format::nv12, {640, 480}});
  const RgbImage expected = converter->convert(frame.frame());
  const bool converts = GENERATE(false, true);
  const pid_t child = ::fork();
  if (child == 0) {
    ::alarm(60);
    const bool is_right = !converts || std::ranges::equal(converter->convert(frame.frame()).bytes(), expected.bytes());
    converter.reset();
    ::_exit(is_right ? 0 : 1);
  }
  int status = -1;
  ::waitpid(child, &status, 0);
  CHECK(status == 0);
}

TEST_CASE("the simd backend allocates nothing once it is warm", "[counting]") {
  Headless converter = simd::open_headless({.threads = GENERATE(1, 2)});
  const Size size{640, 360};
  const check::Pattern frame = noise({GENERATE(Format::nv12, Format::yuva420p10_be, Format::mt2110r), size});
  const Options options = GENERATE(
      Options{}, Options{.rotation = Rotation::cw90, .dither = true}, Options{.deinterlace = Deinterlace::adaptive},
      Options{
          .scale = Size{99, 50}, .transfer = Transfer::hlg, .to_transfer = Transfer::srgb, .scaler = Scaler::lanczos});
  RgbImage rgb(RgbFormat::rgb8, output_size(options, size));
  const RgbImage picture(RgbFormat::rgb8, size);
  YuvImage back(frame.frame().layout());
  const std::array regions{Region{-3, 5, 300, 200}, Region{100, 100, 20, 30}};
  const TensorOptions batch{.scale = Size{64, 48}, .regions = regions, .deinterlace = options.deinterlace};
  Buffer tensor(TensorInfo(frame.frame(), batch).bytes());
  const auto work = [&] {
    converter.convert_into(frame.frame(), rgb.mutable_view(), options);
    converter.submit(frame.frame(), options);
    converter.receive();
    converter.to_yuv(picture, back.mutable_frame());
    converter.tensor_into(frame.frame(), tensor, batch);
  };
  work();
  work();
  CHECK(count_allocations(work) == 0);
}
