#include "support/interposer.hpp"
#include "support/test.hpp"
#include "vulkan/device.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

// The validation layer reports any object that is left when the device goes.
TEST_CASE("each Vulkan allocation in turn may fail, with a clear error and no leak", "[vulkan]") {
  const bool discrete = GENERATE(false, true);
  const check::Pattern frame = noise({Format::grey, {5, 3}});
  // This matrix takes the kernel that compiles soonest.
  const Options options{.matrix = Matrix::bt2020_cl, .scale = Size{3, 2}};
  int failures = 0;
  for (bool failed = true; failed; failures += failed ? 1 : 0) {
    Interposer driver;
    driver.discrete = discrete;
    driver.fail_at = failures;
    std::optional<Headless> gpu;
    try {
      gpu = vulkan::open_headless(checked(Backend::vulkan), Interposer::loader());
      gpu->convert(frame.frame(), options);
      failed = false;
      CHECK(driver.creations == failures);
    } catch (const Error& error) {
      CHECK(error.code() == ErrorCode::out_of_memory);
      CHECK(std::string_view(error.what()).ends_with("out of device memory"));
    }
    if (gpu) expect_promise(frame.frame(), gpu->convert(frame.frame(), options), options);
  }
  CHECK(failures > 30);
}

TEST_CASE("a lost device is an error, with frames in flight too", "[vulkan]") {
  Interposer driver;
  Headless gpu = vulkan::open_headless(checked(Backend::vulkan), Interposer::loader());
  const check::Pattern frame = noise({Format::grey, {5, 3}});
  gpu.submit(frame.frame());
  driver.lost = true;
  expect_error(ErrorCode::device_lost, {"lost"}, [&] { gpu.submit(frame.frame()); });
  CHECK(gpu.in_flight() == 1);
  expect_error(ErrorCode::device_lost, {"lost"}, [&] { gpu.receive(); });
}

TEST_CASE("one pipeline is built, and a warm frame creates no Vulkan object", "[vulkan]") {
  Interposer driver;
  driver.discrete = GENERATE(false, true);
  Headless gpu = vulkan::open_headless(checked(Backend::vulkan), Interposer::loader());
  const check::Pattern frame = noise({Format::yuv420m, {37, 21}});
  gpu.convert(frame.frame());
  const int made = driver.creations;
  for (const Siting siting : all<Siting>())
    expect_promise(frame.frame(), gpu.convert(frame.frame(), {Matrix::bt709, Range::full, siting}),
                   {Matrix::bt709, Range::full, siting});
  CHECK(driver.creations == made);
  CHECK(driver.pipelines == 1);
}

TEST_CASE("a discrete GPU goes through staging and an image, and its limit is reported", "[vulkan]") {
  Interposer driver;
  driver.discrete = true;
  Headless gpu = vulkan::open_headless(checked(Backend::vulkan), Interposer::loader());
  const check::Pattern frame = noise({Format::p010, {37, 21}});
  for (const RgbFormat to : all<RgbFormat>()) expect_promise(frame.frame(), gpu.convert(frame.frame(), {}, to));
  expect_error(ErrorCode::unsupported, {"4097", "4096"}, [&] {
    gpu.convert(noise({Format::grey, {2, 4097}}).frame());
  });
}

TEST_CASE("results are read from cached memory, which is invalidated where it is not coherent", "[vulkan]") {
  Interposer driver;
  driver.cached_is_not_coherent = GENERATE(false, true);
  Headless gpu = vulkan::open_headless(checked(Backend::vulkan), Interposer::loader());
  const check::Pattern frame = noise({Format::nv12, {37, 21}});
  for (int i = 0; i < 3; ++i) expect_promise(frame.frame(), gpu.convert(frame.frame(), {}, RgbFormat::rgb8));
  CHECK(driver.invalidations == (driver.cached_is_not_coherent ? 3 : 0));
}

TEST_CASE("a driver that has only the portability subset is found and used", "[vulkan]") {
  test::Interposer driver;
  driver.is_portability_subset = true;
  Headless gpu = vulkan::open_headless(test::checked(Backend::vulkan), test::Interposer::loader());
  const check::Pattern frame = test::noise({Format::nv12, test::odd_size});
  test::expect_promise(frame.frame(), gpu.convert(frame.frame()));
}
