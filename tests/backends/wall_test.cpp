// Many streams of one renderer, on Vulkan and GL alike.
#include "support/wall.hpp"

#include "support/drawn.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Size tile_size{24, 16};

Rect grid_cell(int camera) {
  return {camera % 4 * tile_size.width, camera / 4 * tile_size.height, tile_size.width, tile_size.height};
}

std::vector<WallTile> grid_of(int cameras, const Display& display = {}) {
  std::vector<WallTile> tiles(to_size(cameras));
  for (int camera = 0; camera < cameras; ++camera) tiles[to_size(camera)] = {camera, grid_cell(camera), display};
  return tiles;
}

/// A colour that tells each camera and frame from the others.
YuvImage flat_frame(int camera, int number, Size size = {40, 30}) {
  const std::array codes{40 + 10 * camera, 100 + 7 * number, 150 - 3 * camera};
  return painted({Format::nv12, size}, [&](int channel, int, int) { return codes.at(to_size(channel)); });
}

}  // namespace

TEST_CASE("16 cameras share two programs, and each frame in flight shows its own pictures", "[wall][old]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const Display stretched{.fit = Fit::stretch};
  constexpr int frames = 7;
  // Each camera has a rate of its own.
  const auto number_at = [](int camera, int frame) { return frame / (1 + camera % 3); };
  for (int frame = 0; frame < frames; ++frame) {
    for (int camera = 0; camera < 16; ++camera) {
      const bool is_new = frame == 0 || number_at(camera, frame) != number_at(camera, frame - 1);
      if (is_new) wall->update(camera, flat_frame(camera, number_at(camera, frame)).frame());
    }
    wall->paint(grid_of(16, stretched));
  }
  const std::vector<RgbImage> shown = wall->finish();
  REQUIRE(shown.size() == frames);
  for (int frame = 0; frame < frames; ++frame) {
    for (int camera = 0; camera < 16; ++camera) {
      const Rect cell = grid_cell(camera);
      expect_shown(shown[to_size(frame)], cell, flat_frame(camera, number_at(camera, frame)).frame(), cell, stretched);
    }
  }
  CHECK(wall->counts().programs <= 2);
}

TEST_CASE("one camera is drawn in several places, each with its own size and display", "[wall]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const YuvImage image = smooth(Format::yuv420, {32, 16});
  const std::vector<WallTile> tiles{{0, {0, 0, 48, 32}, {.quality = Quality::exact}},
                                    {0, {48, 0, 40, 30}, {.mirror = true, .quality = Quality::exact}},
                                    {0, {0, 32, 20, 32}, {.fit = Fit::cover, .quality = Quality::exact}},
                                    {0, {48, 32, 32, 16}}};
  wall->update(0, image.frame());
  const std::vector<Rect> pictures = wall->paint(tiles);
  wall->paint(tiles);
  for (const RgbImage& shown : wall->finish()) {
    for (std::size_t i = 0; i < tiles.size(); ++i)
      expect_shown(shown, pictures[i], image.frame(), tiles[i].viewport, tiles[i].display);
  }
}

TEST_CASE("a repaint uploads nothing and deinterlaces nothing, whichever fields it shows", "[wall][old]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const FrameLayout layout(Format::yuv420, {48, 32});
  const std::array patterns{noise(layout, 1), noise(layout, 2), noise(layout, 3)};
  const auto frame = [&](std::size_t number) { return patterns.at(number).frame().described({.field = Field::woven}); };
  const std::vector<WallTile> tiles{{0, {0, 0, 48, 32}},
                                    {0, {48, 0, 48, 32}, {.second_field = true}},
                                    {0, {0, 32, 48, 32}, {.deinterlace = Deinterlace::bob}}};
  wall->update(0, frame(0));
  for (std::size_t number = 1; number < patterns.size(); ++number) {
    wall->update(0, frame(number));
    wall->paint(tiles);
    const WallCounts before = wall->counts();
    for (int repaint = 0; repaint < 4; ++repaint) wall->paint(tiles);
    CHECK(wall->counts() == before);
    for (const RgbImage& shown : wall->finish()) {
      expect_deinterlaced(shown, tiles[0].viewport, frame(number), frame(number - 1));
      expect_deinterlaced(shown, tiles[1].viewport, frame(number), frame(number - 1), tiles[1].display);
      expect_shown(shown, tiles[2].viewport, frame(number), tiles[2].viewport, tiles[2].display);
    }
  }
  CHECK(wall->counts().uploads == 3 * layout.plane_count());

  wall->update(0, frame(0), Deinterlace::bob);
  wall->paint({tiles[0]});
  expect_shown(wall->finish().at(0), tiles[0].viewport, frame(0), tiles[0].viewport, tiles[2].display);
}

