#pragma once

#include <yuvgpu/gl/target.hpp>

#include "gl/memory.hpp"
#include "kernel/plan.hpp"

namespace yuvgpu::gl {

struct TargetState {
  SharedContext context;
  TargetImage image{};  ///< With no texture, the result stays in `result`.
  Size size{};
  kernel::Store store = kernel::Store::buffer;
  RgbFormat format{};
  TexelFormat texel{};
  Buffer between_passes{};
  Buffer result{};  ///< Where the store is a buffer.
};

struct Target::State : TargetState {
  explicit State(TargetState&& state) : TargetState(std::move(state)) {}
};

TargetState make_target(const SharedContext& context, const TargetImage& image);

/// For results that the CPU will read.
TargetState make_buffer_target(const SharedContext& context, RgbFormat format, Size size);

}  // namespace yuvgpu::gl
