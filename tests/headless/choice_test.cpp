#include <vulkan/vulkan.h>

#include "headless/device_choice.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("a Headless that was moved from answers with nothing, or throws", "[core]") {
  std::vector<Headless> both;
  both.push_back(open_reference());
  both.push_back(std::move(both[0]));
  Headless& empty = both[0];
  CHECK((empty.device().name.empty() && empty.in_flight() == 0 && empty.bytes_copied() == 0 && !empty.gpu_time()));
  empty.forget_imports();
  expect_error(ErrorCode::invalid_argument, {"moved"}, [&] { empty.convert(noise({Format::grey, {2, 2}}).frame()); });
  expect_error(ErrorCode::invalid_argument, {"moved"}, [&] { empty.receive(); });
}

TEST_CASE("any GPU ranks above any software driver, and one with compute shaders first", "[core]") {
  const DeviceInfo mali{.backend = Backend::gles, .has_compute = true};
  const DeviceInfo mali_as_desktop{.backend = Backend::gl};
  const DeviceInfo lavapipe{.backend = Backend::vulkan, .software = true, .has_compute = true};
  CHECK(rank_of(mali) < rank_of(mali_as_desktop));
  CHECK(rank_of(mali_as_desktop) < rank_of(lavapipe));
  CHECK(rank_of(lavapipe) < rank_of(open_reference().device()));
}

TEST_CASE("the Raspberry Pi's Vulkan driver is known by its ID, and ranks below its GLES driver", "[core]") {
  const DeviceInfo gles{.backend = Backend::gles, .has_compute = true};
  const DeviceInfo v3dv{.backend = Backend::vulkan, .has_compute = true, .driver_id = VK_DRIVER_ID_MESA_V3DV};
  const DeviceInfo other{.backend = Backend::vulkan, .driver = "not V3DV", .has_compute = true};
  CHECK(rank_of(gles) < rank_of(v3dv));
  CHECK(rank_of(v3dv) < rank_of({.backend = Backend::gl}));
  CHECK(rank_of(gles) == rank_of(other));
}
