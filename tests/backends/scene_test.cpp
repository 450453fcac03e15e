// What a renderer does with a picture in its scene: blending, fading, clipping, panning and zooming.
#include "support/drawn.hpp"
#include "support/wall.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Rect whole_scene{0, 0, 96, 64};
constexpr Rgba scene_colour{1, 0, 1, 1};

bool holds(const Rect& area, int x, int y) {
  return x >= area.x && y >= area.y && x < area.x + area.width && y < area.y + area.height;
}

Rgba over_scene(Rgba colour, bool in_light) {
  const double alpha = std::exchange(colour[3], 1);
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const double value = in_light ? light_of_srgb(colour[channel]) : colour[channel];
    const double mixed = alpha * value + (1 - alpha) * scene_colour[channel];
    colour[channel] = in_light ? srgb_of_light(mixed) : mixed;
  }
  return colour;
}

/// Draws, and gives how far the whole screen is from what the reference and the display's members say.
double error_of_scene(Screen& screen, const Frame& frame, const Rect& viewport, const Display& display,
                      bool blends_in_light = false) {
  const Rect picture = screen.draw(frame, viewport, display);
  const Reference reference(frame, draw_options(frame, {viewport.width, viewport.height}, display));
  Rgba bars = display.background;
  bars[3] *= display.opacity;
  return distance_from(screen.read(), [&](int x, int y) {
    if (!holds(viewport, x, y) || !holds(display.clip.value_or(viewport), x, y)) return scene_colour;
    const Rgba colour = holds(picture, x, y) ? reference.at(x - picture.x, y - picture.y) : bars;
    return display.blend == Blend::over ? over_scene(colour, blends_in_light) : colour;
  });
}

/// Where the middle of a bright upright line lies in a row, in pixels.
double middle_of_line(const RgbView& screen) {
  double weighted = 0;
  double total = 0;
  for (int x = 0; x < screen.size().width; ++x) {
    const double brightness = screen.at(x, screen.size().height / 2)[1] - screen.at(0, screen.size().height / 2)[1];
    weighted += (x + 0.5) * brightness;
    total += brightness;
  }
  return weighted / total;
}

/// One step of an animation that changes all that may be animated.
Display animated(Display display, int step) {
  const double zoom = std::pow(1.35, step - 6);
  display.region = Region{20 - 17 * zoom + 0.37 * step, 3.1 * step - 11 * zoom, 40 * zoom, (20 + step) * zoom};
  display.opacity = 1 - step / 11.0;
  display.clip = Rect{step, 0, 90 - 3 * step, 64};
  display.brightness = 0.01 * step;
  display.contrast = 1 + 0.05 * step;
  display.saturation = 1 - 0.05 * step;
  return display;
}

}  // namespace

TEST_CASE("a picture and its bars blend over the scene, in light on an sRGB attachment", "[scene][old]") {
  FOR_EACH_GPU_BACKEND;
  const TargetKind kind = GENERATE(TargetKind::rgba8, TargetKind::srgb8);
  const auto screen = make_screen(checked(backend), {.kind = kind});
  for (const Format format : {Format::ayuv32, Format::nv12}) {
    for (const Scaler scaler : {Scaler::bilinear, Scaler::lanczos}) {
      INFO(info(format).name << " by " << name(scaler) << " on attachment " << to_size(kind));
      const Display display{.background = {0.2, 0.6, 0.4, 0.5},
                            .quality = Quality::exact,
                            .region = Region{-4.5, 2, 30, 30},
                            .scaler = scaler,
                            .blend = Blend::over,
                            .opacity = 0.8};
      // Half a code for rounding the picture, and one each for the blender's input and its result.
      CHECK(error_of_scene(*screen, noise({format, odd_size}).frame(), {3, 5, 80, 50}, display,
                           kind == TargetKind::srgb8) <= 2.5);
    }
  }
}

TEST_CASE("colour that alpha hides leaves no fringe, and a transparent background leaves the scene", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  // White letters on hidden green.
  const YuvImage caption = painted({Format::ayuv32, {12, 4}}, [](int channel, int x, int) {
    return (x % 3 == 0 ? std::array{235, 128, 128, 255} : std::array{145, 54, 34, 0})[to_size(channel)];
  });
  const auto screen = make_screen(checked(backend));
  const Rect picture = screen->draw(caption.frame(), whole_scene, {.background = {}, .blend = Blend::over});
  const RgbImage shown = screen->read();
  CHECK(pixel(shown, 50, picture.y - 1) == cleared);
  CHECK(pixel(shown, 16, 32) == cleared);
  CHECK(pixel(shown, 28, 32)[1] > 230);
  // Any mix of white and magenta has full red.
  CHECK(reds(part_of(shown, {0, 32, 96, 1})) == std::vector(96, 255));
}

