#pragma once

#include <bitset>
#include <vector>
#include <yuvgpu/check/diagnose.hpp>

namespace yuvgpu::check {

enum class Aspect { matrix, range, siting, filter, uv_order, red_blue_order, orientation, gamma };
using Aspects = std::bitset<8>;

/// The aspects in which two hypotheses differ.
Aspects differences(const Hypothesis& a, const Hypothesis& b);

struct Candidate {
  Hypothesis hypothesis;
  double mean_squared_error = 0;  ///< On a sample of the pixels.
};

/// Scores every hypothesis that can give a different picture in this format, and that changes at most
/// `most_changes` aspects. The options are resolved.
std::vector<Candidate> score_candidates(const Frame& frame, const RgbView& rgb, const Options& options,
                                        std::size_t most_changes);

}  // namespace yuvgpu::check
