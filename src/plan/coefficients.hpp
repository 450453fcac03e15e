#pragma once

#include "plan/interface.hpp"

namespace yuvgpu::plan {

/// The numbers that turn codes into colours; YuvgpuPicture in shaders/colour.glsl explains each. They are derived apart
/// from the reference, with which they share no arithmetic.
struct Coefficients {
  std::array<float, 3> zero{};  ///< For Y, U and V.
  std::array<float, 3> scale{};
  glsl::vec2 phase{};
  glsl::vec4 gains{};
  int matrix_kind = 0;
};

/// The options are resolved.
Coefficients coefficients(const Storage& storage, Options options);

}  // namespace yuvgpu::plan
