#pragma once

#include <vector>

#include "plan/plan.hpp"
#include "tensor/job.hpp"

// The passes that make a tensor: see shaders/tensor.comp.
namespace yuvgpu::plan {

/// One item of a batch, as shaders/tensor.glsl reads it. The first five are those of the Block.
struct TensorRegion {
  glsl::ivec4 centre_pixels{};
  glsl::vec4 centre_rests{};
  glsl::vec4 kernel_widths{};
  glsl::ivec4 inside{};
  glsl::ivec2 step_fractions{};
  alignas(sizeof(glsl::ivec4)) std::int32_t first_column = 0;
  std::int32_t column_count = 0;
  std::int32_t first_work_texel = 0;
};
static_assert(sizeof(TensorRegion) == glsl::REGION_TEXELS * sizeof(glsl::ivec4));

using TensorRegions = std::vector<TensorRegion>;

/// For a tensor that is not empty, and that starts this far into the target's buffer. It also fills the table that the
/// passes read. Whatever the regions are, each pass is one dispatch, with programs that are in the plan or its spares.
Plan plan_tensor(const Source& source, const tensors::Job& job, std::size_t offset, const Device& device,
                 int earlier_frames, TensorRegions& regions);

/// Throws unless the device has the compute stage.
void check_makes_tensors(const Device& device);

}  // namespace yuvgpu::plan
