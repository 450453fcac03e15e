#include <poll.h>
#include <sys/eventfd.h>

#include "support/test.hpp"
#include "v4l2/describe.hpp"
#include "v4l2/scripted_device.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

const Buffer red_frame = runs({{16, 81}, {4, 90}, {4, 240}});
const Buffer blue_frame = runs({{16, 41}, {4, 240}, {4, 110}});

std::shared_ptr<ScriptedDevice> offering(std::vector<std::uint32_t> fourccs = {V4L2_PIX_FMT_YUV420}) {
  return std::make_shared<ScriptedDevice>(std::move(fourccs));
}

std::optional<v4l2::CapturedFrame> next(v4l2::Camera& camera) { return camera.next(std::chrono::milliseconds(1)); }

RgbImage rgb_of(const std::optional<v4l2::CapturedFrame>& frame) {
  return Reference(frame.value().frame(), frame->options()).image();
}

}  // namespace

TEST_CASE("M420 and 4:1:0 are negotiated, with the driver's own size and stride", "[v4l2]") {
  const Format format = GENERATE(Format::m420, Format::yuv410, Format::yvu410);
  const auto device = offering({V4L2_PIX_FMT_MJPEG, V4L2_PIX_FMT_GREY, info(format).v4l2_fourcc});
  device->format.bytesperline = 12;
  v4l2::Camera camera = v4l2::open_camera(device, {.size = Size{640, 480}});
  REQUIRE(camera.layout() == FrameLayout(format, {4, 4}, {{12}}));
  const check::Pattern sent = noise(camera.layout());
  const Bytes bytes = sent.frame().buffer(0);
  device->script.push_back({{bytes.begin(), bytes.end()}});
  const auto frame = camera.next();
  REQUIRE(frame);
  CHECK(frame->timestamp().count() == 1000005);
  expect_promise(sent.frame(), open_reference().convert(frame->dmabuf().value()));
}

TEST_CASE("the driver has the last word on the format, and bad offers are named", "[v4l2]") {
  const auto device = offering({V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_NV12});
  device->keeps_fourcc = true;
  CHECK(v4l2::open_camera(device, {Format::nv12}).layout().format() == Format::yuyv);
  expect_error(ErrorCode::unsupported, {"M420", "YUYV, NV12"}, [&] { v4l2::open_camera(device, {Format::m420}); });
  expect_error(ErrorCode::unsupported, {"no uncompressed", "H264"},
               [] { v4l2::open_camera(offering({V4L2_PIX_FMT_H264}), {}); });
  expect_error(ErrorCode::unavailable, {"not a camera"}, [] { v4l2::Camera("/dev/null"); });
  expect_error(ErrorCode::unavailable, {"no camera at"}, [] { v4l2::Camera("/dev/no-such-video"); });
}

TEST_CASE("colour follows V4L2's rules", "[v4l2]") {
  const auto options_for = [](std::uint32_t space, std::uint32_t encoding = 0, std::uint32_t range = 0,
                              bool extended = true) {
    const auto device = offering();
    device->format.colorspace = space;
    device->format.ycbcr_enc = encoding;
    device->format.quantization = range;
    device->format.priv = extended ? V4L2_PIX_FMT_PRIV_MAGIC : 0;
    device->script.push_back({red_frame});
    return Options(v4l2::open_camera(device, {}).next().value().options());
  };
  CHECK(options_for(V4L2_COLORSPACE_SRGB) == Options{Matrix::bt601, Range::limited});
  CHECK(options_for(V4L2_COLORSPACE_JPEG) == Options{Matrix::bt601, Range::full});
  CHECK(options_for(V4L2_COLORSPACE_REC709) == Options{Matrix::bt709});
  CHECK(options_for(V4L2_COLORSPACE_DCI_P3) == Options{Matrix::bt709});
  CHECK(options_for(V4L2_COLORSPACE_SMPTE240M) == Options{Matrix::smpte240m});
  CHECK(options_for(V4L2_COLORSPACE_BT2020, V4L2_YCBCR_ENC_BT2020_CONST_LUM, V4L2_QUANTIZATION_FULL_RANGE) ==
        Options{Matrix::bt2020_cl, Range::full});
  CHECK(options_for(V4L2_COLORSPACE_BT2020, V4L2_YCBCR_ENC_601, V4L2_QUANTIZATION_FULL_RANGE, false) ==
        Options{Matrix::bt2020});
}

TEST_CASE("data_offset is counted in bytesused", "[v4l2]") {
  const auto device = offering({V4L2_PIX_FMT_GREY});
  device->multiplanar = true;
  device->format.height = 2;
  v4l2::Camera camera = v4l2::open_camera(device, {});
  device->script = {{runs({{8, 126}}), 72, 64}, {runs({{8, 126}}), 8, 64}};
  expect_all(rgb_of(camera.next()), grey);
  expect_error(ErrorCode::bad_input, {"8 bytes", "data_offset of 64"}, [&] { std::ignore = camera.next(); });
  CHECK(device->queued() == 3);
}

