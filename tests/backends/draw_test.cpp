// What the streams draw, on Vulkan and GL alike.
#include "base/text.hpp"
#include "check/cases.hpp"
#include "support/drawn.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Rect whole_screen{0, 0, 96, 64};

/// Draws, and compares the picture with what the reference makes of draw_options().
Rect expect_drawn(Screen& screen, const Frame& frame, const Rect& viewport, const Display& display = {}) {
  const Rect picture = screen.draw(frame, viewport, display);
  expect_shown(screen.read(), picture, frame, viewport, display);
  return picture;
}

}  // namespace

TEST_CASE("an unscaled frame of each family is drawn within 3 codes, and its padding is never read", "[draw][old]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  for (const Format format :
       {Format::yuv420m, Format::yvu422m, Format::m420, Format::yuv410, Format::nv12, Format::yuyv, Format::p010,
        Format::ayuv32, Format::grey, Format::nv15, Format::nv12_4l4}) {
    const check::Pattern pattern = noise(check::awkward_layout(format, odd_size));
    for (const Siting siting : {Siting::center, Siting::left, Siting::top_left}) {
      const Rect viewport{5, 9, odd_size.width, odd_size.height};
      CHECK(expect_drawn(*screen, pattern.frame().described({.range = Range::full, .siting = siting}), viewport) ==
            viewport);
    }
  }
}

TEST_CASE("a flat frame is drawn within 0.51 of a code at any size, or on AMD within 0.63", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  // Just below 1, a half float that is cut off loses up to 255 / 2048 of a code.
  const bool cuts_to_half_floats = contains_any_case(shared_way(backend).device().name, "AMD");
  const double bound = cuts_to_half_floats ? 0.63 : 0.51;
  const auto screen = make_screen(checked(backend));
  for (int seed = 0; seed < 8; ++seed) {
    const YuvImage flat =
        painted({Format::nv12, {40, 30}}, [&](int channel, int, int) { return 70 + 23 * channel + 11 * seed; });
    for (const Size size : {Size{40, 30}, Size{80, 60}, Size{28, 21}, Size{8, 6}}) {
      const Rect picture = screen->draw(flat.frame(), {0, 0, size.width, size.height});
      CHECK(largest_error(Reference(flat.frame(), {.scale = size}), part_of(screen->read(), picture)) <= bound);
    }
  }
}

TEST_CASE("a display's rotation turns all that would be drawn without it", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const YuvImage image = smooth(Format::yuv420, {32, 16});
  const Frame frame =
      image.frame().described({.pixel_aspect = Size{3, 2}, .orientation = Orientation{Rotation::cw90, Flip::vertical}});
  for (Display display : {Display{}, Display{.fit = Fit::cover, .mirror = true},
                          Display{.fit = Fit::stretch, .mirror = true, .region = Region{1.5, 4, 12, 20}}}) {
    display.quality = Quality::exact;
    Size size{40, 60};
    screen->draw(frame, {0, 0, size.width, size.height}, display);
    RgbImage expected = part_of(screen->read(), {0, 0, size.width, size.height});
    const Size upright_size = shared_way(backend).render(frame, display).size();
    for (const Rotation rotation : {Rotation::cw90, Rotation::cw180, Rotation::cw270}) {
      std::swap(size.width, size.height);
      const RgbImage before = std::exchange(expected, RgbImage(RgbFormat::rgba8, size));
      display.rotation = rotation;
      screen->draw(frame, {0, 0, size.width, size.height}, display);
      const RgbImage shown = screen->read();
      int largest = 0;
      for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
          expected.set(x, y, before.at(y, size.width - 1 - x));
          for (std::size_t c = 0; c < 3; ++c)
            largest = std::max(largest, std::abs(pixel(shown, x, y)[c] - pixel(expected, x, y)[c]));
        }
      }
      CHECK(largest <= 1);
      const Size sideways{upright_size.height, upright_size.width};
      CHECK(shared_way(backend).render(frame, display).size() ==
            (rotation == Rotation::cw180 ? upright_size : sideways));
    }
  }
}

