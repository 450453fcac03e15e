#include "gl/pipeline.hpp"

#include "core/text.hpp"
#include "kernel_glsl.hpp"

namespace yuvgpu::gl {
namespace {

/// What the build and the specialization constants tell a Vulkan shader.
std::string prelude(const Context& context, const kernel::Program& program) {
  constexpr std::array fetches{"PACKED", "PLAIN", "BUFFER"};
  constexpr std::array image_formats{"", "rgba8", "rgba16", "rgba16f"};
  std::string constants;
  for (const std::int32_t value : program.constants) append_item(constants, std::to_string(value));
  return fmt::format(
      "#version {}\n#define FETCH_{}\n#define STORE_{}\n#define IMAGE_FORMAT {}\n#define GROUP_WIDTH {}\n"
      "#define GROUP_HEIGHT {}\nconst highp int constants[] = int[]({});\n",
      context.es ? "310 es" : "430 core", fetches[to_size(program.fetch)],
      program.store == kernel::Store::buffer ? "BUFFER" : "IMAGE", image_formats.at(to_size(program.store)),
      program.get(kernel::Constant::group_width), program.get(kernel::Constant::group_height), constants);
}

}  // namespace

Owned build_pipeline(const Context& context, const kernel::Program& program, const SourceEdit& edit) {
  std::string source = prelude(context, program) + std::string(generated::kernel_glsl[to_size(program.kernel)]);
  if (edit) edit(source);
  const char* text = source.c_str();
  const Owned shader(context, Kind::shader);
  glShaderSource(shader.get(), 1, &text, nullptr);
  glCompileShader(shader.get());
  Owned pipeline(context, Kind::program);
  glAttachShader(pipeline.get(), shader.get());
  glLinkProgram(pipeline.get());
  GLint linked = GL_FALSE;
  glGetProgramiv(pipeline.get(), GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    std::array<char, 2048> compile_log{};
    std::array<char, 2048> link_log{};
    glGetShaderInfoLog(shader.get(), compile_log.size(), nullptr, compile_log.data());
    glGetProgramInfoLog(pipeline.get(), link_log.size(), nullptr, link_log.data());
    fail(ErrorCode::device_failure, "the driver cannot build {}: {} {}", program.label(), compile_log.data(),
         link_log.data());
  }
  glDetachShader(pipeline.get(), shader.get());
  pipeline.label(context, program.label());
  return pipeline;
}

void dispatch(GLuint pipeline, const kernel::Pass& pass) {
  glUseProgram(pipeline);
  glUniform4iv(0, static_cast<GLsizei>(pass.parameters.size() / 4), pass.parameters.data());
  glDispatchCompute(static_cast<GLuint>(pass.groups.width), static_cast<GLuint>(pass.groups.height), 1);
}

}  // namespace yuvgpu::gl
