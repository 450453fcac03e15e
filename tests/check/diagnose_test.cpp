#include <cmath>
#include <yuvgpu/check/diagnose.hpp>

#include "support/test.hpp"

#include <utility>
#include "support/zimg_peer.hpp"

using namespace yuvgpu;
using namespace yuvgpu::check;

namespace {

const FrameLayout card_layout(Format::yuv420, {32, 24});

void expect_explained(const Frame& frame, const RgbView& rgb, std::string_view words) {
  const Diagnosis result = diagnose(frame, rgb);
  INFO(result.explanation);
  CHECK(result.verdict == Verdict::explained);
  CHECK(result.explanation.starts_with("It looks as if " + std::string(words)));
  CHECK(result.best_comparison.worst.error < 0.51);
}

template <class PixelAt>
RgbImage drawn(PixelAt pixel_at) {
  RgbImage image(RgbFormat::rgba8, card_layout.size());
  for (int i = 0; i < 32 * 24; ++i) image.set(i % 32, i / 32, pixel_at(i % 32, i / 32));
  return image;
}

/// Gives the diagnosis, whose explanation must hold these words.
Diagnosis expect_located(const Frame& frame, const RgbView& rgb, const std::string& words,
                         const Circumstances& circumstances = {}) {
  Diagnosis result = diagnose(frame, rgb, {}, 1, circumstances);
  CHECK_THAT(result.explanation, ContainsSubstring(words));
  CHECK(result.verdict == Verdict::explained);
  return result;
}

}  // namespace

TEST_CASE("each common mistake is explained in words", "[check]") {
  const Pattern noise = test::noise(card_layout);
  const Frame frame = noise.frame();
  const Reference right(frame);
  expect_explained(frame, Reference(frame, {Matrix::bt709}).image(), "the matrix is bt709, not bt601.");
  expect_explained(frame, Reference(frame, {.range = Range::full, .siting = Siting::left}).image(),
                   "the range is full, not limited; chroma siting is left, not center.");
  expect_explained(frame, Reference(frame, {.filter = Filter::nearest}).image(),
                   "the chroma filter is nearest-neighbour, not bilinear.");
  expect_explained(frame, Reference(frame, {.flip = Flip::vertical}).image(), "the picture is upside down.");
  const RgbImage bgra = Reference(frame, {}, RgbFormat::bgra8).image();
  expect_explained(frame, RgbView(RgbFormat::rgba8, card_layout.size(), bgra.bytes()), "red and blue are swapped.");
  const RgbImage swapped = Reference(Frame::tight(Format::yvu420, card_layout.size(), frame.buffer(0))).image();
  expect_explained(frame, swapped, "U and V are swapped.");
  CHECK(diagnose(frame, swapped).best_format == Format::yvu420);
  const auto encoded = [&](int x, int y) {
    Rgba pixel = right.at(x, y);
    for (double& v : pixel) v = v <= 0.0031308 ? 12.92 * v : 1.055 * std::pow(v, 1 / 2.4) - 0.055;
    return pixel;
  };
  expect_explained(frame, drawn(encoded), "gamma was applied twice");
}

TEST_CASE("a diagnosis names exactly the faults that were made", "[check]") {
  const Pattern card({Format::yuv420, {96, 96}}, {.kind = PatternKind::card});
  const Frame frame = card.frame();
  using Causes = std::vector<std::string>;
  const auto causes_of = [&](const Options& theirs, const Options& asked = {}) {
    return diagnose(frame, Reference(frame, theirs).image(), asked).causes;
  };
  CHECK(causes_of({}).empty());
  CHECK(causes_of({.matrix = Matrix::bt709, .flip = Flip::horizontal}) ==
        Causes{"matrix=bt709", "orientation=mirrored"});
  CHECK(causes_of({.rotation = Rotation::cw270}) == Causes{"orientation=turned-270"});
  CHECK(causes_of({}, {.rotation = Rotation::cw90}) == Causes{"orientation=not-turned"});
  CHECK(causes_of({}, {.field = Field::woven}) == Causes{"field=none"});
  CHECK(causes_of({.contrast = 219.0 / 255}) == Causes{"coefficients"});
  CHECK(causes_of({.saturation = 1.1}) == Causes{"coefficients"});
  CHECK(causes_of({.brightness = -1, .saturation = 0}) == Causes{"blank"});
  CHECK(causes_of({}, {.transfer = Transfer::pq, .to_transfer = Transfer::srgb}) == Causes{"no-colour-conversion"});

  constexpr Size small{41, 37};
  CHECK(causes_of({.scale = small, .antialias = false}, {.scale = small}) == Causes{"scaler=bilinear-no-antialias"});
  CHECK(causes_of({.range = Range::full, .scale = small, .scaler = Scaler::lanczos}, {.scale = small}) ==
        Causes{"range=full", "scaler=lanczos"});
}