TEST_CASE("a picture is letterboxed, cropped or stretched, and nothing outside the viewport changes", "[draw][old]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const YuvImage image = smooth(Format::yuv420, {32, 16});
  const Rect viewport{10, 3, 64, 56};

  CHECK(expect_drawn(*screen, image.frame(), viewport, {.background = {0, 1, 0, 1}}) == Rect{10, 15, 64, 32});
  const RgbImage shown = screen->read();
  for (const Rect bar : {Rect{10, 3, 64, 12}, Rect{10, 47, 64, 12}}) expect_all(part_of(shown, bar), {0, 255, 0});
  for (const Rect outside : {Rect{0, 0, 10, 64}, Rect{74, 0, 22, 64}, Rect{0, 0, 96, 3}, Rect{0, 59, 96, 5}})
    expect_all(part_of(shown, outside), cleared);

  CHECK(expect_drawn(*screen, image.frame(), viewport, {.fit = Fit::cover}) == viewport);
  CHECK(draw_options(image.frame(), {64, 56}, {.fit = Fit::cover}).crop == Rect{7, 0, 18, 16});
  CHECK(expect_drawn(*screen, image.frame(), viewport, {.fit = Fit::stretch}) == viewport);
  CHECK(expect_drawn(*screen, image.frame().described({.pixel_aspect = Size{1, 2}}), viewport) == Rect{14, 3, 56, 56});
}

TEST_CASE("a frame is drawn upright in each orientation, and mirrored if asked", "[draw]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  const auto screen = make_screen(checked(backend));
  const YuvImage image = smooth(Format::nv12, {32, 16});
  for (const Rotation rotation : all<Rotation>()) {
    for (const Flip flip : all<Flip>()) {
      const Frame frame = image.frame().described({.orientation = Orientation{rotation, flip}});
      const Rect picture = expect_drawn(*screen, frame, {0, 0, 64, 64});
      const RgbImage plain = part_of(screen->read(), picture);
      CHECK(largest_error(Reference(frame, {.rotation = rotation, .flip = flip, .scale = plain.size()}), plain) <= 3);
      expect_drawn(*screen, frame, {0, 0, 64, 64}, {.mirror = true});
      CHECK(std::abs(pixel(screen->read(), picture.x, picture.y)[1] - pixel(plain, picture.width - 1, 0)[1]) <= 1);
    }
  }
}

TEST_CASE("one-pixel stripes come out grey when they are shrunk by more than 2", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const Format format = GENERATE(Format::yuv420, Format::yuyv);
  const auto screen = make_screen(checked(backend));
  for (const bool across : {false, true}) {
    const YuvImage stripes = painted({format, {201, 133}}, [&](int channel, int x, int y) {
      return channel != 0 ? 128 : (across ? y : x) % 2 == 0 ? 16 : 235;
    });
    for (const int width : {96, 67, 50, 13, 3}) {
      const Rect picture = screen->draw(stripes.frame(), {0, 0, width, 64});
      const YuvImage flat = painted({Format::grey, {picture.width, picture.height}}, [](int, int, int) { return 126; });
      CHECK(largest_error(Reference(flat.frame()), part_of(screen->read(), picture)) <= 16);
    }
  }
}

TEST_CASE("a crop is drawn without what lies around it", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const YuvImage image = painted({Format::nv12, {32, 32}}, [](int channel, int, int y) {
    return channel != 0 ? 128 : y < 24 ? 16 : 235;
  });
  const Rect picture = screen->draw(image.frame().described({.crop = Rect{0, 0, 32, 24}}), whole_screen);
  expect_all(part_of(screen->read(), picture), {0, 0, 0});
}

