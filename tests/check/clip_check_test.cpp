// The fast path of `check`, its gates, and finding a video in a screenshot.
#include "check/clip_check.hpp"

#include "api/fast_converter.hpp"
#include "check/prediction.hpp"
#include "check/random.hpp"
#include "support/choices.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::check;

namespace {

void add_to_bytes(RgbImage& image, const Rect& part, int amount) {
  const std::size_t bytes = bytes_per_pixel(image.format());
  for (int y = part.y; y < part.y + part.height; ++y) {
    for (std::uint8_t& byte :
         image.bytes().subspan(index_in(image.size(), part.x, y) * bytes, to_size(part.width) * bytes))
      byte = static_cast<std::uint8_t>(byte < 128 ? byte + amount : byte - amount);
  }
}

Hypothesis any_hypothesis(Random& random, Size size) {
  using test::any;
  using test::one_in;
  Options options{any<Matrix>(random), any<Range>(random), any<Siting>(random), any<Filter>(random),
                  any<Field>(random)};
  if (one_in(random, 3)) options.crop = Rect{3, 2, size.width - 5, size.height - 3};
  if (one_in(random, 3)) options.rotation = any<Rotation>(random);
  if (one_in(random, 3)) options.flip = any<Flip>(random);
  if (one_in(random, 3)) options.scale = Size{31, 31};
  if (one_in(random, 5)) options.to_transfer = Transfer::srgb;
  Hypothesis hypothesis{resolve(options, size), one_in(random, 4), one_in(random, 4), one_in(random, 4)};
  if (one_in(random, 5)) hypothesis.gamma = Gamma::encoded_twice;
  if (one_in(random, 5)) hypothesis.levels = Levels::stretched;
  if (one_in(random, 4)) hypothesis.shift = {random.below(7) - 3, random.below(7) - 3};
  hypothesis.mirrored = one_in(random, 4);
  hypothesis.transposed = options.scale && one_in(random, 2);
  hypothesis.clamps_luma = one_in(random, 4);
  return hypothesis;
}

RgbImage predicted(const Frame& frame, const Hypothesis& hypothesis, RgbFormat format) {
  const Prediction prediction(frame, hypothesis, format);
  RgbImage image(format, output_size(hypothesis.options, frame.layout().size()));
  for (int y = 0; y < image.size().height; ++y) {
    for (int x = 0; x < image.size().width; ++x) image.set(x, y, prediction.at({x, y}).value_or(Rgba{}));
  }
  return image;
}

ClipResult checked_clip(const Gate& gate, const Frame& frame, const RgbView& picture,
                        FastConverter fast = open_fast_converter()) {
  ClipCheck clip(gate, Direction::to_rgb, std::move(fast));
  clip.add(0, frame, {}, picture);
  return clip.finish();
}

}  // namespace

TEST_CASE("the fast path counts the same bad samples as the reference", "[check]") {
  constexpr std::array yuv_formats{Format::yuv420, Format::nv21,     Format::m420, Format::yuyv,
                                   Format::p010,   Format::yuva420p, Format::grey};
  constexpr std::array rgb_formats{RgbFormat::rgba8, RgbFormat::bgra8, RgbFormat::rgb8, RgbFormat::bgr8,
                                   RgbFormat::rgba16};
  constexpr Size size{70, 76};
  Random random(5);
  FastPath fast(open_fast_converter());
  for (std::size_t trial = 0; trial < 70; ++trial) {
    CAPTURE(trial);
    const Pattern noise = test::noise({yuv_formats[trial % yuv_formats.size()], size});
    const Hypothesis hypothesis = any_hypothesis(random, size);
    RgbImage theirs = predicted(noise.frame(), hypothesis, rgb_formats[trial % rgb_formats.size()]);
    add_to_bytes(theirs, {4, 5, 20, 9}, 1);
    add_to_bytes(theirs, {9, 20, 3, 2}, 40);
    const double tolerance = std::array{1.0, 0.7, 1.3}[trial % 3];

    const Measurement slow = measure(noise.frame(), theirs, hypothesis, tolerance);
    const Measurement quick = fast.measure(noise.frame(), theirs, hypothesis, tolerance);
    REQUIRE(fast.can_convert(hypothesis, theirs.format()));
    CHECK(quick.bad_samples == slow.bad_samples);
    CHECK(quick.comparison.bad_pixels == slow.comparison.bad_pixels);
    CHECK(quick.comparison.bad_box == slow.comparison.bad_box);
    CHECK(std::abs(quick.comparison.worst.error - slow.comparison.worst.error) < 0.05);
    CHECK(std::abs(psnr(quick.comparison.mean_squared_error) - psnr(slow.comparison.mean_squared_error)) < 0.01);
  }
}

