#pragma once

#include <yuvgpu/gl/converter.hpp>

#include "base/build_cache.hpp"
#include "gl/pipeline.hpp"

namespace yuvgpu::gl {

struct ConverterState {
  explicit ConverterState(Stage stage);

  /// Throws unless it is current.
  [[nodiscard]] SharedContext current_context() const {
    context->check_current();
    return context;
  }

  /// Builds it on first use.
  const Pipeline& pipeline_for(const plan::Program& program) {
    return pipelines.get(program, [&] { return Pipeline(*context, program, edit_source); });
  }

  std::shared_ptr<Context> context;
  Owned sampler;         ///< None if the context has no sampler objects.
  Owned linear_sampler;  ///< The same.
  Owned vertex_array;    ///< Empty, since our one triangle has no attributes.
  BuildCache<plan::Program, Pipeline> pipelines;
  SourceEdit edit_source;
};

struct Converter::State : ConverterState {
  using ConverterState::ConverterState;
};

}  // namespace yuvgpu::gl
