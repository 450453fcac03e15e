// Rates, MJPEG, and the ways of particular drivers.
#include <sys/mman.h>
#include <turbojpeg.h>
#include <unistd.h>

#include "settings/camera.hpp"
#include "support/test.hpp"
#include "v4l2/scripted_device.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;
using v4l2::JpegUse;

namespace {

/// As most are: it starts in MJPEG, and is slow at its full size without that.
std::shared_ptr<ScriptedDevice> webcam() {
  auto device = std::make_shared<ScriptedDevice>(std::vector<std::uint32_t>{V4L2_PIX_FMT_MJPEG, V4L2_PIX_FMT_YUYV});
  device->modes = {{V4L2_PIX_FMT_MJPEG, {32, 16}, {30, 15}},
                   {V4L2_PIX_FMT_MJPEG, {16, 8}, {30}},
                   {V4L2_PIX_FMT_YUYV, {32, 16}, {5}},
                   {V4L2_PIX_FMT_YUYV, {16, 8}, {30, 15, 5}}};
  device->format.width = 32;
  device->format.height = 16;
  device->rate = 30;
  device->bus = "usb-0000:00:14.0-1";
  return device;
}

std::string mode_for(const v4l2::CameraOptions& options, const std::shared_ptr<ScriptedDevice>& device = webcam()) {
  return settings::describe(v4l2::open_camera(device, options).mode());
}

Buffer grey_jpeg(int level, Size size = {32, 16}) {
  const Buffer pixels(3 * area(size), static_cast<std::uint8_t>(level));
  const std::unique_ptr<void, int (*)(tjhandle)> encoder(tjInitCompress(), tjDestroy);
  Buffer image(tjBufSize(size.width, size.height, TJSAMP_422));
  unsigned char* out = image.data();
  unsigned long length = image.size();
  REQUIRE(tjCompress2(encoder.get(), pixels.data(), size.width, 0, size.height, TJPF_RGB, &out, &length, TJSAMP_422,
                      100, TJFLAG_NOREALLOC) == 0);
  image.resize(length);
  return image;
}

int level_of(const std::optional<v4l2::CapturedFrame>& frame) {
  return pixel(Reference(frame.value().frame(), frame->options()).image(), 0, 0)[0];
}

UniqueFd shared_memory(std::size_t bytes) {
  UniqueFd fd(::memfd_create("host", MFD_CLOEXEC));
  REQUIRE(::ftruncate(fd.get(), static_cast<off_t>(bytes)) == 0);
  return fd;
}

const Buffer grey_yuyv(std::size_t{2} * 32 * 16, 128);

}  // namespace

TEST_CASE("MJPEG is opt-in, and is then taken only where it is faster", "[v4l2]") {
  CHECK(mode_for({}) == "YUYV 32x16 at 5 fps");
  CHECK(mode_for({.jpeg = JpegUse::if_faster}) == "MJPG 32x16 at 30 fps");
  CHECK(mode_for({.size = Size{16, 8}, .jpeg = JpegUse::if_faster}) == "YUYV 16x8 at 30 fps");
  CHECK(mode_for({.fps = 5, .jpeg = JpegUse::if_faster}) == "YUYV 32x16 at 5 fps");
  CHECK(mode_for({.size = Size{16, 8}, .jpeg = JpegUse::always}) == "MJPG 16x8 at 30 fps");
  CHECK(mode_for({.format = Format::yuyv, .jpeg = JpegUse::always}) == "YUYV 32x16 at 5 fps");
  const auto only_jpeg = webcam();
  only_jpeg->offered.pop_back();
  CHECK(mode_for({}, only_jpeg) == "MJPG 32x16 at 30 fps");
  expect_error(ErrorCode::unsupported, {"uncompressed", "MJPG"},
               [&] { mode_for({.jpeg = JpegUse::never}, only_jpeg); });
}

TEST_CASE("the nearest rate is taken, one that was set is kept, and a slow one draws advice", "[v4l2]") {
  const auto device = webcam();
  CHECK(mode_for({.fps = 17, .jpeg = JpegUse::if_faster}, device) == "MJPG 32x16 at 15 fps");
  CHECK(mode_for({.jpeg = JpegUse::if_faster}, device) == "MJPG 32x16 at 15 fps");
  CHECK(mode_for({.size = Size{16, 8}}, device) == "YUYV 16x8 at 15 fps");
  const v4l2::Camera slow = v4l2::open_camera(webcam(), {});
  CHECK(slow.info().formats.at(1).rates == std::vector<std::vector<double>>{{5}, {30, 15, 5}});
  CHECK_THAT(settings::advice_on(slow.info(), slow.mode(), {}),
             ContainsSubstring("--format MJPG --size 32x16 --fps 30 is faster"));
  CHECK(settings::advice_on(slow.info(), slow.mode(), 5).empty());
}