TEST_CASE("without blending, opacity is written as straight alpha, and nothing outside the clip is touched",
          "[scene][old]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const YuvImage opaque = smooth(Format::nv12, odd_size);
  for (const Rect clip : {Rect{10, 2, 50, 41}, Rect{-20, 50, 500, 500}, Rect{5, 5, 0, 9}}) {
    Display display{.background = {0, 1, 0, 1}, .mirror = true, .opacity = 0.4, .clip = clip};
    CHECK(error_of_scene(*screen, opaque.frame(), {0, 4, 70, 58}, display) <= 3);
    display.region = Region{20.25, -3, 25, 18};
    CHECK(error_of_scene(*screen, opaque.frame(), {0, 4, 70, 58}, display) <= 3);
    display.quality = Quality::exact;
    CHECK(error_of_scene(*screen, noise({Format::ayuv32, odd_size}).frame(), {0, 4, 70, 58}, display) <= 0.6);
  }
}

TEST_CASE("a viewport may lie partly outside the framebuffer", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  const check::Pattern pattern = noise({Format::nv12, odd_size});
  const auto told = make_screen(checked(backend), {.tells_render_area = true});
  const auto clipped = make_screen(checked(backend));
  for (const Rect viewport : {Rect{-30, -21, 100, 70}, Rect{40, 30, 200, 90}, Rect{-300, -300, 90, 90}}) {
    Display display{.quality = Quality::exact, .scaler = Scaler::bicubic};
    CHECK(error_of_scene(*told, pattern.frame(), viewport, display) <= 0.6);
    display.clip = whole_scene;
    CHECK(error_of_scene(*clipped, pattern.frame(), viewport, display) <= 0.6);
  }
}

TEST_CASE("a region belongs to the upright picture before it is mirrored, and gives the fit its shape", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  const YuvImage image = smooth(Format::yuv420, {60, 40});
  const Frame frame = image.frame().described({.pixel_aspect = Size{1, 2}, .orientation = Orientation{Rotation::cw90}});
  const auto screen = make_screen(checked(backend));
  Display display{.region = Region{4, 30, 8, 16}};
  const Rect picture = screen->draw(frame, whole_scene, display);
  CHECK(picture == Rect{16, 0, 64, 64});
  const RgbImage plain = screen->read();
  expect_shown(plain, picture, frame, whole_scene, display);

  display.mirror = true;
  screen->draw(frame, whole_scene, display);
  CHECK(distance_from(screen->read(), [&](int x, int y) { return plain.at(95 - x, y); }) <= 1.01);
}

TEST_CASE("the picture keeps its size during a zoom, even where that is half a pixel", "[scene]") {
  const YuvImage image({Format::yuv420, {768, 512}});
  for (int step = 0; step < 100; ++step) {
    const double factor = 1 + step / 100.0;
    const Display display{.region = Region{0, 0, 768 / factor, 512 / factor}};
    CHECK(draw_options(image.frame(), {700, 401}, display).scale == Size{602, 401});
  }
}

TEST_CASE("a thin line moves evenly during a slow pan and zoom", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  constexpr int column = 1500;
  const YuvImage line = painted({Format::nv12, {1920, 16}}, [](int channel, int x, int) {
    if (channel != 0) return 128;
    return x == column ? 220 : 60;
  });
  const auto screen = make_screen(checked(backend), {.size = {128, 8}});
  const auto expect_even = [&](Display display, double zoom) {
    display.fit = Fit::stretch;
    for (int step = 0; step < 12; ++step) {
      const double width = 128 / (zoom * (1 + 0.003 * step));
      display.region = Region{column + 0.5 - width / 2 + 0.13 * step / zoom, 4, width, 8};
      screen->draw(line.frame(), {0, 0, 128, 8}, display);
      const double expected = (column + 0.5 - display.region->x) * 128 / width;
      INFO(name(display.scaler) << " in " << name(display.quality) << " quality at " << zoom << "x, step " << step);
      CHECK(std::abs(middle_of_line(screen->read()) - expected) <= 0.1);
    }
  };
  for (const double zoom : {16.0, 2.5, 1.1, 0.7, 0.4}) {
    // Display quality shrinks with too few samples for a line of one pixel.
    if (zoom > 1) expect_even({}, zoom);
    expect_even({.quality = Quality::exact}, zoom);
    expect_even({.scaler = Scaler::lanczos}, zoom);
  }
}

