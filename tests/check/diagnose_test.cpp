#include <cmath>
#include <yuvgpu/check/diagnose.hpp>

#include "support/test.hpp"
#include "support/zimg_peer.hpp"

using namespace yuvgpu;
using namespace yuvgpu::check;

namespace {

const FrameLayout layout(Format::yuv420, {32, 24});

void expect_explained(const Frame& frame, const RgbView& rgb, std::string_view words) {
  const Diagnosis result = diagnose(frame, rgb);
  INFO(result.explanation);
  CHECK(result.verdict == Verdict::explained);
  CHECK(result.explanation.starts_with("It looks as if " + std::string(words)));
  CHECK(result.best_comparison.worst.error < 0.51);
}

template <class PixelAt>
RgbImage drawn(PixelAt pixel_at) {
  RgbImage image(RgbFormat::rgba8, layout.size());
  for (int i = 0; i < 32 * 24; ++i) image.set(i % 32, i / 32, pixel_at(i % 32, i / 32));
  return image;
}

}  // namespace

TEST_CASE("each common mistake is explained in words", "[check]") {
  const Pattern noise = test::noise(layout);
  const Frame frame = noise.frame();
  const Reference right(frame);
  expect_explained(frame, Reference(frame, {Matrix::bt709}).image(), "the matrix is bt709, not bt601.");
  expect_explained(frame, Reference(frame, {.range = Range::full, .siting = Siting::left}).image(),
                   "the range is full, not limited; chroma siting is left, not center.");
  expect_explained(frame, Reference(frame, {.filter = Filter::nearest}).image(),
                   "the chroma filter is nearest-neighbour, not bilinear.");
  expect_explained(frame, Reference(frame, {.flip = Flip::vertical}).image(), "the picture is upside down.");
  const RgbImage bgra = Reference(frame, {}, RgbFormat::bgra8).image();
  expect_explained(frame, RgbView(RgbFormat::rgba8, layout.size(), bgra.bytes()), "red and blue are swapped.");
  const RgbImage swapped = Reference(Frame::tight(Format::yvu420, layout.size(), frame.buffer(0))).image();
  expect_explained(frame, swapped, "U and V are swapped.");
  CHECK(diagnose(frame, swapped).best_format == Format::yvu420);
  const auto encoded = [&](int x, int y) {
    Rgba pixel = right.at(x, y);
    for (double& v : pixel) v = v <= 0.0031308 ? 12.92 * v : 1.055 * std::pow(v, 1 / 2.4) - 0.055;
    return pixel;
  };
  expect_explained(frame, drawn(encoded), "gamma was applied twice");
}

TEST_CASE("it says when nothing explains a picture, or when that is too flat", "[check]") {
  const Pattern noise = test::noise(layout);
  const Diagnosis unrelated = diagnose(noise.frame(), Reference(test::noise(layout, 1).frame()).image());
  CHECK(unrelated.verdict == Verdict::unexplained);
  CHECK(unrelated.explanation.starts_with("Nothing explains"));

  const test::Buffer flat = test::runs({{768, 126}, {384, 128}});
  const Diagnosis grey = diagnose(Frame(layout, flat), Reference(Frame(layout, flat)).image());
  CHECK(grey.verdict == Verdict::agrees);
  CHECK(grey.undecided == std::vector<std::string>{"matrix", "siting", "filter", "order of U and V"});
  CHECK(grey.explanation.find("too flat") != std::string::npos);
}

TEST_CASE("a comparison finds the one bad sample", "[check]") {
  const Pattern noise = test::noise(layout);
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
  const Pattern noise = test::noise(layout);
  CHECK(diagnose(noise.frame(), test::Zimg(noise.frame(), {}, false).image()).verdict == Verdict::agrees);
}
