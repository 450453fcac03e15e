// Stream::texture().
#include "support/drawn.hpp"
#include "support/vulkan_wall.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// What a shader gets from a texel of either kind of texture.
Rgba sampled_at(const RgbImage& texture, int x, int y) {
  Rgba texel = texture.at(x, y);
  if (texture.format() == RgbFormat::rgba16f) return texel;
  for (std::size_t channel = 0; channel < 3; ++channel) texel[channel] = light_of_srgb(texel[channel]);
  return texel;
}

/// How far a texture is from this light, in the codes that it has or would have as sRGB.
double distance_in_codes(const RgbImage& texture, const std::function<Rgba(int, int)>& light_at) {
  double largest = 0;
  for (int y = 0; y < texture.size().height; ++y) {
    for (int x = 0; x < texture.size().width; ++x) {
      const Rgba sampled = sampled_at(texture, x, y);
      const Rgba light = light_at(x, y);
      largest = std::max(largest, std::abs(sampled[3] - light[3]));
      for (std::size_t channel = 0; channel < 3; ++channel)
        largest = std::max(largest, std::abs(srgb_of_light(sampled[channel]) - srgb_of_light(light[channel])));
    }
  }
  return 255 * largest;
}

Rgba premultiplied_light(Rgba colour) {
  for (std::size_t channel = 0; channel < 3; ++channel) colour[channel] = light_of_srgb(colour[channel]) * colour[3];
  return colour;
}

}  // namespace

TEST_CASE("both kinds of texture hold the upright picture, premultiplied in linear light", "[scene][old]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const Display display{.quality = Quality::exact, .blend = Blend::over, .opacity = 0.9};
  for (const Matrix matrix : {Matrix::bt709, Matrix::bt2020}) {
    const check::Pattern pattern = noise({Format::ayuv32, odd_size});
    const Frame frame = pattern.frame().described({.matrix = matrix, .orientation = Orientation{Rotation::cw90}});
    const Reference reference(frame, draw_options(frame, {21, 37}, display));
    for (const bool half_floats : {false, true}) {
      INFO(name(matrix) << (half_floats ? " in half floats" : " in sRGB"));
      const std::vector<RgbImage> levels = screen->texture(&frame, display, {.half_floats = half_floats});
      REQUIRE(levels.size() == 1);
      REQUIRE(levels[0].size() == Size{21, 37});
      // An sRGB texture is rounded before it is premultiplied, and by the device after that.
      CHECK(distance_in_codes(levels[0], [&](int x, int y) { return premultiplied_light(reference.at(x, y)); }) <=
            (half_floats ? 0.3 : 1.5));
    }
  }
}

TEST_CASE("HDR is tone-mapped into an sRGB texture, and keeps its highlights in half floats", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  // PQ's code for 1000 nits.
  const YuvImage bright =
      painted({Format::p010, {8, 4}}, [](int channel, int, int) { return channel == 0 ? 723 : 512; });
  const Frame frame = bright.frame().described({.matrix = Matrix::bt2020, .transfer = Transfer::pq});
  const Display display{.background = {0.5, 0.5, 0.5, 1}};
  const RgbImage light = screen->texture(&frame, display, {.size = Size{8, 8}, .half_floats = true})[0];
  CHECK(std::abs(light.at(4, 4)[1] - 1000 / 203.0) < 0.05);
  CHECK(std::abs(light.at(4, 0)[1] - light_of_srgb(0.5)) < 0.001);
  expect_promise(frame, screen->texture(&frame)[0], draw_options(frame, {8, 4}));
}

TEST_CASE("mipmaps average light, and follow each new picture", "[scene][old]") {
  FOR_EACH_GPU_BACKEND;
  const bool half_floats = GENERATE(false, true);
  const auto screen = make_screen(checked(backend));
  for (const int white_columns : {1, 3}) {
    const YuvImage stripes = painted({Format::nv12, {16, 4}}, [&](int channel, int x, int) {
      if (channel != 0) return 128;
      return x % 4 < white_columns ? 235 : 16;
    });
    const Frame frame = stripes.frame();
    const std::vector<RgbImage> levels = screen->texture(&frame, {}, {.half_floats = half_floats, .mipmaps = true});
    REQUIRE(levels.size() == 5);
    const double mean = white_columns / 4.0;
    for (const RgbImage& level : std::span(levels).subspan(2))
      CHECK(distance_in_codes(level, [&](int, int) { return Rgba{mean, mean, mean, 1}; }) <= 1.5);
  }
}

TEST_CASE("a texture with no picture holds the background, and one of a region has its size", "[scene]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  const Display display{.background = {1, 0, 0, 0.5}, .region = Region{-4, 0, 10, 6}};
  const RgbImage empty = screen->texture(nullptr, display)[0];
  REQUIRE(empty.size() == Size{1, 1});
  CHECK(distance_in_codes(empty, [](int, int) { return Rgba{0.5, 0, 0, 0.5}; }) <= 1);

  const check::Pattern pattern = noise({Format::nv12, odd_size});
  const Frame frame = pattern.frame();
  const RgbImage part = screen->texture(&frame, display)[0];
  REQUIRE(part.size() == Size{10, 6});
  CHECK((part.at(3, 2) == Rgba{} && part.at(4, 2)[3] == 1));
  expect_error(refused, {"texture", "0x4"}, [&] { screen->texture(nullptr, {}, {.size = Size{0, 4}}); });
}

TEST_CASE("on Vulkan each texture of a frame is another, and stays the same from frame to frame", "[scene]") {
  VulkanWall wall(checked(Backend::vulkan));
  const check::Pattern pattern = noise({Format::nv12, odd_size});
  std::vector<std::pair<VkImageView, VkImageView>> views;
  int creations = 0;
  for (int number = 0; number < 8; ++number) {
    wall.update(0, pattern.frame());
    const auto texture_of = [&](const Region& region) {
      const Display display{.region = region, .scaler = Scaler::bicubic, .opacity = 1 - 0.1 * number};
      return wall.stream(0).texture(wall.commands(), display, {.size = Size{32, 32}, .mipmaps = true}).view;
    };
    VkImageView first = texture_of({0.3 * number, 0, 9, 9.0 + number});
    views.emplace_back(first, texture_of({-1.0 * number, 2, 10.0 + 9 * number, 20}));
    wall.paint({});
    if (number == VulkanWall::frames_in_flight) creations = wall.driver.creations;
  }
  CHECK(views[0].first != views[0].second);
  CHECK(views == std::vector(8, views[0]));
  CHECK(wall.driver.creations == creations);

  // The validation layer tells if an image goes while it is in flight.
  std::ignore = wall.stream(0).texture(wall.commands());
  wall.paint({});
  wall.remove(0);
  wall.finish();
}
