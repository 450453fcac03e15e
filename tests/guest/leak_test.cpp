#include <malloc.h>

#include <fstream>
#include <yuvgpu/v4l2/camera.hpp>

#include "support/test.hpp"

using namespace yuvgpu;

namespace {

struct Usage {
  std::size_t fds = test::open_fds();
  std::size_t heap = ::mallinfo2().uordblks + ::mallinfo2().hblkhd;
  std::size_t camera_mappings = [] {
    std::ifstream maps("/proc/self/maps");
    std::size_t count = 0;
    for (std::string line; std::getline(maps, line);)
      count += line.find("dmabuf") != std::string::npos || line.find("/dev/video") != std::string::npos ? 1U : 0U;
    return count;
  }();
};

}  // namespace

TEST_CASE("after 1,000 frames and 20 reopenings, fds and memory are where they started", "[.leaks]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  Headless gpu = open_headless({.backend = backend, .import = {.allow_copy = false}});
  const auto capture = [&](int frames) {
    v4l2::Camera camera("/dev/video1", {Format::nv12, Size{320, 180}});
    for (int i = 0; i < frames; ++i) {
      const auto frame = camera.next(std::chrono::seconds(20));
      gpu.submit(frame.value().dmabuf().value(), {.crop = Rect{0, 0, 32, 16}});
      gpu.receive();
    }
    gpu.forget_imports();
  };
  capture(8);
  capture(8);
  const Usage before;
  for (int i = 0; i < 20; ++i) capture(backend == Backend::vulkan ? 50 : 8);  // The guest is slow.
  const Usage after;
  CHECK(after.fds == before.fds);
  CHECK(after.camera_mappings == before.camera_mappings);
  CHECK(after.heap < before.heap + 32768);  // Less than any allocation's worth for each frame.
  CHECK(gpu.bytes_copied() == 0);
}
