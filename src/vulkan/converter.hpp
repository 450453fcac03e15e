#pragma once

#include <yuvgpu/vulkan/converter.hpp>

#include "vulkan/descriptors.hpp"

namespace yuvgpu::vulkan {

struct Converter::State {
  SharedBindings bindings;
  kernel::ProgramCache<Owned<VkPipeline>> pipelines{};
};

}  // namespace yuvgpu::vulkan
