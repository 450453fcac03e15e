#pragma once

#include <vector>
#include <yuvgpu/frame.hpp>

// What the likeness of one row to the next tells. All lengths here count samples of 8 bits.
namespace yuvgpu::identify {

/// Roughly the bits that it takes to tell one sample from another: log2(1 + their difference).
float surprise(std::uint8_t a, std::uint8_t b);

/// The mean surprise of `count` samples from `start` on, given those `lag` before them. Long runs are sampled.
double mean_surprise(Bytes samples, std::size_t start, std::size_t count, std::size_t lag);

/// Distances at which the samples resemble themselves, as rows do, and near misses of those. Empty for noise, and for a
/// flat picture. If the best of them is the one `expected`, that one alone.
std::vector<std::size_t> row_periods(Bytes samples, std::size_t expected);

/// How much less the row at `start` continues the one above than its neighbours continue theirs. Rows are
/// `stride_before` apart up to there, and `stride` from there on. 0 if there is no room to tell.
double seam_strength(Bytes samples, std::size_t start, std::size_t stride_before, std::size_t stride);

/// The rows that most clearly start something new.
std::vector<int> seam_rows(Bytes samples, std::size_t stride);

}  // namespace yuvgpu::identify
