#pragma once

#include "check/probes.hpp"

// The statistics by which hypotheses are ranked and believed.
namespace yuvgpu::check {

/// The mean logarithm of the errors, so that a fault in a part of the picture does not hide what fits the rest.
double loss_of(const SplitErrors& errors);

double mean_squared_error_of(const SplitErrors& errors);

/// Whether rounding to 8 bits accounts for all of them.
bool is_only_rounding(const SplitErrors& errors);

/// Whether rounding accounts for most of them.
bool is_mostly_rounding(const SplitErrors& errors);

/// Whether coarse arithmetic would account for most of them.
bool is_mostly_small(const SplitErrors& errors);

/// Whether most of those in luma are small, or at least far smaller than those in chroma.
bool are_mostly_in_chroma(const SplitErrors& errors);

/// How much better one hypothesis fits than another: the error that it removes, as a multiple of the error that it
/// leaves. That is taken in luma or in chroma, whichever says more. Pixels that neither comes near are left out.
double advantage(const SplitErrors& of_better, const SplitErrors& of_other);

}  // namespace yuvgpu::check
