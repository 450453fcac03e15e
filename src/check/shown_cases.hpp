#pragma once

#include <string>
#include <vector>
#include <yuvgpu/check/selftest.hpp>

// The self-test's cases for what a viewer sees: the texture filter, drawing, blending, the scalers, the adaptive
// deinterlacer, each mode of import, and export.
namespace yuvgpu::check {

/// How a picture is made.
enum class Route { rendered, drawn, exported };

enum class Content {
  noise,
  fields,  ///< Two interlaced frames of noise, of which the second is judged.
  waves,   ///< Smooth colours, for filters that are not exact.
};

struct ShownTrial {
  Route route;
  FrameLayout layout;
  Content content;
  Size size;        ///< Of the result.
  Display display;  ///< Its `fit` is ignored.
  double bound;     ///< In 8-bit codes.
};

struct ShownCase {
  std::string name;
  std::vector<ShownTrial> trials;
  std::optional<ImportMode> mode{};  ///< If this is set, the frames are in DMA-BUFs, and no other mode is allowed.
};

std::vector<ShownCase> shown_cases();

/// Fills in all but the time and the command.
CaseResult run_case(Headless& converter, const ShownCase& tested);

}  // namespace yuvgpu::check
