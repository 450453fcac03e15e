#pragma once

#include "vulkan/descriptors.hpp"

namespace yuvgpu::vulkan {

std::span<const std::uint32_t> spirv_of(const plan::Program& program);

/// The code with the program's constants written into it. See freeze.hpp.
std::vector<std::uint32_t> frozen_spirv(const plan::Program& program, std::span<const std::uint32_t> code);

Owned<VkPipeline> build_pipeline(const Bindings& bindings, const plan::Program& program,
                                 std::span<const std::uint32_t> code);

void dispatch(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const plan::Pass& pass,
              const Descriptors& source, const Descriptors& destination);

}  // namespace yuvgpu::vulkan
