#include "support/gl_rig.hpp"
#include "support/sampled.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// A host's fragment shader, which samples planes with our include.
class HostShader {
 public:
  explicit HostShader(const GlRig& rig)
      : rig_(rig),
        texture_(GlRig::make_texture(GL_RGBA8, drawn_size)),
        program_(GlRig::make_program(rig.device().backend, std::string(sample_glsl()) + R"(
          uniform highp sampler2D planes[3];
          uniform YuvgpuSampling sampling;
          out vec4 colour;
          void main() { colour = yuvgpu_sample(planes[0], planes[1], planes[2], sampling, gl_FragCoord.xy / vec2(61.0, 30.0)); })")) {
    GLuint vertices = 0;
    glGenVertexArrays(1, &vertices);
    glBindVertexArray(vertices);
    GlRig::make_framebuffer(texture_);
    glViewport(0, 0, drawn_size.width, drawn_size.height);
    glUseProgram(program_);
    glUniform1iv(glGetUniformLocation(program_, "planes"), 3, std::array{0, 1, 2}.data());
  }

  [[nodiscard]] RgbImage draw(const gl::Planes& planes, const Sampling& sampling) const {
    for (int i = 2; i >= 0; --i) {
      glActiveTexture(GL_TEXTURE0 + static_cast<GLuint>(i));
      glBindTexture(GL_TEXTURE_2D, planes.texture(i < info(planes.layout().format()).planes ? i : 0));
    }
    glUniform4iv(glGetUniformLocation(program_, "sampling.words"), 7, sampling.words.data());
    glDrawArrays(GL_TRIANGLES, 0, 3);
    return rig_.read(texture_, RgbFormat::rgba8, drawn_size);
  }

 private:
  const GlRig& rig_;
  GLuint texture_;
  GLuint program_;
};

}  // namespace

TEST_CASE("a host's fragment shader samples planes with our include", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  GlRig rig(checked(backend));
  const auto current = rig.use();
  const HostShader shader(rig);
  for (const FormatInfo& format : formats()) {
    INFO(format.name);
    if (!can_be_sampled(format)) {
      expect_error(ErrorCode::unsupported, {format.name}, [&] { make_sampling(format.format, sampled_size); });
      continue;
    }
    const check::Pattern frame = noise({format.format, sampled_size});
    gl::Planes planes = rig.converter->make_planes(frame.frame().layout(), {.host_sampled = true});
    planes.upload(frame.frame());
    for (const Options& options : sampled_options)
      expect_sampled(frame.frame(), shader.draw(planes, make_sampling(format.format, sampled_size, options)), options);
  }
}

TEST_CASE("a host's fragment shader samples imported planes", "[dmabuf]") {
  GlRig rig(checked(Backend::gles));
  const auto current = rig.use();
  const HostShader shader(rig);
  for (const Format format : {Format::m420, Format::yuyv}) {
    const check::Pattern frame = noise({format, sampled_size, {{256}}});
    const check::DmabufCopy buffers = shared(frame.frame());
    gl::Planes planes =
        rig.converter->import_planes(buffers.frame(), {.allow_copy = !has_dmabufs(), .host_sampled = true});
    planes.acquire();
    expect_sampled(frame.frame(), shader.draw(planes, planes.sampling()), {});
    planes.release();
  }
}
