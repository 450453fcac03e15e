// Scaling, adjustments and render() from C. Each must give the bytes that the same request gives in C++.
#include <cmath>
#include <cstring>

#include "api/c_support.hpp"
#include "dmabuf/mapping.hpp"
#include "format/fourcc.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// A frame with alpha that is stored on its side, in C and in C++, and a converter for each.
struct SidewaysVideo {
  SidewaysVideo() {
    const yuvgpu_headless_options cpu{.struct_size = sizeof cpu, .backend = YUVGPU_BACKEND_CPU};
    REQUIRE_OK(yuvgpu_headless_open(&cpu, c_converter.out()));
    const yuvgpu_description description{
        .struct_size = sizeof description, .range = YUVGPU_RANGE_FULL, .rotation = YUVGPU_ROTATION_CW90};
    REQUIRE_OK(yuvgpu_video_wrap(&c_pixels, nullptr, &description, video.out()));
  }

  /// With a `viewport` of zeros, the size is asked for first.
  RgbImage render_in_c(const yuvgpu_display* display, yuvgpu_size viewport = {}) {
    yuvgpu_size size = viewport;
    if (size.width == 0) REQUIRE_OK(yuvgpu_render_size(video, display, &size));
    RgbImage image(RgbFormat::rgba8, {size.width, size.height});
    const yuvgpu_rgb rgb = c_rgb(image);
    REQUIRE_OK(yuvgpu_headless_render(c_converter, video, display, viewport, &rgb));
    return image;
  }

  RgbImage convert_in_c(const yuvgpu_options& options) {
    RgbImage image(RgbFormat::rgba8, {options.scale.width, options.scale.height});
    const yuvgpu_rgb rgb = c_rgb(image);
    REQUIRE_OK(yuvgpu_headless_convert_video(c_converter, video, &options, &rgb));
    return image;
  }

  check::Pattern pattern = noise({Format::ayuv32, {24, 16}}, 1);
  Frame frame = pattern.frame().described({.range = Range::full, .orientation = Orientation{Rotation::cw90}});
  Headless converter = open_headless({.backend = Backend::cpu});
  yuvgpu_frame c_pixels = c_frame(frame);
  Handle<yuvgpu_headless> c_converter{yuvgpu_headless_destroy};
  Handle<yuvgpu_video> video{yuvgpu_video_destroy};
};

bool are_same_pictures(const RgbView& first, const RgbView& second) {
  return first.size() == second.size() && std::ranges::equal(first.bytes(), second.bytes());
}

constexpr Display zoomed{.region = Region{-1.5, 2.25, 12, 9},
                         .scaler = Scaler::lanczos,
                         .blend = Blend::over,
                         .opacity = 0.75,
                         .brightness = 0.125,
                         .contrast = 1.25,
                         .saturation = 0.5};

constexpr yuvgpu_display c_zoomed{.struct_size = sizeof(yuvgpu_display),
                                  .region = {-1.5, 2.25, 12, 9},
                                  .scaler = YUVGPU_SCALER_LANCZOS,
                                  .blend = YUVGPU_BLEND_OVER,
                                  .brightness = 0.125,
                                  .contrast_minus_one = 0.25,
                                  .saturation_minus_one = -0.5,
                                  .opacity_minus_one = -0.25};

}  // namespace

TEST_CASE_METHOD(SidewaysVideo, "C renders a video at its own size, and into a viewport", "[api]") {
  const RgbImage upright = render_in_c(nullptr);
  CHECK(upright.size() == Size{16, 24});
  CHECK(are_same_pictures(upright, converter.render(frame)));
  CHECK(are_same_pictures(render_in_c(&c_zoomed), converter.render(frame, zoomed)));

  Display clipped = zoomed;
  clipped.clip = Rect{2, 1, 30, 15};
  yuvgpu_display c_clipped = c_zoomed;
  c_clipped.clip = {2, 1, 30, 15};
  clipped.rotation = Rotation::cw270;
  c_clipped.rotation = YUVGPU_ROTATION_CW270;
  CHECK(are_same_pictures(render_in_c(&c_clipped, {40, 18}), converter.render(frame, clipped, Size{40, 18})));
}

TEST_CASE_METHOD(SidewaysVideo, "the options that C gets for a display give the same picture", "[api]") {
  yuvgpu_options options{sizeof options};
  REQUIRE_OK(yuvgpu_draw_options(video, {8, 6}, &c_zoomed, &options));
  CHECK(are_same_pictures(convert_in_c(options), converter.render(frame, zoomed, Size{8, 6})));

  options.no_antialias = 1;
  Options sharper = draw_options(frame, {8, 6}, zoomed);
  sharper.antialias = false;
  CHECK(are_same_pictures(convert_in_c(options), converter.convert(frame, sharper)));
}

