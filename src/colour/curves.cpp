#include "colour/curves.hpp"

#include <algorithm>
#include <cmath>

#include "base/assert.hpp"
#include "colour/standards.hpp"

namespace yuvgpu {
namespace {

// SMPTE ST 2084.
constexpr double pq_m1 = 2610.0 / 16384;
constexpr double pq_m2 = 2523.0 / 32;
constexpr double pq_c1 = 3424.0 / 4096;
constexpr double pq_c2 = 2413.0 / 128;
constexpr double pq_c3 = 2392.0 / 128;

// BT.2100.
constexpr double hlg_a = 0.17883277;
constexpr double hlg_b = 0.28466892;
constexpr double hlg_c = 0.55991073;

constexpr double display_gamma = 2.4;

}  // namespace

double to_light(double signal, Transfer transfer) {
  switch (transfer) {
    case Transfer::bt709: return sdr_white * std::pow(signal, display_gamma);
    case Transfer::srgb:
      return sdr_white * (signal <= 0.04045 ? signal / 12.92 : std::pow((signal + 0.055) / 1.055, 2.4));
    case Transfer::pq: {
      const double root = std::pow(signal, 1 / pq_m2);
      return pq_white * std::pow(std::max(root - pq_c1, 0.0) / (pq_c2 - pq_c3 * root), 1 / pq_m1);
    }
    case Transfer::hlg: return signal <= 0.5 ? signal * signal / 3 : (std::exp((signal - hlg_c) / hlg_a) + hlg_b) / 12;
    case Transfer::bt709_scene:
      if (signal < 4.5 * bt709_beta) return sdr_white * signal / 4.5;
      return sdr_white * std::pow((signal + bt709_alpha - 1) / bt709_alpha, 1 / 0.45);
    case Transfer::linear: break;
  }
  return sdr_white * signal;
}

double to_signal(double nits, Transfer transfer) {
  YUVGPU_ASSERT(!is_for_sources_only(transfer));
  const double light = nits / sdr_white;
  if (transfer == Transfer::bt709) return std::pow(light, 1 / display_gamma);
  if (transfer == Transfer::srgb) return light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
  if (transfer != Transfer::pq) return light;
  const double power = std::pow(nits / pq_white, pq_m1);
  return std::pow((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
}

ToneCurve::ToneCurve(double peak_nits)
    : peak_(to_signal(peak_nits, Transfer::pq)),
      top_(to_signal(sdr_white, Transfer::pq) / peak_),
      knee_(std::max(2 * top_ - 1, 0.0)) {}

double ToneCurve::knee_nits() const { return to_light(knee_ * peak_, Transfer::pq); }

double ToneCurve::map(double nits) const {
  const double level = to_signal(nits, Transfer::pq) / peak_;
  if (level >= 1) return sdr_white;
  if (level <= knee_) return nits;
  const double t = (level - knee_) / (1 - knee_);
  const double share_of_top = t * t * (3 - 2 * t);
  const double share_of_slope = t * (1 - t) * (1 - t);
  return to_light((knee_ + share_of_top * (top_ - knee_) + share_of_slope * (1 - knee_)) * peak_, Transfer::pq);
}

}  // namespace yuvgpu
