#pragma once

#include <string>
#include <utility>
#include <vector>
#include <yuvgpu/layout.hpp>

#include "options/spelling.hpp"

namespace yuvgpu::identify {

/// One way to read a dump.
struct Reading {
  FrameLayout layout;
  std::size_t frame_bytes = 0;  ///< From one frame to the next. Any more than the layout has is padding.
  std::size_t frames = 0;
  double roughness = 0;  ///< The mean surprise of a sample, given its neighbours to the left and above.
  double cost = 0;       ///< That and all other evidence. The lowest is the likeliest.
  double confidence = 0;
  bool edge_is_a_guess = false;      ///< The last rows or columns could be either padding or part of the picture.
  bool order_is_a_guess = false;     ///< Another reading differs only in the order of U and V.
  bool has_repeated_chroma = false;  ///< What follows the layout is not padding, but the rest of AndroidBuffers.

  [[nodiscard]] bool is_padded() const { return frame_bytes != layout.stored_bytes(); }

  /// The options that make `convert` read it so, each with its value as text.
  [[nodiscard]] std::vector<std::pair<options::Id, std::string>> option_values() const;

  /// The same as the words of a command line.
  [[nodiscard]] std::vector<std::string> arguments() const;

  /// "3 frames with --format NV12 --size 4x4"
  [[nodiscard]] std::string text(options::Spelling spelling) const;
};

}  // namespace yuvgpu::identify
