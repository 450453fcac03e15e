#pragma once

#include <array>
#include <vector>
#include <yuvgpu/options.hpp>

namespace yuvgpu::reference {

/// The chroma samples that one luma sample is reconstructed from, along one axis.
struct ChromaTaps {
  int count = 0;
  std::array<int, 4> index{};
  std::array<double, 4> weight{};
};

struct Axis {
  int pixels;
  int block;
  double siting;
  bool interlaced;
};

/// The taps of every luma sample along an axis.
std::vector<ChromaTaps> chroma_taps(const Axis& axis, Filter filter);

}  // namespace yuvgpu::reference
