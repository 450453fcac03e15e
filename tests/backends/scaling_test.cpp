// Scalers, regions and adjustments in conversions, against the reference.
#include <cmath>
#include <limits>

#include "check/cases.hpp"
#include "support/drawn.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

void expect_resampled(Headless& gpu, const Frame& frame, const Options& options, RgbFormat to = RgbFormat::rgba16) {
  expect_promise(frame, gpu.convert(frame, options, to), options);
}

}  // namespace

TEST_CASE("each scaler keeps the bounds, with and without antialiasing, at any size and region", "[scaling][old]") {
  FOR_EACH_WAY;
  const Scaler scaler = GENERATE(from_range(all<Scaler>()));
  const check::Pattern pattern = noise(check::awkward_layout(Format::yuv420, {83, 47}));
  using Part = std::optional<Region>;
  for (const bool antialias : {true, false}) {
    for (const Part region :
         {Part{}, Part{{40.3, 11.75, 19.1, 7.5}}, Part{{-9.5, 30.25, 120, 31}}, Part{{90, -20, 5, 5}}}) {
      for (const Size size : {Size{1, 1}, Size{9, 5}, Size{61, 33}, Size{130, 17}}) {
        INFO(name(scaler) << (antialias ? "" : " without antialiasing") << " to " << size.width << 'x' << size.height
                          << " from x = " << region.value_or(Region{}).x);
        expect_resampled(shared_way(backend, way), pattern.frame(),
                         {.scale = size, .scaler = scaler, .antialias = antialias, .region = region});
      }
    }
  }
}

TEST_CASE("a region is taken after crop, rotation and flip, and nearest takes the later pixel at an edge",
          "[scaling]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles, Backend::simd);
  const Scaler scaler = GENERATE(Scaler::nearest, Scaler::lanczos);
  const check::Pattern pattern = noise({Format::nv12, {64, 48}});
  for (const Rotation rotation : all<Rotation>()) {
    for (const Flip flip : {Flip::none, Flip::horizontal}) {
      // Each centre lies on an edge across, and every third one does downwards.
      const Options options{.crop = Rect{17, 3, 40, 36},
                            .rotation = rotation,
                            .flip = flip,
                            .scale = Size{20, 45},
                            .scaler = scaler,
                            .region = Region{-3, 8, 40, 30}};
      expect_resampled(shared_way(backend), pattern.frame(), options, RgbFormat::rgba8);
    }
  }
}

TEST_CASE("nearest repeats pixels, and what lies outside the picture is transparent black", "[scaling]") {
  FOR_EACH_BACKEND;
  const YuvImage ramp = painted({Format::grey, {3, 1}}, [](int, int x, int) { return 10 + 100 * x; });
  const Options options{
      .range = Range::full, .scale = Size{8, 1}, .scaler = Scaler::nearest, .region = Region{-0.5, 0, 4, 1}};
  const RgbImage image = shared_way(backend).convert(ramp.frame(), options);
  CHECK(reds(image) == std::vector{0, 10, 10, 110, 110, 210, 210, 0});
  CHECK((image.at(0, 0)[3] == 0 && image.at(1, 0)[3] == 1 && image.at(7, 0)[3] == 0));
}

TEST_CASE("scalers work with alpha, fields, the colour stage and every kind of result", "[scaling]") {
  FOR_EACH_WAY;
  Headless& gpu = shared_way(backend, way);
  const Options lanczos{.scale = Size{50, 13}, .scaler = Scaler::lanczos, .region = Region{-2.5, 1.5, 33, 22}};
  const auto with = [&](const auto& change) {
    Options options = lanczos;
    change(options);
    return options;
  };
  const check::Pattern translucent = noise({Format::ayuv32, odd_size});
  expect_resampled(gpu, translucent.frame(), with([](Options& o) { o.opacity = 0.7; }), RgbFormat::bgra8);
  expect_resampled(gpu, translucent.frame(), with([](Options& o) { o.weighs_by_alpha = true; }));

  const check::Pattern deep = noise({Format::p010, odd_size});
  expect_resampled(gpu, deep.frame(), with([](Options& o) { o.deinterlace = Deinterlace::bob; }));
  expect_resampled(gpu, deep.frame(), with([](Options& o) { o.matrix = Matrix::xv709; }), RgbFormat::rgba16f);
  expect_resampled(gpu, deep.frame(), with([](Options& o) {
                     o.transfer = Transfer::pq;
                     o.to_transfer = Transfer::srgb;
                     o.dither = true;
                   }),
                   RgbFormat::rgba8);
  expect_resampled(gpu, noise({Format::v210, odd_size}).frame(), lanczos, RgbFormat::rgb8);
}

