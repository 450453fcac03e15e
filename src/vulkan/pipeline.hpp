#pragma once

#include "vulkan/descriptors.hpp"

namespace yuvgpu::vulkan {

std::span<const std::uint32_t> spirv_of(const plan::Program& program);

Owned<VkPipeline> build_pipeline(const Bindings& bindings, const plan::Program& program,
                                 std::span<const std::uint32_t> code);

void dispatch(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const plan::Pass& pass,
              const Descriptors& source, const Descriptors& destination);

}  // namespace yuvgpu::vulkan
