#include "gl/pipeline.hpp"

#include "base/text.hpp"
#include "kernel_glsl.hpp"

namespace yuvgpu::gl {
namespace {

using plan::Fetch;
using plan::Store;

std::string version_line(const Context& context) {
  if (context.es) return context.version >= 31 ? "#version 310 es\n" : "#version 300 es\n";
  // Before OpenGL 3.3, GLSL had numbers of its own: 1.30 to 1.50.
  const int number = context.version >= 33 ? 10 * std::min(context.version, 43) : 130 + 10 * (context.version - 30);
  return fmt::format("#version {}\n", number);
}

const char* fetch_macros(Fetch fetch) {
  switch (fetch) {
    case Fetch::packed: return "#define FETCH_PACKED\n";
    case Fetch::plain: return "#define FETCH_PLAIN\n";
    case Fetch::external: return "#extension GL_OES_EGL_image_external_essl3 : require\n#define FETCH_EXTERNAL\n";
    case Fetch::whole_yuv: return "#extension GL_EXT_YUV_target : require\n#define FETCH_WHOLE_YUV\n";
    case Fetch::whole_rgb: return "#extension GL_OES_EGL_image_external_essl3 : require\n#define FETCH_WHOLE_RGB\n";
    case Fetch::work: return "#define FETCH_WORK\n";
    case Fetch::buffer: break;
  }
  throw std::logic_error("GL reads no planes from buffers");
}

const char* store_macros(Store store) {
  switch (store) {
    case Store::buffer: return "#define STORE_BUFFER\n";
    case Store::words: return "#define STORE_WORDS\n";
    case Store::codes16: return "#define STORE_CODES16\n";
    case Store::codes32: return "#define STORE_CODES32\n";
    case Store::image_rgba8: return "#define STORE_IMAGE\n#define IMAGE_FORMAT rgba8\n";
    case Store::image_rgba16: return "#define STORE_IMAGE\n#define IMAGE_FORMAT rgba16\n";
    case Store::image_rgba16f: return "#define STORE_IMAGE\n#define IMAGE_FORMAT rgba16f\n";
    case Store::planes: return "";
    case Store::image_unformatted: break;
  }
  return "#define STORE_IMAGE\n";
}

/// What specialization tells a Vulkan shader.
std::string constants_text(const plan::Program& program) {
  std::string text;
  if (!program.is_drawn()) {
    text = fmt::format("layout(local_size_x = {}, local_size_y = {}) in;\n", program.group.width, program.group.height);
  }
  for (const plan::ConstantValue& constant : plan::values_of(program.constants)) {
    if ((program.about().constants & constant.group) == 0) continue;
    std::string words;
    for (std::size_t i = 0; i < to_size(constant.count); ++i) append_item(words, std::to_string(constant.words[i]));
    text += fmt::format("const {0} {1} = {0}({2});\n", constant.type, constant.name, words);
  }
  return text;
}

/// Gives what the compiler had to say. The shader goes with the program.
std::string attach(const Context& context, GLuint program, GLenum stage, const std::string& source) {
  const Owned shader = context.make(Kind::shader, stage);
  const char* text = source.c_str();
  glShaderSource(shader.get(), 1, &text, nullptr);
  glCompileShader(shader.get());
  glAttachShader(program, shader.get());
  std::array<char, 2048> log{};
  glGetShaderInfoLog(shader.get(), log.size(), nullptr, log.data());
  return log.data();
}

void set_uniform(GLint at, int value) { glUniform1i(at, value); }
void set_uniform(GLint at, float value) { glUniform1f(at, value); }
void set_uniform(GLint at, const plan::glsl::ivec2& value) { glUniform2iv(at, 1, value.data()); }
void set_uniform(GLint at, const plan::glsl::ivec4& value) { glUniform4iv(at, 1, value.data()); }
void set_uniform(GLint at, const plan::glsl::vec2& value) { glUniform2fv(at, 1, value.data()); }
void set_uniform(GLint at, const plan::glsl::vec4& value) { glUniform4fv(at, 1, value.data()); }

}  // namespace

std::string kernel_text(const Context& context, const plan::Program& program) {
  std::string text = version_line(context) + fetch_macros(program.fetch) + store_macros(program.store);
  text +=
      fmt::format("#define DESTINATION_BINDING {}\n#define REGIONS_BINDING {}\n", destination_binding, regions_binding);
  if (program.constants.gathers) text += "#define HAS_GATHER\n";
  // Leaving out the text of what is not used makes these programs build several times faster.
  const plan::Constants& constants = program.constants;
  if (constants.converts_colour || constants.makes_grey || constants.dithers) text += "#define FINISHES_PIXELS\n";
  text += fmt::format("#define LOADS_BYTES {}\n#define LOADS_EARLIER {}\n", program.constants.keeps_layout ? 1 : 0,
                      program.constants.field_method != plan::FieldMethod::bob ? 1 : 0);
  for (const auto& [file, source] : generated::kernel_glsl_files) {
    if (file == program.about().file) text += source;
  }
  constexpr std::string_view marker = "// CONSTANTS_GO_HERE";
  return text.replace(text.find(marker), marker.size(), constants_text(program));
}

Pipeline::Pipeline(const Context& context, const plan::Program& program, const SourceEdit& edit)
    : program_(context.make(Kind::program)) {
  const GLuint name = program_.get();
  const bool draws = program.is_drawn();
  std::string source = kernel_text(context, program);
  if (edit) edit(source);
  std::string compile_log = attach(context, name, draws ? GL_FRAGMENT_SHADER : GL_COMPUTE_SHADER, source);
  if (draws)
    compile_log += attach(context, name, GL_VERTEX_SHADER, version_line(context).append(generated::cover_vert));
  if (draws && !context.es) glBindFragDataLocation(name, 0, "fragment");
  glLinkProgram(name);
  GLint linked = GL_FALSE;
  glGetProgramiv(name, GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    std::array<char, 2048> link_log{};
    glGetProgramInfoLog(name, link_log.size(), nullptr, link_log.data());
    fail(ErrorCode::device_failure, "the driver cannot build {}: {} {}", program.label(), compile_log, link_log.data());
  }
  context.label(program_, program.label());
  plan::visit_uniforms({}, {}, {}, [&](const char* uniform, const auto& /*value*/) {
    uniforms_.push_back(glGetUniformLocation(name, uniform));
  });
  for (std::size_t i = 0; i < samplers_.size(); ++i)
    samplers_[i] = glGetUniformLocation(name, fmt::format("plane{}", i).c_str());
}

// A uniform that this kernel does not use has the location -1.
void Pipeline::use(const plan::Pass& pass) const {
  glUseProgram(program_.get());
  auto location = uniforms_.begin();
  plan::visit_uniforms(pass.parameters, pass.block, pass.geometry, [&](const char* /*name*/, const auto& value) {
    if (const GLint at = *location++; at >= 0) set_uniform(at, value);
  });
  for (GLuint unit = 0; unit < most_texture_units; ++unit) {
    if (samplers_[unit] >= 0) set_uniform(samplers_[unit], static_cast<int>(unit));
  }
}

}  // namespace yuvgpu::gl
