#pragma once

#include <yuvgpu/vulkan/renderer.hpp>

#include "vulkan/descriptors.hpp"

namespace yuvgpu::vulkan {

std::span<const std::uint32_t> spirv_of(const plan::Program& program);

/// The code with the program's constants written into it. See freeze.hpp.
std::vector<std::uint32_t> frozen_spirv(const plan::Program& program, std::span<const std::uint32_t> code);

Owned<VkPipeline> build_pipeline(const Bindings& bindings, const plan::Program& program,
                                 std::span<const std::uint32_t> code);

/// For a program that is drawn. The viewport and the scissor are dynamic.
Owned<VkPipeline> build_pipeline(const Bindings& bindings, const plan::Program& program, const DrawPass& pass);

/// Binds the pipeline, the descriptor sets and the push constants.
void bind(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const plan::Pass& pass,
          const Inputs& inputs, const Descriptors& destination);

/// Fills the destination's uniform block if the pass reads it, binds all that, and dispatches.
void dispatch(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const plan::Pass& pass,
              const Inputs& inputs, const Descriptors& destination);

}  // namespace yuvgpu::vulkan
