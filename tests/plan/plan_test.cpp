// Plans are plain data, so none of this opens a device.
#include "plan/plan.hpp"

#include "plan/drawing.hpp"
#include "plan/to_yuv.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::plan;

namespace {

using Holder = Resource::Kind;

constexpr Size full_hd{1920, 1080};
constexpr Destination image_target{.size = {4000, 4000}, .store = Store::image_rgba8, .can_copy = true};

Plan plan_for(Format format, const Options& options, const Device& device = {gpu_settings},
              const Destination& destination = image_target) {
  return make_plan(uploaded_source({format, full_hd}, device.settings, {}), destination, {8, 4}, options, device);
}

std::vector<Kernel> kernels_of(const Plan& plan) {
  std::vector<Kernel> kernels;
  for (const Pass& pass : plan.passes) kernels.push_back(pass.program.kernel);
  return kernels;
}

}  // namespace

TEST_CASE("crop, rotation and flip share the one pass of a conversion", "[core]") {
  const Plan plan =
      plan_for(Format::nv12, {.crop = Rect{2, 2, 100, 50}, .rotation = Rotation::cw90, .flip = Flip::vertical});
  REQUIRE(kernels_of(plan) == std::vector{Kernel::blocks});
  CHECK(plan.passes[0].inputs[0].kind == Holder::frame);
  CHECK(plan.passes[0].output.kind == Holder::target);
  CHECK(plan.passes[0].area == Rect{8, 4, 50, 100});
  CHECK((plan.buffer_bytes == 0 && plan.work[0].images.empty() && plan.work[1].images.empty()));
}

TEST_CASE("the second pass of scaling reads what the first wrote", "[core]") {
  const Plan plan = plan_for(Format::nv12, {.scale = Size{1280, 720}});
  REQUIRE(kernels_of(plan) == std::vector{Kernel::blocks, Kernel::stretch});
  REQUIRE(plan.passes[0].output.kind == Holder::work);
  CHECK(plan.passes[1].inputs[0] == plan.passes[0].output);
  CHECK(plan.work[to_size(plan.passes[0].output.index)].images[0].size == Size{1920, 720});
}

TEST_CASE("a scaler converts only what its taps reach, and then scales one axis at a time", "[core]") {
  const Plan plan =
      plan_for(Format::nv12, {.scale = Size{640, 360}, .scaler = Scaler::lanczos, .region = Region{500, 500, 64, 36}});
  REQUIRE(kernels_of(plan) == std::vector{Kernel::blocks, Kernel::resample, Kernel::resample});
  CHECK(plan.passes[0].area == Rect{0, 0, 80, 42});
  CHECK(plan.passes[1].area == Rect{0, 0, 80, 360});
}

TEST_CASE("without antialiasing, shrinking converts only the pixels that it samples", "[core]") {
  for (const Scaler scaler : all<Scaler>()) {
    const Plan plan = plan_for(Format::nv12, {.scale = Size{224, 224}, .scaler = scaler, .antialias = false});
    REQUIRE(kernels_of(plan) == std::vector{Kernel::resample});
    CHECK(plan.passes[0].inputs[0].kind == Holder::frame);
  }
}

TEST_CASE("a region, the adjustments and the opacity leave a draw's program as it is", "[core]") {
  const Device device{gpu_settings};
  const Source source = uploaded_source({Format::nv12, full_hd}, device.settings, {.host_sampled = true});
  const Viewport viewport{{0, 0, 1920, 1080}, {.store = Store::image_unformatted, .drawn = true}};
  const Options plain{.scale = full_hd, .quality = Quality::display};
  Options changed = plain;
  changed.region = Region{100.5, 50.25, 320, 180};
  changed.brightness = changed.contrast = changed.saturation = changed.opacity = 0.5;
  const Plan plan = plan_drawing(source, viewport, changed, device, 0).plan;
  REQUIRE(kernels_of(plan) == std::vector{Kernel::draw_filtered});
  CHECK(plan.passes[0].program == plan_drawing(source, viewport, plain, device, 0).plan.passes[0].program);
}

TEST_CASE("a GPU converts no more deinterlaced pixels at once than it has registers for", "[core]") {
  const Plan plan = plan_for(Format::yuv420, {.deinterlace = Deinterlace::bob});
  const plan::Constants& constants = plan.passes.back().program.constants;
  CHECK(constants.block_width * constants.bands * constants.sub_y == 16);
}

TEST_CASE("a copy is a pass of its own, where the device or the target needs one", "[core]") {
  const Plan faster = plan_for(Format::nv12, {}, {software_settings});
  REQUIRE(kernels_of(faster) == std::vector{Kernel::blocks, Kernel::copy});
  CHECK(faster.passes[1].inputs[0] == faster.passes[0].output);
  CHECK(faster.passes[1].area == Rect{8, 4, 1920, 1080});
  CHECK(faster.buffer_bytes == 1920 * 1080 * 4);
  const Destination not_storable{.size = {4000, 4000}, .store = Store::buffer, .can_copy = true};
  CHECK(kernels_of(plan_for(Format::v210, {}, {gpu_settings}, not_storable)) ==
        std::vector{Kernel::pixels, Kernel::copy});
}

