#include "format/samples.hpp"
#include "support/test.hpp"
#include "support/zimg_peer.hpp"

using namespace yuvgpu;

namespace {

using Words = std::vector<std::uint16_t>;

/// Luma is 0 to 15, U is 100 + 10 * row + column, and V is 200 + the same.
void expect_example(Format format, const std::vector<test::Buffer>& buffers, const Words& u) {
  const std::vector<Bytes> views(buffers.begin(), buffers.end());
  const Frame frame(FrameLayout(format, {4, 4}, {.separate_buffers = buffers.size() > 1}), views);
  Words v = u;
  for (std::uint16_t& code : v) code += 100;
  CHECK(read_codes(frame, Channel::y).values == Words{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15});
  CHECK(read_codes(frame, Channel::u).values == u);
  CHECK(read_codes(frame, Channel::v).values == v);
}

/// In 8-bit codes, away from the edges, where zimg mirrors and we repeat.
double distance_from_zimg(Format format, const Options& options) {
  const check::Pattern noise = test::noise({format, {64, 48}});
  const Reference ours(noise.frame(), options);
  const test::Zimg theirs(noise.frame(), options, true);
  double largest = 0;
  for (int y = 8; y < 40; ++y) {
    for (int x = 8; x < 56; ++x) {
      const Rgba a = ours.at(x, y);
      Rgba b = theirs.at(x, y);
      if (options.matrix == Matrix::bt2020_cl) {
        for (double& v : b)
          v = v < 0.018053968510807 ? 4.5 * v : 1.09929682680944 * std::pow(v, 0.45) - 0.09929682680944;
      }
      // zimg cuts the curve off below zero, which changes green where red or blue is negative.
      if (options.matrix == Matrix::bt2020_cl &&
          (b[0] <= 0 || b[2] <= 0 || read_codes(noise.frame(), Channel::y).at(x, y) < 16))
        continue;
      for (std::size_t c = 0; c < 3; ++c)
        largest = std::max(largest, 255 * std::abs(a[c] - std::clamp(b[c], 0.0, 1.0)));
    }
  }
  return largest;
}

}  // namespace

TEST_CASE("the kernel's 4x4 examples, byte by byte", "[core]") {
  const test::Buffer y{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
  const Words u420{100, 101, 110, 111};
  const Words u422{100, 101, 110, 111, 120, 121, 130, 131};
  expect_example(Format::yuv420m, {y, {100, 101, 110, 111}, {200, 201, 210, 211}}, u420);
  expect_example(Format::yvu420m, {y, {200, 201, 210, 211}, {100, 101, 110, 111}}, u420);
  expect_example(Format::yuv422m,
                 {y, {100, 101, 110, 111, 120, 121, 130, 131}, {200, 201, 210, 211, 220, 221, 230, 231}}, u422);
  expect_example(Format::yvu422m,
                 {y, {200, 201, 210, 211, 220, 221, 230, 231}, {100, 101, 110, 111, 120, 121, 130, 131}}, u422);
  expect_example(Format::yuv410, {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 100, 200}}, {100});
  expect_example(Format::yvu410, {{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 200, 100}}, {100});
  expect_example(Format::m420,
                 {{0, 1, 2, 3, 4, 5, 6, 7, 100, 200, 101, 201, 8, 9, 10, 11, 12, 13, 14, 15, 110, 210, 111, 211}},
                 u420);
}

TEST_CASE("the reference agrees with zimg", "[core]") {
  for (const Format format : {Format::yuv420, Format::yuv422p, Format::yuv410, Format::yuv420p10}) {
    for (const Siting siting : all<Siting>()) {
      for (const Filter filter : {Filter::bilinear, Filter::bicubic}) {
        for (const Matrix matrix : {Matrix::bt601, Matrix::bt709, Matrix::bt2020, Matrix::smpte240m}) {
          for (const Range range : all<Range>()) {
            INFO(info(format).name << ' ' << name(siting) << ' ' << name(filter) << ' ' << name(matrix) << ' '
                                   << name(range));
            CHECK(distance_from_zimg(format, {matrix, range, siting, filter}) < 0.001);
          }
        }
      }
    }
  }
  CHECK(distance_from_zimg(Format::yuv444m, {Matrix::bt2020_cl}) < 0.01);
  for (const Range range : all<Range>()) CHECK(distance_from_zimg(Format::yuv420m, {Matrix::ycgco, range}) < 0.01);
}

TEST_CASE("in a field, centred chroma lies at MPEG-2's quarter and three quarters", "[core]") {
  // V is 128 in the first chroma row of each field and 192 in the second, so red is 128 + 102.1 * weight.
  const test::Buffer bytes = test::runs({{16, 126}, {4, 128}, {2, 128}, {2, 192}});
  const Reference result(Frame::tight(Format::yuv420, {2, 8}, bytes), {.field = Field::woven});
  const std::array weights{0.0, 0.0, 0.375, 0.125, 0.875, 0.625, 1.0, 1.0};
  for (std::size_t y = 0; y < weights.size(); ++y) {
    CHECK(std::abs(result.at(0, static_cast<int>(y))[0] - (110.0 / 219 + 1.402 * 64 / 224 * weights[y])) < 1e-9);
  }
}

TEST_CASE("crop, rotation, flip and scale, worked by hand", "[core]") {
  const test::Buffer bytes{0, 40, 80, 120, 160, 200};
  const auto all_reds = [&](Options options) {
    options.range = Range::full;
    const RgbImage image = Reference(Frame::tight(Format::grey, {3, 2}, bytes), options).image();
    std::vector<int> values;
    for (std::size_t i = 0; i < image.bytes().size(); i += 4) values.push_back(image.bytes()[i]);
    return values;
  };
  CHECK(all_reds({.rotation = Rotation::cw90}) == std::vector{120, 0, 160, 40, 200, 80});
  CHECK(all_reds({.rotation = Rotation::cw180}) == std::vector{200, 160, 120, 80, 40, 0});
  CHECK(all_reds({.rotation = Rotation::cw270}) == std::vector{80, 200, 40, 160, 0, 120});
  CHECK(all_reds({.flip = Flip::vertical}) == std::vector{120, 160, 200, 0, 40, 80});
  CHECK(all_reds({.crop = Rect{1, 0, 2, 2}, .rotation = Rotation::cw90, .flip = Flip::horizontal}) ==
        std::vector{40, 160, 80, 200});
  CHECK(all_reds({.crop = Rect{1, 0, 2, 1}, .scale = Size{4, 1}}) == std::vector{40, 50, 70, 80});
  CHECK(all_reds({.crop = Rect{0, 0, 3, 1}, .scale = Size{2, 1}}) == std::vector{15, 65});  // Weights 5 and 3 of 8.
}
