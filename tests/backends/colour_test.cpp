// The colour stage on every backend, against the reference.
#include <yuvgpu/check/diagnose.hpp>

#include "check/cases.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Options hdr10{.matrix = Matrix::bt2020, .transfer = Transfer::pq, .to_transfer = Transfer::srgb};

void expect_converted(Headless& gpu, const Frame& frame, const Options& options, RgbFormat to = RgbFormat::rgba8) {
  INFO(check::describe(check::Trial{frame.layout(), options, to}));
  expect_promise(frame, gpu.convert(frame, options, to), options);
}

}  // namespace

TEST_CASE("each curve converts to each other one, at each depth", "[colour]") {
  FOR_BACKENDS(Backend::vulkan, Backend::gles, Backend::simd);
  const Way way = backend == Backend::simd ? Way::own_settings : Way::gpu_settings;
  const check::Pattern frame = noise({Format::p010, {96, 64}});
  for (const Transfer from : all<Transfer>()) {
    for (const Transfer to : {Transfer::bt709, Transfer::srgb, Transfer::pq, Transfer::linear}) {
      const Options options{.matrix = Matrix::bt2020, .transfer = from, .to_transfer = to};
      for (const RgbFormat format : {RgbFormat::rgba8, RgbFormat::rgba16, RgbFormat::rgba16f})
        expect_converted(shared_way(backend, way), frame.frame(), options, format);
    }
  }
}

TEST_CASE("any primaries, peak and tone mapping keep the error bound", "[colour]") {
  FOR_EACH_WAY;
  const check::Pattern frame = noise({Format::p010, {96, 64}});
  Options options = hdr10;
  options.matrix = Matrix::chroma_derived;
  for (const Primaries primaries : all<Primaries>()) {
    for (const double peak : {203.0, 204.0, 400.0, 1000.0, 4000.0, 10000.0}) {
      options.primaries = primaries;
      options.peak = peak;
      expect_converted(shared_way(backend, way), frame.frame(), options);
    }
  }
  options.tone_map = ToneMap::clip;
  options.to_primaries = Primaries::display_p3;
  expect_converted(shared_way(backend, way), frame.frame(), options);
}

TEST_CASE("the colour stage follows scaling and turning, and reads any family of formats", "[colour][old]") {
  FOR_EACH_WAY;
  Headless& gpu = shared_way(backend, way);
  for (const Format format :
       {Format::yuv420m, Format::m420, Format::yvu410, Format::yuyv, Format::ayuv32, Format::grey, Format::nv15})
    expect_converted(gpu, noise(check::awkward_layout(format, odd_size)).frame(), hdr10);
  const check::Pattern frame = noise({Format::p010, {64, 48}});
  for (const Size size : {Size{31, 40}, Size{70, 99}}) {
    Options options = hdr10;
    options.rotation = Rotation::cw90;
    options.scale = size;
    expect_converted(gpu, frame.frame(), options);
    options.to_transfer = Transfer::linear;
    expect_converted(gpu, frame.frame(), options, RgbFormat::rgba16f);
  }
}

TEST_CASE("dithering keeps the mean of a flat area, and is off unless asked for", "[colour]") {
  FOR_EACH_WAY;
  Headless& gpu = shared_way(backend, way);
  const YuvImage flat =
      painted({Format::p010, {16, 16}}, [](int channel, int, int) { return channel == 0 ? 501 : 512; });
  const double wanted = 255 * (501 - 64) / 876.0;
  const RgbImage dithered = gpu.convert(flat.frame(), {.dither = true});
  double sum = 0;
  for (int i = 0; i < 256; ++i) sum += pixel(dithered, i % 16, i / 16)[0];
  CHECK(std::abs(sum / 256 - wanted) < 0.02);
  expect_all(gpu.convert(flat.frame()), {127, 127, 127});
  expect_converted(gpu, noise({Format::p010, odd_size}).frame(),
                   {.rotation = Rotation::cw270, .flip = Flip::vertical, .dither = true});
}

TEST_CASE("nonsense about colour is refused", "[core]") {
  const Size size{4, 4};
  expect_error(refused, {"peak", "-5"}, [&] { resolve({.peak = -5}, size); });
  expect_error(refused, {"peak"}, [&] { resolve({.peak = std::nan("")}, size); });
  expect_error(refused, {"hlg", "input"}, [&] { resolve({.to_transfer = Transfer::hlg}, size); });
  CHECK(resolve({.to_transfer = Transfer::pq}, size).to_primaries == Primaries::bt709);
  CHECK(resolve({.to_primaries = Primaries::bt2020}, size).to_transfer == Transfer::srgb);
}

TEST_CASE("a diagnosis recognises HDR that was not converted, and gamma that was applied twice", "[check]") {
  const check::Pattern frame({Format::p010, {64, 48}}, {.kind = check::PatternKind::ramp});
  const auto diagnosis_of = [&](const RgbView& rgb) { return check::diagnose(frame.frame(), rgb, hdr10); };

  const check::Diagnosis raw = diagnosis_of(Reference(frame.frame(), {.matrix = Matrix::bt2020}).image());
  CHECK(raw.verdict == check::Verdict::explained);
  CHECK(raw.explanation.find("HDR is shown with no conversion") != std::string::npos);

  const Reference right(frame.frame(), hdr10);
  CHECK(diagnosis_of(right.image()).verdict == check::Verdict::agrees);
  RgbImage twice(RgbFormat::rgba8, right.size());
  for (int i = 0; i < 64 * 48; ++i) {
    Rgba colour = right.at(i % 64, i / 64);
    for (double& value : colour) value = value <= 0.0031308 ? 12.92 * value : 1.055 * std::pow(value, 1 / 2.4) - 0.055;
    twice.set(i % 64, i / 64, colour);
  }
  CHECK(diagnosis_of(twice).explanation.find("gamma was applied twice") != std::string::npos);
}