TEST_CASE("it says when nothing explains a picture, or when that is too flat", "[check]") {
  const Pattern noise = test::noise(card_layout);
  const Diagnosis unrelated = diagnose(noise.frame(), Reference(test::noise(card_layout, 1).frame()).image());
  CHECK(unrelated.verdict == Verdict::unexplained);
  CHECK(unrelated.explanation.starts_with("No other matrix"));

  const test::Buffer flat = test::runs({{768, 126}, {384, 128}});
  const Diagnosis of_grey = diagnose(Frame(card_layout, flat), Reference(Frame(card_layout, flat)).image());
  CHECK(of_grey.verdict == Verdict::agrees);
  CHECK(of_grey.undecided == std::vector<std::string>{"matrix", "siting", "filter", "order of U and V"});
  CHECK(of_grey.explanation.find("too flat") != std::string::npos);
}

TEST_CASE("a comparison finds the one bad sample", "[check]") {
  const Pattern noise = test::noise(card_layout);
  const Reference right(noise.frame());
  RgbImage rgb = right.image();
  CHECK(!compare(noise.frame(), rgb).broken_promise);
  rgb.bytes()[4 * (5 * 32 + 7) + 1] ^= 0x80U;
  const Comparison result = compare(noise.frame(), rgb);
  CHECK(result.worst.pixel == Point{7, 5});
  CHECK(result.worst.channel == 1);
  CHECK(std::abs(result.worst.error - 128) <= 0.5);
  CHECK(test::pixel(heat_map(noise.frame(), rgb), 7, 5) == test::Rgb8{255, 255, 255});
  CHECK(test::pixel(heat_map(noise.frame(), rgb), 8, 5)[0] == 0);
  CHECK(diagnose(noise.frame(), rgb).verdict == Verdict::unexplained);

  RgbImage not_a_number = Reference(noise.frame(), {}, RgbFormat::rgba16f).image();
  not_a_number.bytes()[1] = 0x7e;
  CHECK(std::isinf(compare(noise.frame(), not_a_number).worst.error));
}

TEST_CASE("zimg's output passes", "[check]") {
  const Pattern noise = test::noise(card_layout);
  CHECK(diagnose(noise.frame(), test::Zimg(noise.frame(), {}, false).image()).verdict == Verdict::agrees);
}

TEST_CASE("a misplaced picture, or misplaced chroma, is measured", "[check]") {
  const Pattern noise = test::noise(card_layout);
  const Frame frame = noise.frame();
  const Reference right(frame);
  const auto shifted = [&](int dx, int dy) {
    return drawn([&](int x, int y) { return right.at(std::clamp(x - dx, 0, 31), std::clamp(y - dy, 0, 23)); });
  };
  CHECK(expect_located(frame, shifted(1, 0), "shifted 1 pixel right").best.shift == Point{1, 0});
  CHECK(expect_located(frame, shifted(-2, 1), "2 pixels left and 1 pixel down").best.shift == Point{-2, 1});

  // No siting puts chroma on the right. A mirrored frame that is sited on the left has it there.
  test::Buffer mirrored(frame.buffer(0).begin(), frame.buffer(0).end());
  for (auto row = mirrored.begin(); row != mirrored.end();) {
    const auto end = row + (row - mirrored.begin() < std::ptrdiff_t{32} * 24 ? 32 : 16);
    std::reverse(std::exchange(row, end), end);
  }
  const RgbImage on_the_right =
      Reference({card_layout, mirrored}, {.siting = Siting::left, .flip = Flip::horizontal}).image();
  expect_located(frame, on_the_right, "chroma is offset 0.5 pixels right from center");
}

