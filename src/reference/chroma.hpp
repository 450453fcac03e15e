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
  double offset = 0;  ///< Moves the samples by this many pixels, as a faulty converter might.
};

/// The taps of every luma sample along an axis.
std::vector<ChromaTaps> chroma_taps(const Axis& axis, Filter filter);

/// For a distance below 2.
double catmull_rom(double distance);

}  // namespace yuvgpu::reference
