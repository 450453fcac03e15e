#pragma once

#include <functional>

#include "gl/context.hpp"
#include "kernel/program.hpp"

namespace yuvgpu::gl {

/// Changes a shader's text before it is compiled. Tests break shaders with it, to show that they are caught.
using SourceEdit = std::function<void(std::string&)>;

Owned build_pipeline(const Context& context, const kernel::Program& program, const SourceEdit& edit);

/// With the source and destination bound.
void dispatch(GLuint pipeline, const kernel::Pass& pass);

}  // namespace yuvgpu::gl
