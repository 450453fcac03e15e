#pragma once

#include <string>
#include <vector>
#include <yuvgpu/layout.hpp>
#include <yuvgpu/options.hpp>

// The test clips that `vectors` writes.
namespace yuvgpu::cli {

inline constexpr int suite_frames = 3;
inline constexpr int suite_frames_per_second = 5;

struct SuiteClip {
  std::string name;
  std::string group;
  Format format = Format::yuv420;
  Size size{192, 128};
  Padding padding{};
  /// What its samples mean, and the rotation that turns it upright.
  Options options{.matrix = Matrix::bt601, .siting = Siting::left, .primaries = Primaries::bt709};

  [[nodiscard]] FrameLayout layout() const { return {format, size, padding}; }
};

std::vector<SuiteClip> suite_clips();

}  // namespace yuvgpu::cli