TEST_CASE("a device without compute shaders draws every pass", "[core]") {
  const Destination drawn{.size = {4000, 4000}, .store = Store::image_rgba8, .drawn = true};
  const Options scaled{.scale = Size{640, 360}};
  CHECK(kernels_of(plan_for(Format::nv12, scaled, {gpu_settings, max_side, false}, drawn)) ==
        std::vector{Kernel::draw, Kernel::draw});
  CHECK(kernels_of(plan_for(Format::nv12, scaled, {gpu_settings}, drawn)) == std::vector{Kernel::blocks, Kernel::draw});
}

TEST_CASE("the deinterlacer's passes name the frames that they read", "[core]") {
  const Source source = uploaded_source({Format::nv12, full_hd}, gpu_settings, {});
  const Plan plan = make_plan(source, image_target, {}, {.deinterlace = Deinterlace::adaptive}, {gpu_settings}, 1);
  REQUIRE(kernels_of(plan) == std::vector{Kernel::deinterlace, Kernel::deinterlace, Kernel::blocks});
  const std::vector<Resource> frames{{Holder::frame, 0}, {Holder::frame, 1}, {Holder::frame, 0}};
  CHECK(std::ranges::equal(plan.passes[1].inputs, frames));
  CHECK(plan.passes[1].output == Resource{Holder::work, plan.passes[2].inputs[0].index, 1});
}

TEST_CASE("bars, and the copies of RGB to YUV, are passes", "[core]") {
  const Source source = host_source(Format::nv12, full_hd, 2);
  const Viewport square{{10, 20, 64, 64}, {.store = Store::image_rgba8, .drawn = true}, {0, 0, 1, 1}};
  const Drawing drawing =
      plan_drawing(source, square, {.scale = Size{64, 36}, .quality = Quality::display}, {gpu_settings}, 0);
  REQUIRE(kernels_of(drawing.plan) == std::vector{Kernel::draw_filtered, Kernel::clear, Kernel::clear});
  CHECK(drawing.picture == Rect{10, 34, 64, 36});
  CHECK(drawing.plan.passes[2].area == Rect{10, 70, 64, 14});

  const Plan back = plan_to_yuv({full_hd, RgbFormat::rgba8}, yuv_textures(source, gpu_settings), {}, gpu_settings);
  REQUIRE(kernels_of(back) == std::vector{Kernel::to_yuv, Kernel::copy, Kernel::copy});
  CHECK(back.passes[2].output == Resource{Holder::target, 0, 1});
  CHECK(back.passes[2].copied.offset == 1920 * 1080);
}

TEST_CASE("matrix, range and siting change parameters, and not programs", "[core]") {
  const Plan first = plan_for(Format::yuv410, {Matrix::bt601});
  const Plan second = plan_for(Format::yuv410, {Matrix::bt2020, Range::full, Siting::top_left});
  CHECK(first.passes[0].program == second.passes[0].program);
  CHECK(first.passes[0].parameters.gains != second.passes[0].parameters.gains);
}

TEST_CASE("only centred and uncropped NV12 is sampled at one coordinate for both planes", "[core]") {
  const Source source = uploaded_source({Format::nv12, full_hd}, gpu_settings, {.host_sampled = true});
  const Destination drawn{.size = {4000, 4000}, .store = Store::image_rgba8, .drawn = true};
  const auto displayed = [&](Options options, Size scale) {
    options.scale = scale;
    options.quality = Quality::display;
    return make_plan(source, drawn, {}, options, {gpu_settings});
  };
  const auto shares = [](const Plan& plan) { return plan.passes.back().program.constants.shares_coordinates; };
  const Plan mild = displayed({}, {1280, 720});
  const Plan strong = displayed({}, {320, 180});
  CHECK(shares(mild));
  CHECK(!shares(strong));
  CHECK(!shares(displayed({.siting = Siting::left}, {1280, 720})));
  CHECK(!shares(displayed({.crop = Rect{0, 0, 1900, 1080}}, {1280, 720})));
  CHECK((mild.spares[0] == strong.passes.back().program && strong.spares[0] == mild.passes.back().program));
}

TEST_CASE("devices get their settings by driver and vendor, and not by name", "[core]") {
  constexpr std::uint32_t mesa = 0x10005;
  CHECK(settings_for_vulkan(mesa, 13).traits.prefers_buffer_copy);
  CHECK(!settings_for_vulkan(mesa, 26).traits.prefers_buffer_copy);  // Apple's GPUs have Mesa's vendor ID too.
  CHECK(settings_for_vulkan(0x13b5, 20).traits.prefers_word_stores);
  CHECK(settings_for_vulkan(0x14e4, 19).traits.prefers_word_stores);
  CHECK(settings_for_vulkan(0x14e4, 19).block_width == 0);
  CHECK(settings_for_vulkan(0x8086, 0).traits.texels_are_exact);
  CHECK(settings_for_gl("Broadcom", "V3D 4.2.14.0").traits.prefers_word_stores);
  CHECK(!settings_for_gl("Imagination Technologies", "PowerVR").traits.adds_round_to_nearest);
}