TEST_CASE("animating the region, opacity, clip and adjustments builds no program", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  const Format format = GENERATE(Format::nv12, Format::ayuv32, Format::v210);
  const check::Pattern pattern = noise({format, {83, 47}});
  for (const Display& display : {Display{}, Display{.fit = Fit::cover, .background = {}, .blend = Blend::over},
                                 Display{.quality = Quality::exact}, Display{.scaler = Scaler::nearest},
                                 Display{.scaler = Scaler::lanczos, .blend = Blend::over}}) {
    INFO(info(format).name << " by " << name(display.scaler) << ", " << name(display.blend));
    const auto wall = make_wall(checked(backend));
    wall->update(0, pattern.frame());
    wall->paint({{0, whole_scene, animated(display, 0)}});
    const int programs = wall->counts().programs;
    for (int step = 1; step < 12; ++step) wall->paint({{0, whole_scene, animated(display, step)}});
    // Without a region, exact bilinear scaling has faster kernels of its own.
    if (display.quality == Quality::display) wall->paint({{0, whole_scene, display}});
    wall->finish();
    CHECK(wall->counts().programs == programs);
  }
}

TEST_CASE("after prepare() with a region, a zoom builds no program", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  const check::Pattern pattern = noise({Format::nv12, {83, 47}});
  for (const Display& display : {Display{.blend = Blend::over}, Display{.scaler = Scaler::bicubic}}) {
    const auto wall = make_wall(checked(backend));
    wall->prepare(pattern.frame().layout(), {}, animated(display, 0));
    const int programs = wall->counts().programs;
    wall->update(0, pattern.frame());
    for (int step = 0; step < 12; ++step) wall->paint({{0, whole_scene, animated(display, step)}});
    wall->finish();
    CHECK(wall->counts().programs == programs);
  }
}

TEST_CASE("a region with no area, or a value that is not finite, is refused, and nothing is drawn", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  const check::Pattern pattern = noise({Format::nv12, odd_size});
  const auto screen = make_screen(checked(backend));
  const auto expect_refused = [&](const Display& display, std::initializer_list<std::string_view> words) {
    screen->draw(pattern.frame(), {});
    expect_error(refused, words, [&] { screen->draw(pattern.frame(), whole_scene, display); });
    expect_all(screen->read(), cleared);
  };
  expect_refused({.region = Region{1, 1, 5, 0}}, {"region", "no area"});
  expect_refused({.region = Region{std::nan(""), 1, 5, 5}}, {"region", "finite"});
  expect_refused({.opacity = std::nan("")}, {"opacity", "finite"});
  expect_refused({.contrast = HUGE_VAL}, {"contrast", "finite"});
  expect_refused({.clip = Rect{0, 0, -1, 4}}, {"clip"});
}

TEST_CASE("render gives what draw shows, and with no size the upright picture's pixels", "[scene]") {
  FOR_EACH_BACKEND;
  const check::Pattern pattern = noise({Format::nv12, odd_size});
  const Frame frame = pattern.frame().described(
      {.matrix = Matrix::bt2020, .range = Range::full, .orientation = Orientation{Rotation::cw270}});
  const Display display{
      .background = {0, 0.4, 0, 1}, .quality = Quality::exact, .scaler = Scaler::bicubic, .saturation = 0.5};
  const auto screen = make_screen(checked(runs_shaders(backend) ? backend : Backend::vulkan));
  screen->draw(frame, whole_scene, display);
  const RgbImage rendered = shared_way(backend).render(frame, display, {96, 64});
  CHECK(distance_from(screen->read(), [&](int x, int y) { return rendered.at(x, y); }) <= 1.01);

  const RgbImage upright = shared_way(backend).render(frame, display);
  REQUIRE(upright.size() == Size{21, 37});
  expect_promise(frame, upright, draw_options(frame, upright.size(), display));
}