TEST_CASE("a fault in the fast converter passes no wrong picture, and fails no right one", "[check]") {
  const Pattern card({Format::nv12, {96, 64}}, {.kind = PatternKind::card});
  const FastConverter with_wrong_matrix = [simd = open_fast_converter()](
                                              const Frame& frame, const MutableRgbView& result, Options options) {
    options.matrix = Matrix::bt709;
    simd(frame, result, options);
  };
  const RgbImage with_same_fault = Reference(card.frame(), {Matrix::bt709}).image();
  const ClipResult wrong = checked_clip({}, card.frame(), with_same_fault, with_wrong_matrix);
  CHECK((wrong.failed_frames == 1 && wrong.fast_path_disagreed));
  CHECK(wrong.diagnosis.causes == std::vector<std::string>{"matrix=bt709"});
  CHECK(wrong.max_error == compare(card.frame(), with_same_fault).worst.error);

  const RgbImage right = Reference(card.frame()).image();
  CHECK(checked_clip({}, card.frame(), right, with_wrong_matrix).failed_frames == 0);
  CHECK(!checked_clip({}, card.frame(), right).fast_path_disagreed);
}

TEST_CASE("each gate passes what it says, and no more", "[check]") {
  const Pattern card({Format::yuv420, {100, 60}}, {.kind = PatternKind::card});
  const Frame frame = card.frame();
  const auto passes = [&](const Gate& gate, const RgbView& picture) {
    return checked_clip(gate, frame, picture).failed_frames == 0;
  };

  // One sample in a hundred is 20 codes off, which makes a mean square of 4.08 and so 42.0 dB.
  RgbImage spotted = Reference(frame, {}, RgbFormat::rgb8).image();
  add_to_bytes(spotted, {30, 40, 20, 3}, 20);
  CHECK(!passes({}, spotted));
  CHECK((passes({.min_psnr = 41.8}, spotted) && !passes({.min_psnr = 42.2}, spotted)));
  CHECK((passes({.percentile = 99}, spotted) && !passes({.percentile = 99.01}, spotted)));
  CHECK(!passes({.min_psnr = 42.2, .percentile = 99}, spotted));
  CHECK(!passes({.min_psnr = 41.8, .percentile = 99.01}, spotted));

  const RgbImage other_chroma = Reference(frame, {.siting = Siting::top_left, .filter = Filter::bicubic}).image();
  CHECK((!passes({.allowed = {.filter = true}}, other_chroma) && !passes({.allowed = {.siting = true}}, other_chroma)));
  const ClipResult allowed = checked_clip({.allowed = {true, true}}, frame, other_chroma);
  CHECK((allowed.failed_frames == 0 && allowed.worst.variant == "siting=top-left, filter=bicubic"));

  const RgbImage smaller = Reference(frame, {.scale = Size{43, 29}, .scaler = Scaler::lanczos}).image();
  CHECK(checked_clip({.allowed = {.scaler = true}}, frame, smaller).worst.variant == "scaler=lanczos, scale=43x29");
  const RgbImage with_wrong_matrix = Reference(frame, {.matrix = Matrix::bt709, .filter = Filter::nearest}).image();
  CHECK(checked_clip({.allowed = {true, true, true}}, frame, with_wrong_matrix).diagnosis.causes ==
        std::vector<std::string>{"matrix=bt709"});
}

TEST_CASE("a video is found in a larger picture, to the pixel", "[check]") {
  const Pattern card({Format::yuv420, {96, 64}}, {.kind = PatternKind::card});
  const Pattern desktop({Format::yuv420, {400, 300}}, {.kind = PatternKind::siting});
  const RgbImage background = Reference(desktop.frame()).image();
  for (const Rect place :
       {Rect{37, 51, 96, 64}, Rect{0, 0, 301, 201}, Rect{337, 258, 63, 42}, Rect{90, 31, 200, 124}}) {
    CAPTURE(place.x);
    RgbImage screenshot = background;
    const Reference shown(card.frame(), {.scale = Size{place.width, place.height}});
    for (int y = 0; y < place.height; ++y) {
      for (int x = 0; x < place.width; ++x) screenshot.set(place.x + x, place.y + y, shown.at(x, y));
    }
    const ClipResult result = checked_clip({.locates = true}, card.frame(), screenshot);
    CHECK((result.place == place && result.failed_frames == 0));
  }
  CHECK_THROWS_AS(checked_clip({.locates = true}, card.frame(), background), VideoNotFound);
}
