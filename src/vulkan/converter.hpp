#pragma once

#include <yuvgpu/vulkan/converter.hpp>

#include "vulkan/pipeline.hpp"

namespace yuvgpu::vulkan {

struct ConverterState {
  explicit ConverterState(const Host& host) : bindings(std::make_shared<Bindings>(host)) {}

  std::shared_ptr<Bindings> bindings;
  BuildCache<plan::Program, Owned<VkPipeline>> pipelines;

  /// Builds it on first use.
  VkPipeline pipeline_for(const plan::Program& program) {
    return pipelines.get(program, [&] { return build_pipeline(*bindings, program, spirv_of(program)); }).get();
  }
};

struct Converter::State : ConverterState {
  using ConverterState::ConverterState;
};

}  // namespace yuvgpu::vulkan