TEST_CASE("enlarging a crop in display quality blends in no pixel from outside it", "[draw][old]") {
  FOR_EACH_WAY;
  const Format format = GENERATE(Format::yuv444m, Format::nv12, Format::yuyv, Format::yuv410, Format::p010);
  const Siting siting = GENERATE(Siting::center, Siting::top_left);
  INFO(info(format).name << ' ' << name(siting));
  // Chroma changes steeply from sample to sample, and stays within the RGB cube.
  const YuvImage image = painted({format, {32, 32}}, [&](int channel, int x, int y) {
    const int stripe = (channel == 1 ? x : y) % 2;
    const int code = channel == 0 ? 126 : 92 + 72 * stripe;
    return code << (info(format).depth - 8);
  });
  // A crop of one pixel must come out flat, in the colour that the pixel has in the whole picture.
  for (const Point pixel : {Point{12, 12}, Point{13, 15}, Point{15, 14}, Point{0, 31}}) {
    const Options options{
        .siting = siting, .crop = Rect{pixel.x, pixel.y, 1, 1}, .scale = Size{8, 8}, .quality = Quality::display};
    CHECK(largest_error(Reference(image.frame(), options), shared_way(backend, way).convert(image.frame(), options)) <=
          3);
  }
}

TEST_CASE("exact quality, sRGB and float attachments, and dynamic rendering all give the same picture", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const ScreenOptions options =
      GENERATE(ScreenOptions{.kind = TargetKind::srgb8}, ScreenOptions{.kind = TargetKind::rgba16f},
               ScreenOptions{.dynamic_rendering = true});
  const auto screen = make_screen(checked(backend), options);
  const check::Pattern pattern = noise({Format::yuv420, odd_size});
  expect_drawn(*screen, pattern.frame(), whole_screen, {.quality = Quality::exact});
  expect_drawn(*screen, pattern.frame(), {0, 0, 37, 41}, {.background = {0.2, 0.4, 0.6, 1}});
  expect_all(part_of(screen->read(), {0, 0, 37, 10}), {51, 102, 153});
}

TEST_CASE("resizing builds no shader once each kind of scaling has been seen", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const Format format = GENERATE(Format::yuv420, Format::yuyv);
  const Fit fit = GENERATE(Fit::contain, Fit::cover);
  const auto screen = make_screen(checked(backend));
  const check::Pattern pattern = noise({format, {48, 32}});
  for (const Size size : {Size{48, 32}, Size{96, 64}, Size{36, 24}})
    screen->draw(pattern.frame(), {0, 0, size.width, size.height}, {fit});
  const std::size_t built = screen->programs();
  for (int step = 1; step < 96; step += 5) screen->draw(pattern.frame(), {0, 0, step, 1 + step * 7 % 64}, {fit});
  CHECK(screen->programs() == built);
}

TEST_CASE("an empty viewport draws nothing", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const check::Pattern pattern = noise({Format::nv12, odd_size});
  CHECK(screen->draw(pattern.frame(), {4, 4, 0, 20}).width == 0);
  expect_all(screen->read(), cleared);
}

TEST_CASE("a frame in DMA-BUFs is drawn, and so is the next one in the same buffers", "[draw][dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const check::Pattern pattern = noise({Format::yuv420m, {64, 32}});
  const check::DmabufCopy copy = shared(pattern.frame());
  for (int frame = 0; frame < 3; ++frame) {
    const Rect picture = screen->draw(copy.frame(), {0, 0, 64, 32});
    expect_promise(pattern.frame(), part_of(screen->read(), picture), {.quality = Quality::display});
  }
  CHECK((screen->import_status().mode != ImportMode::copy) == imports());
}

TEST_CASE("HDR and wide-gamut frames are drawn in the screen's colours, and ordinary ones as they are", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const check::Pattern deep = noise({Format::p010, odd_size});
  const Rect unscaled{0, 0, odd_size.width, odd_size.height};
  for (const Transfer transfer : {Transfer::pq, Transfer::hlg, Transfer::bt709}) {
    const Frame frame = deep.frame().described({.matrix = Matrix::bt2020, .transfer = transfer});
    CHECK(draw_options(frame, odd_size).to_transfer == Transfer::srgb);
    expect_drawn(*screen, frame, unscaled);
    expect_drawn(*screen, frame, unscaled, {.quality = Quality::exact, .dither = true});
    expect_drawn(*screen, smooth(Format::p010, {32, 16}).frame().described(frame.description()), whole_screen);
  }
  CHECK(!draw_options(deep.frame().described({.primaries = Primaries::bt601_525}), odd_size).converts_colour());
  CHECK(draw_options(deep.frame(), odd_size, {.primaries = Primaries::display_p3}).converts_colour());
  expect_error(ErrorCode::unsupported, {"a made-up curve"},
               [&] { screen->draw(deep.frame().described({.unsupported_colour = "a made-up curve"}), unscaled); });
}

