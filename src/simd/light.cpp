#include "simd/light.hpp"

#include <bit>
#include <cmath>

#include "colour/curves.hpp"
#include "colour/primaries.hpp"

namespace yuvgpu::simd {
namespace {

// Where a table's octaves start. Below that, a function that is infinitely steep at 0 is not followed closely.
constexpr float lowest_for_gentle = 0x1p-32F;
constexpr float lowest_for_steep = 0x1p-48F;

/// Each cubic meets the function at both its ends, so that the table is continuous, and at a quarter from each.
template <class Function>
CurveTable tabulate(Cubics& cubics, float lowest, double highest, const Function& function) {
  constexpr std::uint32_t part = 1U << (23 - CurveTable::part_bits);
  const CurveTable table{nullptr, lowest, static_cast<float>(highest)};
  cubics.clear();
  for (auto bits = std::bit_cast<std::uint32_t>(lowest); bits <= std::bit_cast<std::uint32_t>(table.highest + lowest);
       bits += part) {
    const double start = std::bit_cast<float>(bits);
    const double length = std::bit_cast<float>(bits + part) - start;
    const double first = function(start - lowest);
    const auto rise = [&](double share) { return function(start - lowest + share * length) - first; };
    const double early = rise(0.25);
    const double late = rise(0.75);
    const double whole = rise(1);
    cubics.push_back({static_cast<float>(first), static_cast<float>(8 * early - 8 * late / 3 + whole),
                      static_cast<float>((40 * late - 56 * early - 16 * whole) / 3),
                      static_cast<float>((32 * early - 32 * late + 16 * whole) / 3)});
  }
  return {cubics.data(), table.lowest, table.highest};
}

std::array<float, 3> weights_of_bt2020() {
  constexpr LumaWeights k = luma_weights(Matrix::bt2020);
  return {static_cast<float>(k.red), static_cast<float>(k.green()), static_cast<float>(k.blue)};
}

struct ConstantLuminanceTables {
  ConstantLuminanceTables() {
    // The strongest adjustments take a signal this far.
    constexpr double highest_signal = 1024;
    const auto light_of = [](double signal) { return std::pow(1 + (signal - 1) / bt709_alpha, 1 / 0.45); };
    const auto signal_of = [](double light) { return 1 + bt709_alpha * (std::pow(light, 0.45) - 1); };
    const auto scales = [&](double weight) {
      return std::array{static_cast<float>(2 * signal_of(1 - weight)), static_cast<float>(2 - 2 * signal_of(weight))};
    };
    how = {.to_light = tabulate(to_light, lowest_for_gentle, highest_signal, light_of),
           .to_signal = tabulate(to_signal, lowest_for_gentle, 2 * light_of(highest_signal), signal_of),
           .weights = weights_of_bt2020(),
           .red_scale = scales(luma_weights(Matrix::bt2020_cl).red),
           .blue_scale = scales(luma_weights(Matrix::bt2020_cl).blue)};
  }

  Cubics to_light;
  Cubics to_signal;
  ConstantLuminance how;
};

}  // namespace

const LightStage& LightTables::prepare(const Options& options, RgbFormat to) {
  const Transfer source = options.transfer;
  const Transfer result = options.to_transfer.value();
  const Key key{
      options.primaries.value(), source, options.to_primaries.value(), result, options.peak, maps_tones(options, to),
      keeps_light(options, to)};
  if (prepared_for_ == key) return stage_;
  prepared_for_.reset();

  stage_ = {.luminance = weights_of_bt2020()};
  const Rows3 primaries = primaries_matrix(*options.primaries, *options.to_primaries);
  for (std::size_t row = 0; row < 3; ++row) {
    for (std::size_t column = 0; column < 3; ++column)
      stage_.primaries[row][column] = static_cast<float>(primaries[row][column]);
  }

  // HLG's curve gives scene light from 0 to 1, and the others give nits.
  const double unit = source == Transfer::hlg ? 1 : sdr_white;
  stage_.to_light =
      tabulate(to_light_, lowest_for_gentle, 1, [&](double signal) { return to_light(signal, source) / unit; });
  if (source == Transfer::hlg) {
    // This is BT.2100's OOTF, with a system gamma of 1.2. HLG's largest signal is a little more than a light of 1.
    stage_.hlg_gain = tabulate(hlg_gain_, lowest_for_steep, 2,
                               [](double luminance) { return hlg_white / sdr_white * std::pow(luminance, 0.2); });
  }
  if (maps_tones(options, to)) {
    // No change of primaries so much as doubles a channel.
    constexpr double brightest = 2 * pq_white / sdr_white;
    const ToneCurve tones(options.peak);
    const double knee = tones.knee_nits() / sdr_white;
    stage_.tone_gain = tabulate(tone_gain_, lowest_for_gentle, brightest, [&](double light) {
      return light <= knee ? 1 : tones.map(light * sdr_white) / (light * sdr_white);
    });
  }
  if (!keeps_light(options, to)) {
    const double white = to_light(1, result) / sdr_white;
    stage_.to_signal = tabulate(to_signal_, lowest_for_steep, white,
                                [&](double light) { return to_signal(light * sdr_white, result); });
  }
  prepared_for_ = key;
  return stage_;
}

const ConstantLuminance& constant_luminance() {
  static const ConstantLuminanceTables tables;
  return tables.how;
}

}  // namespace yuvgpu::simd
