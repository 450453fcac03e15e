#include <libcamera/formats.h>

#include <yuvgpu/libcamera.hpp>

#include "support/test.hpp"

TEST_CASE("a libcamera buffer is read by its fourcc and modifier, in its stream's colours", "[video]") {
  using namespace yuvgpu::test;
  using yuvgpu::Format;
  const auto [theirs, ours] =
      GENERATE(table<::libcamera::PixelFormat, Format>({{::libcamera::formats::YUYV, Format::yuyv},
                                                        {::libcamera::formats::R10, Format::y10},
                                                        {::libcamera::formats::R10_CSI2P, Format::y10p}}));
  const yuvgpu::FrameLayout layout(ours, {64, 8});
  const yuvgpu::check::Pattern card = noise(layout);
  const yuvgpu::check::DmabufCopy buffers = shared(card.frame());

  ::libcamera::FrameBuffer::Plane plane;
  const int fd = buffers.frame().fd(0);
  plane.fd = ::libcamera::SharedFD(fd);
  plane.offset = 0;
  plane.length = static_cast<unsigned>(layout.stored_bytes());
  const ::libcamera::FrameBuffer buffer(std::vector{plane});
  ::libcamera::StreamConfiguration stream;
  stream.pixelFormat = theirs;
  stream.size = {64, 8};
  stream.stride = static_cast<unsigned>(layout.plane(0).stride);
  stream.colorSpace = ::libcamera::ColorSpace::Rec2020;

  const yuvgpu::libcamera::VideoFrame video(buffer, stream);
  CHECK(video.layout().format() == ours);
  CHECK(video.description().primaries == yuvgpu::Primaries::bt2020);
  expect_promise(card.frame(), yuvgpu::open_reference().convert(video), {.matrix = yuvgpu::Matrix::bt2020});

  // A configuration that was never validated has no stride, which matters once the buffer has room for padding.
  stream.stride = 0;
  CHECK(yuvgpu::libcamera::VideoFrame(buffer, stream).layout() == video.layout());
  stream.size = {48, 8};
  expect_error(yuvgpu::ErrorCode::unsupported, {"stride is 0", "validate()"},
               [&] { yuvgpu::libcamera::VideoFrame(buffer, stream); });

  stream.pixelFormat = ::libcamera::formats::SBGGR10_CSI2P;
  expect_error(yuvgpu::ErrorCode::unsupported, {"SBGGR10_CSI2P"},
               [&] { yuvgpu::libcamera::VideoFrame(buffer, stream); });
}

namespace {

struct OneStream : ::libcamera::CameraConfiguration {
  OneStream() {
    ::libcamera::StreamConfiguration stream;
    stream.pixelFormat = ::libcamera::formats::YUYV;
    stream.size = {64, 8};
    stream.stride = 128;
    addConfiguration(stream);
  }
  Status validate() override { return Valid; }

  /// Says that the pictures in memory are turned clockwise by this much.
  void set_turned(int degrees) {
#if __has_include(<libcamera/orientation.h>)
    using enum ::libcamera::Orientation;
    orientation = std::array{Rotate0, Rotate90, Rotate180, Rotate270}.at(yuvgpu::to_size(degrees / 90));
#else
    transform = ::libcamera::transformFromRotation(degrees);
#endif
  }
};

}  // namespace

TEST_CASE("libcamera's orientation is passed on, so that the picture is turned back", "[video]") {
  using namespace yuvgpu::test;
  using yuvgpu::Rotation;
  const yuvgpu::check::DmabufCopy buffers = shared(noise({yuvgpu::Format::yuyv, {64, 8}}).frame());
  ::libcamera::FrameBuffer::Plane plane;
  const int fd = buffers.frame().fd(0);
  plane.fd = ::libcamera::SharedFD(fd);
  plane.offset = 0;
  plane.length = 1024;
  const ::libcamera::FrameBuffer buffer(std::vector{plane});

  OneStream camera;
  for (const auto& [degrees, back] : {std::pair(0, Rotation::none), std::pair(90, Rotation::cw270),
                                      std::pair(180, Rotation::cw180), std::pair(270, Rotation::cw90)}) {
    camera.set_turned(degrees);
    const yuvgpu::Orientation upright = yuvgpu::libcamera::VideoFrame(buffer, camera).description().orientation.value;
    CHECK(upright.rotation == back);
    CHECK(upright.flip == yuvgpu::Flip::none);
  }
  expect_error(refused, {"no stream 1"}, [&] { yuvgpu::libcamera::VideoFrame(buffer, camera, 1); });
}
