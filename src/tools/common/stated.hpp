#pragma once

#include <optional>
#include <yuvgpu/options.hpp>

namespace yuvgpu::io {

/// What a source says of its frames. Anything else has to be assumed.
struct Stated {
  std::optional<Matrix> matrix{};
  std::optional<Range> range{};
  std::optional<Siting> siting{};
  std::optional<Field> field{};
  std::optional<double> frames_per_second{};
  Size pixel_aspect{1, 1};  ///< The width and height of one pixel.
  // These are what such a source usually means, though it does not say so.
  bool range_is_assumed = false;
  bool siting_is_assumed = false;
  bool layout_is_from_name = false;
};

}  // namespace yuvgpu::io