TEST_CASE("JPEGs are decoded, damaged ones are skipped, and delay does not build up", "[v4l2]") {
  const auto device = webcam();
  v4l2::Camera camera = v4l2::open_camera(device, {.jpeg = JpegUse::always});
  const auto deliver = [&](const Buffer& bytes) {
    device->script.push_back({bytes});
    return camera.next();
  };
  const auto first = deliver(grey_jpeg(10));
  CHECK((first.value().layout().format() == Format::yuv422m && !first->dmabuf()));
  CHECK(device->queued() == 3);
  Buffer cut = grey_jpeg(20);
  cut.resize(cut.size() - 8);
  CHECK(!deliver(cut));
  CHECK(!deliver(Buffer(600, 0)));
  CHECK(camera.counts().damaged == 2);
  CHECK(deliver(grey_jpeg(30, {16, 8})).value().layout().size() == Size{16, 8});
  device->script = {{grey_jpeg(40)}, {grey_jpeg(50)}};
  CHECK(level_of(deliver(grey_jpeg(250))) == 250);
  CHECK(camera.counts().dropped == 2);
  CHECK(level_of(first) == 10);
}

TEST_CASE("skipped frames are not delivered, and not counted as dropped", "[v4l2]") {
  const auto device = webcam();
  v4l2::Camera camera = v4l2::open_camera(device, {.skip = 2});
  device->script = {{grey_yuyv}, {grey_yuyv}, {grey_yuyv}};
  CHECK(camera.next(std::chrono::seconds(5)).value().sequence() == 3);
  CHECK(camera.counts().dropped == 0);
}

TEST_CASE("what the CPU filled is never given to a GPU that may not see it", "[v4l2]") {
  const auto device = webcam();
  device->coherent = false;
  device->script.push_back({grey_yuyv});
  v4l2::Camera camera = v4l2::open_camera(device, {});
  CHECK(!camera.next().value().dmabuf());
  CHECK_THAT(camera.mode().copy_reason, ContainsSubstring("caches"));

  const auto by_dma = webcam();
  by_dma->coherent = false;
  by_dma->bus = "platform:csi";
  CHECK(v4l2::open_camera(by_dma, {}).mode().copy_reason.empty());
}

TEST_CASE("on such a machine, it is captured into DMA-BUFs of our own", "[.guest]") {
  const auto device = webcam();
  device->coherent = false;
  device->takes_dmabufs = true;
  device->exports = false;
  device->script.push_back({grey_yuyv});
  v4l2::Camera camera = v4l2::open_camera(device, {});
  CHECK(open_reference().convert(camera.next().value().dmabuf().value()).at(0, 0)[0] * 255 == Approx(130));
}

TEST_CASE("the camera fills buffers of the host's", "[v4l2]") {
  const auto device = webcam();
  expect_error(ErrorCode::unsupported, {"DMA-BUFs of yours"}, [&] { mode_for({.allocate = shared_memory}, device); });
  device->takes_dmabufs = true;
  expect_error(ErrorCode::invalid_argument, {"allocate"},
               [&] { mode_for({.allocate = [](std::size_t) { return shared_memory(8); }}, device); });
  std::vector<UniqueFd> given;
  const auto allocate = [&](std::size_t bytes) {
    return UniqueFd::duplicate(given.emplace_back(shared_memory(bytes)).get());
  };
  v4l2::Camera camera = v4l2::open_camera(device, {.allocate = allocate});
  device->script.push_back({grey_yuyv});
  const auto frame = camera.next();
  CHECK(level_of(frame) == 130);
  CHECK(bytes_of(map_file(given.at(0).get(), 1))[0] == 128);
}

TEST_CASE("the driver is asked for a pitch and a size that GPUs import", "[v4l2]") {
  const auto device = webcam();
  device->format.sizeimage = 4096;
  mode_for({.stride_multiple = 256}, device);
  CHECK(device->asked_stride == 256);
  CHECK(device->asked_buffer_bytes > 4096);
  const auto planar = std::make_shared<ScriptedDevice>(std::vector<std::uint32_t>{V4L2_PIX_FMT_YUV420});
  mode_for({.stride_multiple = 256}, planar);
  CHECK(planar->asked_stride == 512);
}

TEST_CASE("a virtual camera's frame is copied before it is overwritten", "[v4l2]") {
  const auto device = webcam();
  device->driver = "v4l2 loopback";
  v4l2::Camera camera = v4l2::open_camera(device, {});
  device->script.push_back({grey_yuyv});
  const auto frame = camera.next();
  CHECK(device->queued() == 3);  // And so zeroed.
  CHECK(level_of(frame) == 130);
}

TEST_CASE("cameras that cannot stream say what to do", "[v4l2]") {
  const auto idle = webcam();
  idle->driver = "v4l2 loopback";
  idle->offered = {0};
  expect_error(ErrorCode::unavailable, {"nothing is feeding"}, [&] { mode_for({}, idle); });
  const auto sensor = webcam();
  sensor->more_capabilities = V4L2_CAP_IO_MC;
  sensor->streaming_error = EINVAL;
  expect_error(ErrorCode::unsupported, {"libcamera", "media-ctl"}, [&] { mode_for({}, sensor); });
  const auto crowded = webcam();
  crowded->streaming_error = ENOSPC;
  expect_error(ErrorCode::busy, {"bandwidth"}, [&] { mode_for({}, crowded); });
}

TEST_CASE("with no colour space, only a television signal goes by its height", "[v4l2]") {
  const bool television = GENERATE(false, true);
  const auto device = std::make_shared<ScriptedDevice>(std::vector<std::uint32_t>{V4L2_PIX_FMT_GREY});
  device->format.height = 720;
  device->has_tv_timings = television;
  device->script.push_back({Buffer(std::size_t{4} * 720)});
  CHECK(v4l2::open_camera(device, {}).next().value().options().matrix == (television ? Matrix::bt709 : Matrix::bt601));
}