TEST_CASE("after prepare(), a tour of mixed cameras at any size builds nothing", "[wall-tour]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles);
  struct Camera {
    Format format;
    Description description;
    Display display;
  };
  const std::vector<Camera> cameras{
      {Format::nv12, {}, {}},
      {Format::yuyv, {.orientation = Orientation{Rotation::cw90}}, {.fit = Fit::cover}},
      {Format::yuv420, {.crop = Rect{0, 0, 64, 28}, .pixel_aspect = Size{4, 3}}, {.mirror = true}},
      {Format::p010, {.matrix = Matrix::bt2020, .transfer = Transfer::pq}, {}},
      {Format::grey, {.field = Field::woven}, {}},
      {Format::grey, {}, {.fit = Fit::cover, .quality = Quality::exact}}};
  const auto wall = make_wall(checked(backend));
  const auto layout_of = [](const Camera& camera) { return FrameLayout(camera.format, {64, 32}, {{256}}); };
  for (const Camera& camera : cameras) wall->prepare(layout_of(camera), camera.description, camera.display);
  const int built = wall->counts().programs;

  for (const Camera& camera : cameras) {
    INFO(info(camera.format).name);
    const check::Pattern pattern = noise(layout_of(camera));
    const check::DmabufCopy buffers = shared(pattern.frame());
    for (int step = 0; step < 24; ++step) {
      if (step % 4 == 3) {
        wall->update(0, buffers.frame().described(camera.description));
      } else {
        wall->update(0, pattern.frame().described(camera.description));
      }
      Display display = camera.display;
      display.second_field = step % 3 == 0;
      wall->paint({{0, {0, 0, 64, 32}, display}, {0, {0, 0, 4 + 4 * step, 1 + step * 11 % 64}, display}});
    }
    wall->finish();
    CHECK(wall->counts().programs == built);
  }
}

TEST_CASE("a stream with no picture draws its background", "[wall]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const std::vector<WallTile> tiles = grid_of(2, {.background = {0, 1, 0, 1}});
  wall->update(1, flat_frame(1, 0).frame());
  wall->forget_picture(1);
  for (const Rect& picture : wall->paint(tiles)) CHECK(picture.width == 0);
  const RgbImage shown = wall->finish().at(0);
  expect_all(part_of(shown, {0, 0, 48, 16}), {0, 255, 0});
  expect_all(part_of(shown, {48, 0, 48, 16}), cleared);
}

TEST_CASE("a frame that cannot be shown is refused, and the picture stays", "[wall]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const YuvImage good = flat_frame(0, 0, tile_size);
  const YuvImage bad = flat_frame(5, 5, tile_size);
  wall->update(0, good.frame());
  expect_error(refused, {"crop"}, [&] { wall->update(0, bad.frame().described({.crop = Rect{0, 0, 99, 9}})); });
  expect_error(ErrorCode::unsupported, {"ICtCp"},
               [&] { wall->update(0, bad.frame().described({.unsupported_matrix = "ICtCp"})); });
  wall->paint(grid_of(1));
  expect_shown(wall->finish().at(0), grid_cell(0), good.frame(), grid_cell(0));
}

TEST_CASE("cameras may change their size, and be removed, with frames in flight", "[wall]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const Display exact{.fit = Fit::stretch, .quality = Quality::exact};
  const auto frame_at = [](int frame) { return flat_frame(0, frame, {32 + 16 * frame, 20 + 8 * frame}); };
  for (int frame = 0; frame < 6; ++frame) {
    wall->update(0, frame_at(frame).frame());
    wall->paint(grid_of(1, exact));
    if (frame % 3 == 1) wall->remove(0);
  }
  int frame = 0;
  for (const RgbImage& shown : wall->finish())
    expect_shown(shown, grid_cell(0), frame_at(frame++).frame(), grid_cell(0), exact);
}

TEST_CASE("a viewport may lie partly or wholly outside the render area", "[wall]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const YuvImage image = smooth(Format::nv12, {32, 16});
  wall->update(0, image.frame());
  wall->paint({{0, {-8, -4, 32, 16}}, {0, {80, 40, 32, 32}}, {0, {200, 0, 32, 32}}});
  const RgbImage shown = wall->finish().at(0);
  expect_promise(image.frame(), part_of(shown, {0, 0, 24, 12}),
                 {.crop = Rect{8, 4, 24, 12}, .quality = Quality::display});
  expect_promise(image.frame(), part_of(shown, {80, 48, 16, 16}),
                 {.crop = Rect{0, 0, 16, 16}, .quality = Quality::display});
  expect_all(part_of(shown, {80, 40, 16, 8}), {0, 0, 0});
}

TEST_CASE("an import is drawn again with no update, and forget_imports() lets go of it", "[wall][dmabuf]") {
  FOR_EACH_GPU_BACKEND;
  const auto wall = make_wall(checked(backend));
  const check::Pattern pattern = noise({Format::nv12, {64, 32}, {{256}}});
  const std::vector<WallTile> tiles{{0, {0, 0, 64, 32}}, {0, {0, 32, 64, 32}}};
  wall->paint(tiles);
  wall->finish();
  const std::size_t fds_before = open_fds();
  {
    const check::DmabufCopy buffers = shared(pattern.frame());
    wall->update(0, buffers.frame());
    for (int repaint = 0; repaint < 2; ++repaint) wall->paint(tiles);
    for (const RgbImage& shown : wall->finish()) {
      for (const WallTile& tile : tiles) expect_shown(shown, tile.viewport, pattern.frame(), tile.viewport);
    }
  }
  CHECK((wall->counts().uploads == 0) == imports());
  wall->forget_imports(0);
  // A GL driver holds the textures of its last draw until the next.
  wall->update(1, pattern.frame());
  for (int frame = 0; frame < 3; ++frame) wall->paint({{1, {0, 0, 64, 32}}});
  wall->finish();
  CHECK(open_fds() == fds_before);
}
