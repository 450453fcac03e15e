// What the GL drivers of real boards do, acted out by the interposer over a driver that imports. That takes Mesa 25, so
// tests/drivers/run runs these.
#include <yuvgpu/check/to_yuv.hpp>

#include "check/cases.hpp"
#include "dmabuf/mapping.hpp"
#include "format/modifiers.hpp"
#include "support/drawn.hpp"
#include "support/egl_interposer.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr ImportOptions never_copied{.allow_copy = false};

/// Converts two frames in turn from the same buffers.
void expect_both_frames(Headless& gpu, const FrameLayout& layout, const Options& options = {}) {
  check::DmabufCopy buffers = shared(noise(layout).frame());
  for (int seed = 0; seed < 2; ++seed) {
    const check::Pattern card = noise(layout, seed);
    buffers.write(card.frame());
    expect_promise(card.frame(), gpu.convert(buffers.frame(), options), options);
  }
}

/// Draws them, unscaled, with no copy.
void expect_both_frames_drawn(const FrameLayout& layout) {
  const auto screen = make_screen(checked(Backend::gles), {.size = layout.size(), .import = never_copied});
  const Rect whole{0, 0, layout.size().width, layout.size().height};
  check::DmabufCopy buffers = shared(noise(layout).frame());
  for (int seed = 0; seed < 2; ++seed) {
    const check::Pattern card = noise(layout, seed);
    buffers.write(card.frame());
    screen->draw(buffers.frame(), whole);
    expect_shown(screen->read(), whole, card.frame(), whole, {});
  }
}

}  // namespace

TEST_CASE("a Raspberry Pi imports libcamera's planes at any offset, and other drivers do not", "[.boards]") {
  const FrameLayout layout(Format::yuv420, {800, 30}, {{832}});
  REQUIRE(layout.plane(2).offset % 256 != 0);
  EglInterposer driver;
  for (const auto& [renderer, mode] :
       {std::pair("V3D 4.2", ImportMode::dmabuf_image), std::pair("FD630", ImportMode::copy)}) {
    driver.renderer = renderer;
    driver.vendor = "Broadcom";
    Headless gpu = open_headless(checked(Backend::gles));
    expect_both_frames(gpu, layout);
    CHECK(gpu.import_status().mode == mode);
  }
}

TEST_CASE("SAND is left to a driver that lists it, and is read as bytes on any other", "[.boards]") {
  const auto [format, untiled] = GENERATE(table<Format, std::vector<std::string>>(
      {{Format::nv12_sand128, {"R8", "GR88"}}, {Format::p030_sand128, {"R16", "GR32"}}}));
  const bool lists_sand = GENERATE(false, true);
  EglInterposer driver;
  driver.formats = {"R8", "GR88", "R16", "GR32"};
  if (lists_sand) driver.modifier = broadcom_sand128;
  const FrameLayout layout(format, {200, 20}, {.stored_height = 24});
  Headless gpu = open_headless(checked(Backend::gles, never_copied));
  expect_both_frames(gpu, layout);
  if (lists_sand) CHECK(driver.imported == untiled);
  if (!lists_sand) CHECK(driver.imported.size() == 2);
  expect_both_frames(gpu, layout, {.deinterlace = Deinterlace::bob});
  expect_both_frames_drawn(layout);
}

TEST_CASE("a driver that lists no GR88 gets wider textures of one channel, and needs no copy", "[.boards]") {
  const auto listed = GENERATE(std::vector<std::string>{"R8", "R16"}, std::vector<std::string>{"R8"});
  const Way way = GENERATE(Way::gpu_settings, Way::fragment);
  EglInterposer driver;
  driver.formats = listed;
  Headless gpu = open_way(Backend::gles, way, never_copied);
  for (const Format format : {Format::nv12, Format::p010, Format::yuyv, Format::m420}) {
    INFO(info(format).name << " with " << listed.size() << " formats, in way " << static_cast<int>(way));
    const FrameLayout layout(format, {67, 35}, {{256}, 48});
    expect_both_frames(gpu, layout);
    expect_both_frames(gpu, layout, {.deinterlace = Deinterlace::bob});
    if (way == Way::fragment) {
      expect_both_frames_drawn(layout);
      continue;
    }
    const RgbImage rgb = check::rgb_noise(RgbFormat::rgba8, layout.size(), 1);
    const check::DmabufCopy written = shared(noise(layout).frame());
    gpu.to_yuv(rgb, written.frame());
    MappedDmabuf(written.frame()).read([&](const Frame& frame) {
      CHECK(!check::compare_yuv(rgb, frame, {}).broken_promise);
    });
  }
}

TEST_CASE("a driver that renews its copy of a buffer only when the image is bound shows each new frame", "[.boards]") {
  EglInterposer driver;
  driver.renewal = Renewal::when_bound;
  const FrameLayout layout(Format::nv12, {64, 32}, {{256}});
  for (const Backend backend : {Backend::gl, Backend::gles}) {
    Headless gpu = open_headless(checked(backend, never_copied));
    expect_both_frames(gpu, layout);
  }
  expect_both_frames_drawn(layout);
}

TEST_CASE("on Vivante's driver, no context of ours is destroyed", "[.boards]") {
  EglInterposer driver;
  std::ignore = open_headless({Backend::gles});
  CHECK(driver.destroyed_contexts > 0);
  driver.destroyed_contexts = 0;
  driver.vendor = "Vivante Corporation";
  std::ignore = open_headless({Backend::gles});
  CHECK(driver.destroyed_contexts == 0);
}
