// The reference's colour stage, against the figures that the standards print and against zimg.
#include "colour/curves.hpp"
#include "colour/primaries.hpp"
#include "support/test.hpp"
#include "support/zimg_peer.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// The light, in nits, of a full-range 16-bit grey.
double nits_of_grey(double signal, Transfer transfer) {
  const YuvImage flat =
      painted({Format::y16, {1, 1}}, [&](int, int, int) { return static_cast<int>(std::lround(65535 * signal)); });
  const Options options{.range = Range::full, .transfer = transfer, .to_transfer = Transfer::linear};
  return 203 * Reference(flat.frame(), options, RgbFormat::rgba16f).at(0, 0)[1];
}

}  // namespace

TEST_CASE("the levels of BT.2408's table come out as it lists them", "[core]") {
  // The grey card, and reference white.
  CHECK(std::lround(nits_of_grey(0.38, Transfer::pq)) == 26);
  CHECK(std::lround(nits_of_grey(0.38, Transfer::hlg)) == 26);
  CHECK(std::lround(nits_of_grey(0.5807, Transfer::pq)) == 203);
  CHECK(std::lround(nits_of_grey(0.75, Transfer::hlg)) == 203);
  CHECK(std::lround(nits_of_grey(1, Transfer::pq)) == 10000);
  CHECK(std::lround(nits_of_grey(1, Transfer::hlg)) == 1000);
  CHECK(std::lround(nits_of_grey(1, Transfer::bt709)) == 203);
}

TEST_CASE("the matrix from BT.709 to BT.2020 is BT.2087's, and white stays white", "[core]") {
  constexpr Rows3 printed{{{0.6274, 0.3293, 0.0433}, {0.0691, 0.9195, 0.0114}, {0.0164, 0.0880, 0.8956}}};
  const Rows3 derived = primaries_matrix(Primaries::bt709, Primaries::bt2020);
  for (std::size_t i = 0; i < 9; ++i) CHECK(std::abs(derived[i / 3][i % 3] - printed[i / 3][i % 3]) < 0.00005);
  for (const auto& row : primaries_matrix(Primaries::dci_p3, Primaries::bt709))
    CHECK(std::abs(row[0] + row[1] + row[2] - 1) < 1e-12);
}

TEST_CASE("the chroma-derived matrix has the weights of BT.709 and BT.2020 for their primaries", "[core]") {
  for (const auto& [primaries, matrix] :
       {std::pair(Primaries::bt709, Matrix::bt709), std::pair(Primaries::bt2020, Matrix::bt2020)}) {
    const LumaWeights derived = luma_weights(Options{.matrix = Matrix::chroma_derived, .primaries = primaries});
    CHECK(std::abs(derived.red - luma_weights(matrix).red) < 0.00005);
    CHECK(std::abs(derived.blue - luma_weights(matrix).blue) < 0.00005);
  }
}

TEST_CASE("the tone curve leaves shadows alone, keeps rising, and ends at SDR white", "[core]") {
  const double peak = GENERATE(400.0, 1000.0, 10000.0);
  const ToneCurve curve(peak);
  CHECK(curve.map(0.5) == 0.5);
  CHECK(std::abs(curve.map(0.9999 * peak) - 203) < 0.001);
  CHECK(curve.map(2 * peak) == 203);
  for (int step = 1; step < 100; ++step) CHECK(curve.map(peak * step / 100) < curve.map(peak * (step + 1) / 100));
}

TEST_CASE("linear light agrees with zimg's", "[core]") {
  // zimg adapts no white points, so DCI-P3 is left out. HLG is defined for BT.2020 alone.
  const auto [transfer, primaries] = GENERATE(table<Transfer, Primaries>({{Transfer::bt709, Primaries::bt601_625},
                                                                          {Transfer::bt709, Primaries::bt601_525},
                                                                          {Transfer::srgb, Primaries::display_p3},
                                                                          {Transfer::pq, Primaries::bt2020},
                                                                          {Transfer::pq, Primaries::display_p3},
                                                                          {Transfer::hlg, Primaries::bt2020}}));
  // These colours are all within range, since zimg does not clamp them first.
  const YuvImage image = painted({Format::yuv444p10, {64, 64}}, [](int channel, int x, int y) {
    return channel == 0 ? 230 + 8 * x : channel == 1 ? 450 + 2 * y : 570 - (x * 7 + y * 3) % 120;
  });
  const Options options{
      .matrix = Matrix::bt2020, .primaries = primaries, .transfer = transfer, .to_transfer = Transfer::linear};
  const Reference ours(image.frame(), options, RgbFormat::rgba16f);
  const Zimg theirs(image.frame(), options, true);
  double largest = 0;
  for (int i = 0; i < 64 * 64; ++i) {
    const Rgba expected = theirs.at(i % 64, i / 64);
    const Rgba actual = ours.at(i % 64, i / 64);
    for (std::size_t c = 0; c < 3; ++c)
      largest =
          std::max(largest, std::abs(actual[c] - expected[c]) / std::max({expected[0], expected[1], expected[2]}));
  }
  INFO(name(transfer) << " " << name(primaries));
  CHECK(largest < 0.0005);
}