TEST_CASE("short and flagged buffers are counted, skipped and requeued; a long one converts", "[v4l2]") {
  const auto device = offering();
  device->exports = false;
  v4l2::Camera camera = v4l2::open_camera(device, {});
  device->script = {{blue_frame, 23},
                    {.bytes = blue_frame, .flags = V4L2_BUF_FLAG_ERROR},
                    {.bytes = red_frame, .bytes_used = 4096, .skipped = 5}};
  const auto frame = camera.next(std::chrono::seconds(5));
  expect_all(rgb_of(frame), red);
  CHECK(!frame->dmabuf());
  CHECK(camera.counts().damaged == 2);
  CHECK(camera.counts().dropped == 5);
  CHECK(device->queued() == 2);
}

TEST_CASE("no buffer is requeued while the GPU may read it", "[v4l2][dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const auto device = offering();
  v4l2::Camera camera = v4l2::open_camera(device, {});
  std::deque<v4l2::CapturedFrame> held;
  Headless gpu = open_headless(checked(backend));
  for (int i = 0; i <= 200; ++i) {
    device->script.push_back({i % 2 == 0 ? red_frame : blue_frame});
    gpu.submit(held.emplace_back(camera.next().value()).dmabuf().value());
    if (i == 0) continue;
    expect_all(gpu.receive(), i % 2 == 1 ? red : blue);
    held.pop_front();
  }
}

TEST_CASE("an AnyFrame of a const temporary holds the buffer until it goes", "[v4l2]") {
  const auto device = offering();
  v4l2::Camera camera = v4l2::open_camera(device, {});
  device->script.push_back({red_frame});
  std::optional<AnyFrame> kept;
  {
    const v4l2::CapturedFrame constant = camera.next().value();
    kept.emplace(static_cast<const v4l2::CapturedFrame&&>(constant));
  }
  CHECK(device->queued() == 2);
  expect_all(open_reference().convert(kept->frame()), red);
  kept.reset();
  CHECK(device->queued() == 3);
}

TEST_CASE("a fence holds a buffer back, and wakes the host's loop", "[v4l2]") {
  const auto device = offering();
  v4l2::Camera camera = v4l2::open_camera(device, {});
  const UniqueFd fence(::eventfd(0, EFD_CLOEXEC));
  device->script.push_back({red_frame});
  camera.next().value().hold_until(UniqueFd::duplicate(fence.get()));
  pollfd loop{camera.fd(), POLLIN, 0};
  CHECK(!next(camera));
  CHECK(device->queued() == 2);
  CHECK(::poll(&loop, 1, 0) == 0);
  ::eventfd_write(fence.get(), 1);
  CHECK(::poll(&loop, 1, 0) == 1);
  CHECK(!next(camera));
  CHECK(device->queued() == 3);
  CHECK(::poll(&loop, 1, 0) == 0);
}

TEST_CASE("after a source change it carries on at the new size, and old frames stay whole", "[v4l2]") {
  const auto device = offering();
  v4l2::Camera camera = v4l2::open_camera(device, {});
  device->script = {{red_frame}, {runs({{4, 41}, {1, 240}, {1, 110}})}};
  auto before = camera.next();
  device->format.width = device->format.height = 2;
  device->source_changed = true;
  const auto after = camera.next();
  CHECK(rgb_of(after).size() == Size{2, 2});
  expect_all(rgb_of(after), blue);
  expect_all(rgb_of(before), red);
  CHECK(before->generation() != after->generation());
  CHECK(before->buffer_id() != after->buffer_id());
  before.reset();
  CHECK(device->queued() == 2);
}

TEST_CASE("a passing error is survived, and a lasting one is named", "[v4l2]") {
  const auto device = offering();
  v4l2::Camera camera = v4l2::open_camera(device, {});
  device->dequeue_error = EIO;
  CHECK(!camera.next());
  device->script.push_back({red_frame});
  CHECK(camera.next());
  expect_error(ErrorCode::device_failure, {"fatal"}, [&] { std::ignore = camera.next(std::chrono::seconds(5)); });
  device->dequeue_error = ENODEV;
  expect_error(ErrorCode::device_lost, {"disconnected"}, [&] { std::ignore = camera.next(); });
}

