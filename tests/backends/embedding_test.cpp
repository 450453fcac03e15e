#include <thread>

#include "support/rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("every kind of target gets the same picture, with gamma applied once", "[backends]") {
  FOR_EACH_GPU_BACKEND;
  const auto rig = make_rig(checked(backend));
  const check::Pattern frame = noise({Format::nv12, {37, 21}});
  for (const TargetKind kind :
       {TargetKind::rgba8, TargetKind::bgra8, TargetKind::srgb8, TargetKind::rgba16, TargetKind::rgba16f}) {
    INFO("kind " << static_cast<int>(kind));
    const auto stream = rig->stream(frame.frame().layout(), {kind});
    stream->upload(frame.frame());
    stream->convert({Matrix::xv709});
    expect_promise(frame.frame(), stream->read(), {Matrix::xv709});
    stream->upload(Frame::tight(Format::nv12, {37, 21}, runs({{37 * 21, 126}, {38 * 11, 128}})));
    stream->convert({Matrix::xv709});
    expect_all(stream->read(), grey);
  }
}

TEST_CASE("a result in a rectangle leaves the rest of the target alone", "[backends]") {
  FOR_EACH_GPU_BACKEND;
  const auto rig = make_rig(checked(backend));
  const check::Pattern frame = noise({Format::yuv420, {40, 30}});
  for (const TargetKind kind : {TargetKind::rgba8, TargetKind::srgb8}) {
    const auto stream = rig->stream(frame.frame().layout(), {kind});
    for (const Options& options : {Options{.crop = Rect{3, 1, 9, 17}, .rotation = Rotation::cw270},
                                   Options{.crop = Rect{4, 1, 8, 7}}, Options{.scale = Size{11, 13}}}) {
      stream->upload(Frame::tight(Format::yuv420, {40, 30}, runs({{1200, 81}, {300, 90}, {300, 240}})));
      stream->convert();
      stream->upload(frame.frame());
      stream->convert(options, {5, 7});
      RgbImage whole = stream->read();
      const Size size = output_size(options, {40, 30});
      expect_promise(frame.frame(),
                     RgbView(RgbFormat::rgba8, size, whole.bytes().subspan(std::size_t{7 * 40 + 5} * 4), 160), options);
      for (int i = 0; i < size.width * size.height; ++i)
        whole.set(5 + i % size.width, 7 + i / size.width, {254.0 / 255, 0, 0, 1});
      expect_all(whole, red);
    }
    expect_error(ErrorCode::invalid_argument, {"too small", "1,0", "40x30"}, [&] { stream->convert({}, {1, 0}); });
  }
}

TEST_CASE("planes in the host's own textures", "[backends]") {
  FOR_EACH_GPU_BACKEND;
  const auto rig = make_rig(checked(backend));
  for (const Format format :
       {Format::yvu420m, Format::m420, Format::uyvy, Format::p010, Format::yuv24, Format::yuv565, Format::nv15}) {
    const check::Pattern frame = noise({format, {35, 9}});
    const auto stream = rig->stream(frame.frame().layout(), {.planes = {.host_sampled = true}, .wrapped = true});
    stream->upload(frame.frame());
    stream->convert();
    expect_promise(frame.frame(), stream->read());
  }
}

TEST_CASE("two converters on two threads", "[backends]") {
  FOR_EACH_GPU_BACKEND;
  std::array<int, 2> right{};
  const auto work = [&](std::size_t index) {
    const auto rig = make_rig(checked(backend));
    const FrameLayout layout(index == 0 ? Format::yuv420m : Format::nv12, {37, 21});
    const auto stream = rig->stream(layout);
    for (int i = 0; i < 20; ++i) {
      const check::Pattern frame = noise(layout, i);
      stream->upload(frame.frame());
      stream->convert();
      if (!check::compare(frame.frame(), stream->read()).broken_promise) ++right[index];
    }
  };
  std::thread other(work, 1);
  work(0);
  other.join();
  CHECK(right == std::array{20, 20});
}

TEST_CASE("once warm, a frame allocates nothing", "[backends][counting]") {
  FOR_EACH_GPU_BACKEND;
  const check::Pattern frame = noise({Format::m420, {37, 21}});
  CHECK(count_allocations([] { noise({Format::m420, {2, 2}}); }) > 0);
  const auto rig = make_rig({backend});  // The validation layer allocates.
  const auto stream = rig->stream(frame.frame().layout(), {TargetKind::srgb8});
  Headless gpu = open_headless({backend});
  const std::function<void()> frames = [&] {
    for (const Options& options : {Options{}, Options{.scale = Size{9, 9}}}) {
      stream->upload(frame.frame());
      stream->convert(options);
    }
    for (int i = 0; i < 2; ++i) gpu.submit(frame.frame(), {}, RgbFormat::rgb8);
    for (int i = 0; i < 2; ++i) gpu.receive();
  };
  frames();
  CHECK(count_allocations(frames) == 0);
}

TEST_CASE("frames in flight come back in order, and misuse is named", "[backends]") {
  FOR_EACH_BACKEND;
  Headless gpu = open_headless(checked(backend));
  expect_error(ErrorCode::invalid_argument, {"no frame"}, [&] { gpu.receive(); });
  std::vector<check::Pattern> frames;
  for (int i = 0; i < 7; ++i) {
    frames.push_back(noise({Format::nv12, {5 + i / 3, 3}}, i));
    gpu.submit(frames.back().frame());
    if (i == 0) continue;
    expect_error(ErrorCode::invalid_argument, {"in flight"}, [&] { gpu.submit(frames[0].frame()); });
    expect_promise(frames[frames.size() - 2].frame(), gpu.receive());
  }
  expect_error(ErrorCode::invalid_argument, {"idle"}, [&] { gpu.convert(frames[0].frame()); });
  expect_error(ErrorCode::unavailable, {"no such gpu"}, [&] { open_headless({backend, "no such gpu"}); });
}
