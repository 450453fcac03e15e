#pragma once

#include <optional>
#include <yuvgpu/frame.hpp>

#include "identify/reading.hpp"

namespace yuvgpu::identify {

/// No more of a dump than this is looked at.
inline constexpr std::size_t most_head_bytes = std::size_t{32} << 20U;

struct Hint {
  std::optional<Format> format{};
  std::optional<Size> size{};
};

struct Evidence {
  Bytes head;                           ///< The first bytes.
  std::optional<std::size_t> length{};  ///< Of the whole, unless it is a pipe that has not ended.
  Hint certain{};                       ///< No other reading is considered.
  Hint likely{};                        ///< From a name, or from options that may be wrong.
  std::size_t expected_stride = 0;      ///< If the rows bear this out, no other is tried, which saves most of the time.
};

struct Findings {
  std::vector<Reading> readings;  ///< The best first. Empty if none is plausible.
  bool saw_rows = false;          ///< If not, the readings rest on the length and the hints alone.
  bool looks_like_rgb = false;    ///< If so, every reading has a low confidence.
  bool is_mostly_flat = false;    ///< As a screenshot or a drawing is.
};

Findings identify(const Evidence& evidence);

/// Reading::roughness for a layout that someone has given. Empty for a format that cannot be judged.
std::optional<double> roughness_of(Bytes head, const FrameLayout& layout);

}  // namespace yuvgpu::identify