TEST_CASE_METHOD(SidewaysVideo, "C structs from before regions are neither read nor written past their end", "[api]") {
  constexpr std::size_t old_display_size = 56;
  constexpr std::size_t old_options_size = 136;
  yuvgpu_display display;
  std::memset(&display, 0xff, sizeof display);
  std::memset(&display, 0, old_display_size);
  display.struct_size = old_display_size;
  display.mirror = 1;
  CHECK(are_same_pictures(render_in_c(&display), converter.render(frame, {.mirror = true})));

  yuvgpu_options options{.struct_size = old_options_size, .no_antialias = 1, .brightness = 0.5};
  REQUIRE_OK(yuvgpu_draw_options(video, {8, 12}, &display, &options));
  CHECK((options.no_antialias == 1 && options.brightness == 0.5));
  CHECK(are_same_pictures(convert_in_c(options), converter.render(frame, {.mirror = true}, Size{8, 12})));
}

TEST_CASE_METHOD(SidewaysVideo, "C names what is wrong with a render, and writes nothing", "[api]") {
  RgbImage image(RgbFormat::rgba8, {8, 8});
  const yuvgpu_rgb rgb = c_rgb(image);
  const auto expect_refusal = [&](yuvgpu_display display, yuvgpu_size size, const std::string& cause) {
    display.struct_size = sizeof display;
    CHECK(yuvgpu_headless_render(c_converter, video, &display, size, &rgb) == YUVGPU_ERROR_INVALID_ARGUMENT);
    const std::string message = yuvgpu_last_error();
    CAPTURE(message, cause);
    CHECK(message.find(cause) != std::string::npos);
  };
  expect_refusal({.region = {1, 1, 0, 4}}, {8, 8}, "no area");
  expect_refusal({.region = {NAN, 0, 0, 0}}, {8, 8}, "not a finite number");
  expect_refusal({.scaler = 9}, {8, 8}, "9");
  expect_refusal({.opacity_minus_one = 0.5}, {8, 8}, "the opacity is 1.5");
  expect_refusal({}, {8, 0}, "the viewport");
  expect_refusal({}, {}, "bytes");
  CHECK(are_same_pictures(image, RgbImage(RgbFormat::rgba8, {8, 8})));
}

TEST_CASE_METHOD(SidewaysVideo, "C converts into a DMA-BUF, and exports one where the machine makes any",
                 "[api][dmabuf]") {
  const UniqueFd memory = shareable_memory(4096);
  const yuvgpu_rgb_dmabuf target{sizeof target, memory.get(), YUVGPU_BGRA8, {24, 16}};
  const auto expect_result_in = [&](const yuvgpu_rgb_dmabuf& picture) {
    const Mapping mapping = map_file(picture.fd, length_of_dmabuf(picture.fd));
    expect_promise(frame, RgbView(RgbFormat::bgra8, {24, 16}, bytes_of(mapping), picture.stride),
                   frame.description().options());
  };
  REQUIRE_OK(yuvgpu_headless_convert_into(c_converter, video, nullptr, &target));
  expect_result_in(target);
  yuvgpu_import_status status{};
  std::int32_t proof = -1;
  REQUIRE_OK(yuvgpu_headless_target_status(c_converter, &status, &proof));
  CHECK((status.mode == YUVGPU_IMPORT_COPY && proof == YUVGPU_PROOF_NOT_CHECKED));
  CHECK(yuvgpu_headless_import_proof(c_converter) == YUVGPU_PROOF_NOT_CHECKED);
  CHECK(fourcc_text(yuvgpu_rgb_drm_fourcc(YUVGPU_BGRA8)) == "AR24");
  CHECK(yuvgpu_rgb_drm_fourcc(99) == 0);

  yuvgpu_rgb_dmabuf exported{sizeof exported};
  const yuvgpu_status outcome = yuvgpu_headless_export_rgb(c_converter, video, nullptr, YUVGPU_BGRA8, &exported);
  if (outcome == YUVGPU_ERROR_UNAVAILABLE && !has_dmabufs()) return;
  REQUIRE(outcome == YUVGPU_OK);
  const UniqueFd owned(exported.fd);
  expect_result_in(exported);
}

TEST_CASE("C describes a compressed frame by its DRM fourcc, and gets it back", "[api][dmabuf]") {
  const UniqueFd memory = shareable_memory(4096);
  const yuvgpu_dmabuf_frame given{.struct_size = sizeof given,
                                  .size = {128, 64},
                                  .plane_count = 1,
                                  .planes = {{memory.get(), 0, 192}},
                                  .modifier = 0x0800000000000041,
                                  .drm_fourcc = fourcc("YU08")};
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(nullptr, &given, nullptr, video.out()));
  yuvgpu_dmabuf_frame back{sizeof back};
  REQUIRE_OK(yuvgpu_video_dmabuf(video, &back));
  CHECK((back.drm_fourcc == given.drm_fourcc && back.modifier == given.modifier));
  CHECK((back.plane_count == 1 && back.planes[0].stride == 192));
}