TEST_CASE("taps are placed exactly at the far end of the longest line", "[scaling]") {
  FOR_EACH_FAST_BACKEND;
  Headless& gpu = shared_way(backend);
  const int longest = std::min(gpu.device().max_texture_side, max_side);
  const check::Pattern line = noise({Format::grey, {longest, 2}});
  for (const int width : {longest - 7, 3})
    expect_resampled(gpu, line.frame(), {.scale = Size{width, 2}, .scaler = Scaler::lanczos});
}

TEST_CASE("a large interlaced frame that is shrunk to a few pixels keeps the bounds", "[scaling]") {
  FOR_EACH_GPU_BACKEND;
  // llvmpipe ends an invocation's loops after 65535 turns, which a loop over both axes would need here.
  const YuvImage image = painted({Format::yuv420, {640, 480}}, [](int channel, int x, int y) {
    return channel == 0 ? 20 + y * 2 / 5 + x % 7 : 110 + x / 16;
  });
  const Frame frame = image.frame().described({.field = Field::woven});
  expect_resampled(shared_way(backend), frame, {.field = Field::woven, .scale = Size{2, 1}});

  const auto screen = make_screen(checked(backend));
  const Rect picture = screen->draw(frame, {0, 0, 2, 2});
  expect_promise(frame, part_of(screen->read(), picture), draw_options(frame, {2, 2}, {.quality = Quality::exact}));
}

TEST_CASE("brightness, contrast and saturation follow their formula", "[scaling]") {
  FOR_EACH_BACKEND;
  const auto converted = [&](int u, Options options) {
    options.matrix = Matrix::bt709;
    options.range = Range::full;
    const YuvImage flat = painted({Format::yuv420, {4, 2}}, [&](int channel, int, int) {
      return std::array{102, u, 128}[to_size(channel)];
    });
    return shared_way(backend).convert(flat.frame(), options);
  };
  expect_all(converted(128, {.brightness = 0.2}), {153, 153, 153});
  expect_all(converted(128, {.contrast = 3}), {51, 51, 51});
  expect_all(converted(128, {.brightness = 0.1, .contrast = 0}), {153, 153, 153});
  expect_all(converted(148, {.saturation = 0}), {102, 102, 102});
  expect_all(converted(148, {.saturation = 2}), {102, 95, 176});
  CHECK(converted(128, {.opacity = 0.4}).at(3, 1)[3] == 102 / 255.0);
}

TEST_CASE("the adjustments keep the bounds in each kernel", "[scaling]") {
  FOR_EACH_WAY;
  for (const Format format : {Format::nv12, Format::v210, Format::ayuv32}) {
    const check::Pattern pattern = noise({format, odd_size});
    Options options{.brightness = -0.1, .contrast = 1.5, .saturation = 0.6, .opacity = 0.3};
    expect_resampled(shared_way(backend, way), pattern.frame(), options);
    options.quality = Quality::display;
    expect_resampled(shared_way(backend, way), pattern.frame(), options, RgbFormat::rgba8);
  }
}

TEST_CASE("a region with no area or no scale, and a value that is not finite, are refused", "[core]") {
  constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();
  const auto expect_refused = [](const Options& options, std::initializer_list<std::string_view> words) {
    expect_error(refused, words, [&] { resolve(options, odd_size); });
  };
  expect_refused({.region = Region{0, 0, 4, 4}}, {"region needs a scale"});
  expect_refused({.scale = odd_size, .region = Region{0, 0, 0, 4}}, {"0x4", "no area"});
  expect_refused({.scale = odd_size, .region = Region{0, 0, 4, not_a_number}}, {"height", "not a finite number"});
  expect_refused({.scale = odd_size, .region = Region{HUGE_VAL, 0, 4, 4}}, {"region's x", "not a finite number"});
  expect_refused({.brightness = not_a_number}, {"brightness", "not a finite number"});
  expect_refused({.opacity = 1.5}, {"opacity", "from 0 to 1"});
  for (const Options& changed :
       {Options{.scaler = Scaler::nearest}, Options{.antialias = false}, Options{.region = Region{}},
        Options{.weighs_by_alpha = true}, Options{.brightness = 1}, Options{.contrast = 2}, Options{.saturation = 2},
        Options{.opacity = 0}}) {
    CHECK(changed != Options{});
  }
}
