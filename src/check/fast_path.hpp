#pragma once

#include <functional>

#include "check/measurement.hpp"

namespace yuvgpu::check {

/// Converts to rgba16, within the error bounds. It is the simd backend, which this library does not link.
using FastConverter = std::function<void(const Frame&, const MutableRgbView&, const Options&)>;

/// Measures with the values of a fast converter. So that a fault of that converter passes no wrong picture, the
/// reference recomputes the worst pixel, those near the tolerance, and a fixed spread of others. If it disagrees with
/// any, it does all the work from then on.
class FastPath {
 public:
  /// Without a converter, the reference does all the work.
  explicit FastPath(FastConverter convert = nullptr) : convert_(std::move(convert)) {}

  /// The hypothesis' options are resolved. The comparison's `broken_promise` may be left out.
  Measurement measure(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, double tolerance,
                      ErrorMap map = ErrorMap::leave_out);

  [[nodiscard]] bool can_convert(const Hypothesis& hypothesis, RgbFormat target) const;

  /// Whether its whole picture takes less time than this many pixels take the reference.
  [[nodiscard]] static bool is_quicker_than_reference(const Frame& frame, const Hypothesis& hypothesis,
                                                      std::size_t pixels);

  /// The picture before the hypothesis' slips and movement, which the reference has not checked. It is valid until the
  /// next call.
  RgbView convert(const Frame& frame, const Hypothesis& hypothesis);

  [[nodiscard]] bool has_disagreed() const { return has_disagreed_; }

 private:
  RgbView convert_as_asked(const Frame& frame, const Options& options);
  std::optional<Measurement> try_to_measure(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis,
                                            double tolerance, ErrorMap map);

  FastConverter convert_;
  bool has_disagreed_ = false;
  std::vector<std::uint16_t> values_;
};

}  // namespace yuvgpu::check