TEST_CASE("a local fault is counted, boxed and named", "[check]") {
  const Pattern noise = test::noise(card_layout);
  const Frame frame = noise.frame();
  const Reference right(frame);
  const auto blackened = [&](Rect box) {
    return drawn([&](int x, int y) {
      const bool inside = x >= box.x && x < box.x + box.width && y >= box.y && y < box.y + box.height;
      return inside ? Rgba{0, 0, 0, 1} : right.at(x, y);
    });
  };
  const Comparison column =
      expect_located(frame, blackened({31, 0, 1, 24}), "the right edge, the last column").comparison;
  std::size_t not_black = 0;
  for (int y = 0; y < 24; ++y) not_black += test::pixel(right.image(), 31, y) != test::Rgb8{} ? 1U : 0U;
  CHECK(column.bad_pixels == not_black);
  CHECK(column.bad_box == Rect{31, 0, 1, 24});
  expect_located(frame, blackened({0, 22, 32, 2}), "the bottom edge, the last 2 rows");
  for (const Rect tile : {Rect{8, 8, 8, 8}, Rect{24, 16, 8, 8}}) {
    const Diagnosis block =
        expect_located(frame, blackened(tile), fmt::format("one block of 8x8 at {},{}", tile.x, tile.y));
    CHECK(block.comparison.bad_box == tile);
    CHECK_THAT(block.explanation, !ContainsSubstring("edge"));
  }
  CHECK_THAT(diagnose(frame, blackened({15, 4, 1, 16})).explanation, !ContainsSubstring("edge"));
}

TEST_CASE("padding that leaks in, and a wrong stride, are named", "[check]") {
  const Pattern noise = test::noise({Format::yuv420, {32, 24}, {{40}}});
  const Frame frame = noise.frame();
  const Frame with_padding({Format::yuv420, {40, 24}}, frame.buffer(0));
  expect_located(frame, Reference(with_padding, {.crop = Rect{0, 0, 32, 24}}).image(), "leaks in");

  const Pattern luma = test::noise({Format::grey, {64, 24}, {{68}}});
  const Frame misread({Format::grey, {64, 24}}, luma.frame().buffer(0));
  expect_located(luma.frame(), Reference(misread).image(),
                 "4 pixels further right than the one above, so a stride is wrong");
}

TEST_CASE("a picture of NaN is not blamed on a stride", "[check]") {
  const Pattern noise = test::noise(card_layout);
  const std::vector<std::uint8_t> not_numbers(std::size_t{32} * 24 * 8, 0xff);
  const Diagnosis result = diagnose(noise.frame(), RgbView(RgbFormat::rgba16f, card_layout.size(), not_numbers));
  INFO(result.explanation);
  CHECK(result.verdict != Verdict::agrees);
  CHECK(result.explanation.find("stride") == std::string::npos);
}

TEST_CASE("stale frames and mixed fields are named", "[check]") {
  const Pattern now = test::noise(card_layout, 1);
  const Pattern before = test::noise(card_layout);
  const Reference right(now.frame());
  const Reference stale(before.frame());
  const RgbImage torn = drawn([&](int x, int y) { return (y < 10 ? right : stale).at(x, y); });
  expect_located(now.frame(), stale.image(), "the frame before", {.previous = before.frame()});
  expect_located(now.frame(), torn, "the frame before", {.previous = before.frame()});
  expect_located(before.frame(), right.image(), "the frame after", {.next = now.frame()});
  expect_located(now.frame(), drawn([&](int x, int y) { return right.at(x, y ^ 1); }), "fields are mixed");
  expect_located(now.frame(), drawn([&](int x, int y) { return right.at(x, y & ~1); }), "Only odd rows");
  expect_located(now.frame(), Reference(now.frame(), {.field = Field::woven}).image(), "read as woven");
}
