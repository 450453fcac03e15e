#pragma once

#include <cmath>

#include "colour/standards.hpp"
#include "format/storage.hpp"

namespace yuvgpu::simd {

/// A channel's code is `zero + span * value`, where Y and alpha run from 0 to 1, and neutral chroma is 0.
struct CodeScale {
  CodeScale(const Storage& storage, Channel channel, const Options& options) {
    const int depth = storage.has(channel) ? storage[channel].depth : 8;
    const bool is_limited = options.range == Range::limited && channel != Channel::a;
    const auto at_depth = [&](double code_of_8_bits) { return std::ldexp(code_of_8_bits, depth - 8); };
    largest = at_depth(256) - 1;
    if (is_chroma(channel) && options.matrix != Matrix::rgb) {
      zero = at_depth(128);
      span = is_limited ? at_depth(limited_chroma_span(options.matrix)) : largest;
    } else {
      zero = is_limited ? at_depth(16) : 0;
      span = is_limited ? at_depth(219) : largest;
    }
  }

  double zero;
  double span;
  double largest;
};

}  // namespace yuvgpu::simd
