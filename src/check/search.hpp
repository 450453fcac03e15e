#pragma once

#include "check/aspects.hpp"
#include "check/probes.hpp"
#include "check/variants.hpp"

namespace yuvgpu::check {

/// What a search has found out about the whole of a picture.
struct Findings {
  Hypothesis best;  ///< It differs from what was asked only where the evidence is good.
  std::vector<Cause> causes{};
  std::vector<Cause> suspicions{};            ///< These make the picture fit better, but not by enough to be believed.
  std::optional<Cause> wrong_coefficients{};  ///< Beyond what `best` says.
  std::vector<std::string> undecided{};
  bool is_flat = false;  ///< Their pixels are all alike, and those that were asked for are not.
};

/// Changes one group of aspects at a time for as long as that makes the picture fit better, and then weighs the
/// evidence for each change.
Findings search(const Subject& subject, std::span<const Point> known_bad);

/// Of the variants that are allowed, the one that fits best. Of equals it is the one that changes least.
Hypothesis best_allowed(const Subject& subject, Allowed allowed, const Hypothesis& start,
                        std::span<const Point> known_bad);

/// The names of the first few aspects, for Diagnosis::undecided.
std::vector<std::string> undecided_names(Aspects aspects);

}  // namespace yuvgpu::check
