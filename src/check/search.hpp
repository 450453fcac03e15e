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

struct Probe {
  Point pixel;
  Rgba actual;
};

/// Pixels to score on: half at random, and half where the picture is busiest, as only edges show siting.
std::vector<Probe> choose_probes(const RgbView& rgb);

/// The filters and sitings that differ in effect for this chroma block, starting with the given ones.
std::vector<Options> reconstructions(const Options& given, Size block);

/// The matrices that differ in effect, starting with the given one.
std::vector<Matrix> matrices(Matrix given, bool has_chroma);

/// The candidate with the least squared error; of equals, the one that changes least.
Hypothesis simplest_best(const std::vector<Candidate>& candidates, const Hypothesis& asked);

/// The aspects in which another candidate is as good as the best.
std::vector<std::string> undecided_aspects(const std::vector<Candidate>& candidates, const Hypothesis& best);

/// Scores every hypothesis that can give a different picture in this format, and that changes at most
/// `most_changes` aspects. The options are resolved.
std::vector<Candidate> score_candidates(const Frame& frame, const RgbView& rgb, const Options& options,
                                        std::size_t most_changes);

}  // namespace yuvgpu::check
