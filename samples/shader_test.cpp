// Tests a conversion shader of your own with yuvgpu::check and Catch2, on a machine with no display.
// Link it with yuvgpu::check and Catch2::Catch2WithMain.
#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <epoxy/egl.h>

#include <yuvgpu/check/diagnose.hpp>
#include <yuvgpu/check/pattern.hpp>

#include "window/gl_program.hpp"

namespace {

constexpr const char* whole_screen = R"(#version 310 es
void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0); })";

// The shader under test: YUYV, BT.601, limited range, nearest chroma.
constexpr const char* my_shader = R"(#version 310 es
precision highp float;
uniform highp sampler2D yuyv;
out vec4 colour;
void main() {
  ivec2 pixel = ivec2(gl_FragCoord.xy);
  vec4 pair = 255.0 * texelFetch(yuyv, ivec2(pixel.x / 2, pixel.y), 0);
  float y = (pair[2 * (pixel.x % 2)] - 16.0) / 219.0;
  vec2 c = (pair.ga - 128.0) / 224.0;
  colour = vec4(y + vec3(1.402 * c.y, -0.344136 * c.x - 0.714136 * c.y, 1.772 * c.x), 1.0);
})";

yuvgpu::RgbImage run_my_shader(const yuvgpu::Frame& frame) {
  const auto [width, height] = frame.layout().size();
  EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, nullptr);
  REQUIRE(eglInitialize(display, nullptr, nullptr) == EGL_TRUE);
  const std::unique_ptr<void, void (*)(EGLDisplay)> owner(display, [](EGLDisplay all) {
    eglReleaseThread();
    eglTerminate(all);
  });
  const std::array version{EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
  EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version.data());
  REQUIRE(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context) == EGL_TRUE);

  std::array<GLuint, 2> textures{};
  glGenTextures(2, textures.data());
  glBindTexture(GL_TEXTURE_2D, textures[0]);
  glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, width, height);
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, textures[0], 0);
  glBindTexture(GL_TEXTURE_2D, textures[1]);
  glTexStorage2D(GL_TEXTURE_2D, 1, GL_RGBA8, width / 2, height);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width / 2, height, GL_RGBA, GL_UNSIGNED_BYTE, frame.buffer(0).data());

  glViewport(0, 0, width, height);
  glUseProgram(windowing::make_program(whole_screen, my_shader));
  glDrawArrays(GL_TRIANGLES, 0, 3);
  yuvgpu::RgbImage rgb(yuvgpu::RgbFormat::rgba8, {width, height});
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, rgb.bytes().data());
  return rgb;
}

}  // namespace

TEST_CASE("my shader converts YUYV") {
  using namespace yuvgpu;
  const check::Pattern noise({Format::yuyv, {128, 64}}, {.kind = check::PatternKind::noise});
  const RgbImage rgb = run_my_shader(noise.frame());

  const check::Diagnosis result =
      check::diagnose(noise.frame(), rgb, {.matrix = Matrix::bt601, .filter = Filter::nearest});
  INFO(result.explanation);
  CHECK(result.verdict == check::Verdict::agrees);

  // Had you meant it to be BT.709, this is what you would be told.
  const check::Diagnosis wrong =
      check::diagnose(noise.frame(), rgb, {.matrix = Matrix::bt709, .filter = Filter::nearest});
  CHECK(wrong.explanation.starts_with("It looks as if the matrix is bt601, not bt709."));
}
