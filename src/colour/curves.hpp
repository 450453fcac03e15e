#pragma once

#include <yuvgpu/options.hpp>

// The transfer curves and the tone curve, as the standards write them. Light is in nits.
namespace yuvgpu {

/// For HLG this is only the inverse OETF, which gives scene light from 0 to 1.
double to_light(double signal, Transfer transfer);

/// The inverse, for any curve but HLG. The light is not negative, and the signal is not clamped.
double to_signal(double nits, Transfer transfer);

/// BT.2390's curve with a lower knee, from an HDR peak down to SDR white. It applies to a pixel's largest channel.
class ToneCurve {
 public:
  explicit ToneCurve(double peak_nits);

  /// Light up to this level is left as it is.
  [[nodiscard]] double knee_nits() const;
  [[nodiscard]] double map(double nits) const;

 private:
  // The last two are shares of the first, which is the peak's PQ signal.
  double peak_;
  double top_;
  double knee_;
};

}  // namespace yuvgpu
