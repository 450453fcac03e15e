#pragma once

#include <yuvgpu/check/diagnose.hpp>

// A diagnosis in words, for either direction.
namespace yuvgpu::check {

/// "the matrix is bt709, not bt601; U and V are swapped". Empty if nothing differs.
std::string describe_changes(const Hypothesis& best, const Options& asked);

/// The explanation of a diagnosis whose verdict rests on its best match alone.
std::string explain(const Diagnosis& diagnosis, const Options& asked, double tolerance);

/// Sets the verdict from the two comparisons, and the format from the best match.
void judge(Diagnosis& diagnosis, Format format, double tolerance);

}  // namespace yuvgpu::check
