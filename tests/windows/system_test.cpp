// What the library does only on Windows.
#include <windows.h>
#include <yuvgpu/yuvgpu_v4l2.h>

#include <future>
#include <yuvgpu/v4l2/camera.hpp>

#include "support/gl_rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("capture says that it is unsupported", "[system]") {
  CHECK(v4l2::list_cameras().empty());
  expect_error(ErrorCode::unsupported, {"capture is unsupported", "V4L2"}, [] { v4l2::Camera("/dev/video0"); });
  yuvgpu_camera* camera = nullptr;
  CHECK(yuvgpu_camera_open("/dev/video0", nullptr, &camera) == YUVGPU_ERROR_UNSUPPORTED);
}

TEST_CASE("a DMA-BUF is refused as unsupported, and the converter goes on", "[system]") {
  FOR_EACH_BACKEND;
  const FrameLayout layout(Format::nv12, {64, 16});
  Headless converter = open_headless(checked(backend));
  expect_error(ErrorCode::unsupported, {"DMA-BUFs are unsupported"},
               [&] { std::ignore = converter.convert(DmabufFrame(layout, std::array{99})); });
  const check::Pattern frame = noise(layout);
  expect_promise(frame.frame(), converter.convert(frame.frame()));
}

TEST_CASE("GLES is refused by name", "[system]") {
  expect_error(ErrorCode::unavailable, {"OpenGL ES is unsupported"}, [] { open_headless({.backend = Backend::gles}); });
}

TEST_CASE("a GL converter outlives the thread that made it, and leaves the host's context current", "[system]") {
  Headless converter = std::async(std::launch::async, [] { return open_headless({.backend = Backend::gl}); }).get();
  const GlRig host(checked(Backend::gl));
  const auto current = host.use();
  const HGLRC hosts_context = ::wglGetCurrentContext();
  REQUIRE(hosts_context != nullptr);
  const check::Pattern frame = noise(FrameLayout(Format::nv12, odd_size));
  expect_promise(frame.frame(), converter.convert(frame.frame()));
  CHECK(::wglGetCurrentContext() == hosts_context);
}
