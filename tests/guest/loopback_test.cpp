#include <fcntl.h>
#include <linux/videodev2.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <yuvgpu/v4l2/camera.hpp>

#include "support/test.hpp"

using namespace yuvgpu;

TEST_CASE("v4l2loopback wakes the host's loop for each frame, and leaves one that is held alone", "[.guest]") {
  const UniqueFd feed(::open("/dev/video20", O_RDWR | O_CLOEXEC));
  v4l2_format format{V4L2_BUF_TYPE_VIDEO_OUTPUT, {.pix = {64, 32, V4L2_PIX_FMT_GREY}}};
  REQUIRE(::ioctl(feed.get(), VIDIOC_S_FMT, &format) == 0);
  const auto send = [&](int code) {
    const test::Buffer frame = test::runs({{64 * 32, code}});
    REQUIRE(::write(feed.get(), frame.data(), frame.size()) > 0);
  };
  send(1);
  v4l2::Camera camera("/dev/video20");
  const auto held = camera.next(std::chrono::seconds(20));
  for (int code = 2; code < 12; ++code) {
    send(code);
    pollfd loop{camera.fd(), POLLIN, 0};
    CHECK(::poll(&loop, 1, 5000) == 1);
    CHECK(camera.next().value().frame().buffer(0)[0] == code);
  }
  CHECK(held.value().frame().buffer(0)[0] == 1);
}
