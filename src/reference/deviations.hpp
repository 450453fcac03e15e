#pragma once

#include <array>
#include <functional>
#include <optional>

#include "reference/resample.hpp"

namespace yuvgpu::reference {

/// What other converters do that no options ask for. Only the search for the cause of a wrong picture sets these.
struct Deviations {
  std::array<double, 2> chroma_offset{};  ///< See Axis::offset.
  std::optional<Filter> vertical_filter{};
  bool swaps_uv = false;
  bool clamps_luma = false;  ///< Luma below black is taken as black.
  std::function<std::vector<Taps>(const ScaledAxis&)> scaling_taps{};
};

}  // namespace yuvgpu::reference
