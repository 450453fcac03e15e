#pragma once

#include <yuvgpu/check/diagnose.hpp>

#include "check/aspects.hpp"

// The sentences that a diagnosis has in either direction.
namespace yuvgpu::check {

/// Fixed-point converters are up to this many codes beyond the tolerance even when their settings are known.
inline constexpr double coarse_arithmetic = 4;

/// For a picture that is within the tolerance. The causes would bring it closer.
std::string agreement_in_words(const std::vector<Cause>& causes);

/// For causes that leave no more than coarse arithmetic does.
std::string explanation_in_words(const std::vector<Cause>& causes, double remaining_error, double tolerance);

/// For a picture that has no known cause.
std::string ignorance_in_words(const std::vector<Cause>& suspicions);

/// A further sentence, with a space before it. Empty if nothing is undecided.
std::string undecided_in_words(const std::vector<std::string>& undecided);

void name_causes(Diagnosis& diagnosis, const std::vector<Cause>& causes);

Format format_amounted_to(const Hypothesis& hypothesis, Format format);

}  // namespace yuvgpu::check
