#include "support/gl_rig.hpp"
#include "support/sampled.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// A host's fragment shader, which samples three or four planes with our include.
class HostShader {
 public:
  explicit HostShader(const GlRig& rig)
      : rig_(rig),
        texture_(GlRig::make_texture(GL_RGBA8, drawn_size)),
        program_(GlRig::make_program(rig.device().backend, std::string(sample_glsl()) + R"(
          uniform highp sampler2D planes[4];
          uniform bool passes_four;
          uniform YuvgpuSampling sampling;
          out vec4 colour;
          void main() {
            vec2 uv = gl_FragCoord.xy / vec2(61.0, 30.0);
            if (passes_four) colour = yuvgpu_sample(planes[0], planes[1], planes[2], planes[3], sampling, uv);
            else colour = yuvgpu_sample(planes[0], planes[1], planes[2], sampling, uv);
          })")) {
    GLuint vertices = 0;
    glGenVertexArrays(1, &vertices);
    glBindVertexArray(vertices);
    GlRig::make_framebuffer(texture_);
    glViewport(0, 0, drawn_size.width, drawn_size.height);
    glUseProgram(program_);
    glUniform1iv(glGetUniformLocation(program_, "planes"), 4, std::array{0, 1, 2, 3}.data());
  }

  [[nodiscard]] RgbImage draw(const gl::Planes& planes, const Sampling& sampling, int passed_planes) const {
    glUniform1i(glGetUniformLocation(program_, "passes_four"), passed_planes == 4 ? 1 : 0);
    for (int i = 3; i >= 0; --i) {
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
    for (const Options& options : sampled_options) {
      const Sampling sampling = make_sampling(format.format, sampled_size, options);
      expect_sampled(frame.frame(), shader.draw(planes, sampling, 3), shader.draw(planes, sampling, 4), options);
    }
  }
}

TEST_CASE("a host's fragment shader samples imported planes", "[dmabuf]") {
  GlRig rig(checked(gles_or_gl()));
  const auto current = rig.use();
  const HostShader shader(rig);
  for (const Format format : {Format::m420, Format::yuyv, Format::yuva444p}) {
    const check::Pattern frame = noise({format, sampled_size, {{256}}});
    const check::DmabufCopy buffers = shared(frame.frame());
    gl::Planes planes =
        rig.converter->import_planes(buffers.frame(), {.allow_copy = !has_dmabufs(), .host_sampled = true});
    planes.acquire();
    expect_sampled(frame.frame(), shader.draw(planes, planes.sampling(), 3), shader.draw(planes, planes.sampling(), 4),
                   {});
    planes.release();
  }
}