TEST_CASE("an interlaced frame is deinterlaced as it is drawn, and a repaint shows the same", "[draw][old]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const FrameLayout layout(Format::yuv420, {48, 32});
  const std::array patterns{noise(layout, 1), noise(layout, 2)};
  const auto frame = [&](int number) {
    return patterns.at(to_size(number))
        .frame()
        .described({.field = Field::woven, .field_order = FieldOrder::bottom, .timestamp = number});
  };
  screen->draw(frame(0), {0, 0, 48, 32});
  for (const bool second_field : {false, false, true, true}) {
    const Display display{.second_field = second_field};
    const Rect picture = screen->draw(frame(1), {0, 0, 48, 32}, display);
    const Options options{.field = Field::woven,
                          .deinterlace = Deinterlace::adaptive,
                          .field_order = FieldOrder::bottom,
                          .second_field = second_field};
    CHECK(largest_error(Reference(frame(1), std::array{frame(0)}, options), part_of(screen->read(), picture)) <= 0.51);
  }
  screen->forget_history();
  expect_drawn(*screen, frame(1), whole_screen);
}

TEST_CASE("a repaint of an interlaced frame that has no timestamp shows the same", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  // The adapters make up a new timestamp each time that they are given a frame which has none.
  const bool has_made_up_timestamps = GENERATE(false, true);
  std::int64_t made_up = std::numeric_limits<std::int64_t>::min();
  const auto interlaced = [&](const check::Pattern& pattern) {
    Description description{.field = Field::woven};
    if (has_made_up_timestamps) description.timestamp = ++made_up;
    return pattern.frame().described(description);
  };
  const FrameLayout layout(Format::yuv420, {48, 32});
  const Rect unscaled{0, 0, 48, 32};
  const std::array patterns{noise(layout, 1), noise(layout, 2)};
  for (int paint = 0; paint < 2; ++paint) expect_drawn(*screen, interlaced(patterns[0]), unscaled);
  for (int paint = 0; paint < 3; ++paint) {
    screen->draw(interlaced(patterns[1]), unscaled);
    expect_deinterlaced(screen->read(), unscaled, interlaced(patterns[1]), interlaced(patterns[0]));
  }
}

TEST_CASE("an interlaced frame that cannot be copied is drawn by bob, and the status says why", "[draw][dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const bool may_copy = GENERATE(false, true);
  const auto screen = make_screen(checked(backend), {.import = {.allow_copy = may_copy}});
  const Description interlaced{.field = Field::woven};
  const Rect viewport{0, 0, 64, 32};
  for (int seed = 0; seed < 2; ++seed) {
    const check::Pattern pattern = noise({Format::nv12, {64, 32}, {{256}}}, seed);
    const check::DmabufCopy copy = shared(pattern.frame());
    // With this modifier only the driver knows the layout. The software drivers for GL take it, and those for Vulkan do
    // not.
    constexpr std::uint64_t implicit = 0x00ffffffffffffff;
    const DmabufFrame frame =
        DmabufFrame(copy.frame().layout(), std::array{copy.frame().fd(0)}, may_copy ? implicit : linear_modifier)
            .described(interlaced);
    if (!imports() || (may_copy && backend == Backend::vulkan)) {
      expect_error(ErrorCode::unsupported, {"cannot import"}, [&] { screen->draw(frame, viewport); });
      return;
    }
    screen->draw(frame, viewport);
    expect_promise(pattern.frame(), part_of(screen->read(), viewport), {.deinterlace = Deinterlace::bob});
    CHECK(screen->import_status().mode != ImportMode::copy);
    const std::string cause = may_copy ? "only a GPU's driver can read" : "copying is not allowed";
    CHECK_THAT(screen->import_status().reason, Catch::Matchers::Matches(".*bob is used.*" + cause + ".*"));
  }
}
