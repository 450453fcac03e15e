#pragma once

#include <yuvgpu/gl/converter.hpp>

#include "gl/pipeline.hpp"

namespace yuvgpu::gl {

struct Converter::State {
  std::shared_ptr<Context> context = std::make_shared<Context>();
  Owned sampler{*context, Kind::sampler};
  kernel::ProgramCache<Owned> pipelines;
  SourceEdit edit_source;
};

}  // namespace yuvgpu::gl
