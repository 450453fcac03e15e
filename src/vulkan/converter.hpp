#pragma once

#include <yuvgpu/vulkan/converter.hpp>

#include "vulkan/pipeline.hpp"

namespace yuvgpu::vulkan {

struct ConverterState {
  std::shared_ptr<Bindings> bindings;
  plan::ProgramCache<Owned<VkPipeline>> pipelines{};

  /// Builds it on first use.
  VkPipeline pipeline_for(const plan::Program& program) {
    return pipelines.get(program, [&] { return build_pipeline(*bindings, program, spirv_of(program)); }).get();
  }
};

struct Converter::State : ConverterState {};

}  // namespace yuvgpu::vulkan
