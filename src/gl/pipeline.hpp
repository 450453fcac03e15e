#pragma once

#include <functional>
#include <vector>

#include "gl/context.hpp"
#include "plan/program.hpp"

namespace yuvgpu::gl {

/// The image unit and the storage buffer binding of a compute shader's destination.
inline constexpr GLuint destination_binding = 3;
/// The storage buffer that has the regions of a tensor.
inline constexpr GLuint regions_binding = 2;

/// Changes a shader's text before it is compiled. Tests break shaders with it, to show that they are caught.
using SourceEdit = std::function<void(std::string&)>;

/// A linked program, and where its uniforms are.
class Pipeline {
 public:
  Pipeline(const Context& context, const plan::Program& program, const SourceEdit& edit);

  /// Makes it the current program, with these values, and with plane n on texture unit n.
  void use(const plan::Pass& pass) const;

 private:
  Owned program_;
  std::vector<GLint> uniforms_;  ///< In the order of plan::visit_uniforms().
  std::array<GLint, most_texture_units> samplers_{};
};

/// The GLSL of a program's compute or fragment shader.
std::string kernel_text(const Context& context, const plan::Program& program);

}  // namespace yuvgpu::gl
