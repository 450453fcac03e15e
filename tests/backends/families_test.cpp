// The kernels that real GPUs get, run on the software drivers, which give pixels to compare.
#include "check/cases.hpp"
#include "support/rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

TEST_CASE("every device family's settings give the right pixels", "[families]") {
  // Desktop GL shares all of its shader text with GLES.
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  const plan::DeviceFamily family = GENERATE(from_range(plan::device_families()));
  INFO("with the settings for " << family.name);
  const auto rig = make_rig(checked(backend), family.settings);
  // After the founding formats come one semi-planar, packed, deep, alpha, grey, bit-packed, big-endian and tiled one.
  int turn = 0;
  for (const Format format : {Format::yuv420m, Format::yvu420m, Format::yuv422m, Format::yvu422m, Format::m420,
                              Format::yuv410, Format::yvu410, Format::nv12, Format::yuyv, Format::p010, Format::ayuv32,
                              Format::grey, Format::nv15, Format::yuv420p10_be, Format::nv12_4l4}) {
    const check::Pattern frame = noise(check::awkward_layout(format, {43, 21}));
    // Every other format comes in ordinary textures, as an import gives them.
    const bool plain = ++turn % 2 == 0 && !info(format).tiled;
    const auto stream = rig->stream(frame.frame().layout(), {.planes = {plain}});
    stream->upload(frame.frame());
    for (const Siting siting : all<Siting>()) {
      stream->convert({.siting = siting});
      expect_promise(frame.frame(), stream->read(), {.siting = siting});
    }
  }

  const check::Pattern frame = noise({Format::nv12, {48, 24}});
  const Options scaled{.rotation = Rotation::cw90, .scale = Size{17, 31}};
  const auto stream = rig->stream(frame.frame().layout(), {.target = *scaled.scale});
  stream->upload(frame.frame());
  stream->convert(scaled);
  expect_promise(frame.frame(), stream->read(), scaled);
  expect_promise(frame.frame(), open_with_settings(checked(backend), family.settings).convert(frame.frame()));
}
