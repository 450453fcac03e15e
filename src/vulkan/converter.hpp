#pragma once

#include <yuvgpu/vulkan/converter.hpp>

#include "vulkan/descriptors.hpp"

namespace yuvgpu::vulkan {

struct Converter::State {
  std::shared_ptr<Bindings> bindings;
  plan::ProgramCache<Owned<VkPipeline>> pipelines{};
};

}  // namespace yuvgpu::vulkan