TEST_CASE("an analogue input follows its signal's standard, and 525 lines are bottom field first", "[v4l2]") {
  const auto device = offering();
  device->format.field = V4L2_FIELD_INTERLACED;
  device->standard = V4L2_STD_PAL;
  device->signal_standard = GENERATE(V4L2_STD_NTSC, V4L2_STD_PAL | V4L2_STD_SECAM, V4L2_STD_UNKNOWN);
  const bool is_ntsc = device->signal_standard == V4L2_STD_NTSC;
  v4l2::Camera camera = v4l2::open_camera(device, {});
  CHECK(device->standard == (is_ntsc ? V4L2_STD_NTSC : V4L2_STD_PAL));
  device->script.push_back({red_frame});
  CHECK(next(camera).value().description().field_order.value == (is_ntsc ? FieldOrder::bottom : FieldOrder::top));
}

TEST_CASE("an input that detects only the number of lines gets PAL or NTSC, unless its setting fits", "[v4l2]") {
  const auto [set, detected, right] = GENERATE(table<v4l2_std_id, v4l2_std_id, v4l2_std_id>(
      {{V4L2_STD_NTSC_M, V4L2_STD_625_50, V4L2_STD_PAL},
       {V4L2_STD_PAL, V4L2_STD_525_60, V4L2_STD_NTSC},
       {V4L2_STD_NTSC_M, V4L2_STD_PAL_Nc | V4L2_STD_SECAM, V4L2_STD_PAL_Nc},
       {V4L2_STD_NTSC_M, V4L2_STD_SECAM, V4L2_STD_SECAM},
       {V4L2_STD_625_50, V4L2_STD_625_50, V4L2_STD_PAL},
       {V4L2_STD_SECAM, V4L2_STD_625_50, V4L2_STD_SECAM},
       {V4L2_STD_PAL_M, V4L2_STD_525_60, V4L2_STD_PAL_M},
       {V4L2_STD_ALL, V4L2_STD_ALL, V4L2_STD_ALL}}));
  const auto device = offering();
  device->standard = set;
  device->signal_standard = detected;
  v4l2::open_camera(device, {});
  CHECK(device->standard == right);
}

TEST_CASE("where a driver states no pixel aspect, the TV standard gives it", "[v4l2]") {
  const auto device = offering();
  const auto aspect = [&](v4l2_std_id standard, std::uint32_t width, std::uint32_t height, v4l2_field field) {
    device->standard = standard;
    device->format = {.width = width, .height = height};
    return v4l2::describe_format({.width = width, .height = height, .field = field}, *device).pixel_aspect.value;
  };
  CHECK(aspect(V4L2_STD_PAL, 720, 576, V4L2_FIELD_INTERLACED) == Size{59, 54});
  CHECK(aspect(V4L2_STD_NTSC, 720, 480, V4L2_FIELD_INTERLACED) == Size{10, 11});
  CHECK(aspect(V4L2_STD_PAL, 720, 288, V4L2_FIELD_ALTERNATE) == Size{59, 54});
  CHECK(aspect(V4L2_STD_PAL, 720, 288, V4L2_FIELD_TOP) == Size{59, 108});
  CHECK(aspect(V4L2_STD_NTSC, 640, 480, V4L2_FIELD_INTERLACED) == Size{1, 1});
  CHECK(aspect(V4L2_STD_UNKNOWN, 720, 576, V4L2_FIELD_NONE) == Size{1, 1});
  device->pixel_aspect = v4l2_fract{1, 1};
  CHECK(aspect(V4L2_STD_PAL, 720, 576, V4L2_FIELD_INTERLACED) == Size{59, 54});
  device->pixel_aspect = v4l2_fract{11, 12};
  CHECK(aspect(V4L2_STD_PAL, 720, 576, V4L2_FIELD_INTERLACED) == Size{12, 11});
}

TEST_CASE("a receiver that streams only its own format gets that, and a failure leaves it unchanged", "[v4l2]") {
  const auto device = offering({V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_GREY});
  device->format.pixelformat = device->streams_only = V4L2_PIX_FMT_GREY;
  device->format.bytesperline = 8;
  CHECK(v4l2::open_camera(device, {}).layout().format() == Format::grey);
  CHECK_THROWS_AS(v4l2::open_camera(device, {Format::yuyv}), Error);
  CHECK(device->format.pixelformat == V4L2_PIX_FMT_GREY);
}

TEST_CASE("colours that were set on the device are kept", "[v4l2]") {
  const auto device = offering();
  device->stores_colours = true;
  device->format.priv = V4L2_PIX_FMT_PRIV_MAGIC;
  device->format.colorspace = V4L2_COLORSPACE_REC709;
  device->format.quantization = V4L2_QUANTIZATION_FULL_RANGE;
  v4l2::Camera camera = v4l2::open_camera(device, {});
  device->script.push_back({red_frame});
  CHECK(next(camera).value().options() == Options{.matrix = Matrix::bt709, .range = Range::full});
}
