#include <yuvgpu/yuvgpu_gl.h>

#include "support/gl_rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

void set_hostile_state(Backend backend) {
  std::array<GLuint, 2> buffers{};
  GLuint sampler = 0;
  glGenBuffers(2, buffers.data());
  glGenSamplers(1, &sampler);
  glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  for (GLuint unit = 0; unit < 6; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindImageTexture(unit, GlRig::make_texture(GL_R32UI, {2, 2}), 0, GL_FALSE, 0, GL_READ_ONLY, GL_R32UI);
    glBindSampler(unit, sampler);
  }
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffers[0]);
  glBufferData(GL_PIXEL_UNPACK_BUFFER, 4096, nullptr, GL_STATIC_DRAW);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffers[0]);
  glBindBufferRange(GL_SHADER_STORAGE_BUFFER, 3, buffers[0], 256, 512);
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffers[1]);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 512);
  glPixelStorei(GL_UNPACK_ALIGNMENT, 8);
  glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
  glPixelStorei(GL_UNPACK_SKIP_PIXELS, 3);
  if (backend == Backend::gl) glPixelStorei(GL_UNPACK_SWAP_BYTES, 1);
  glEnable(GL_RASTERIZER_DISCARD);
  glUseProgram(GlRig::make_program(backend, "out highp vec4 colour; void main() { colour = vec4(1.0); }"));
}

std::vector<GLint> read_state(Backend backend) {
  std::vector<GLint> state;
  for (const int name :
       {GL_ACTIVE_TEXTURE, GL_CURRENT_PROGRAM, GL_PIXEL_UNPACK_BUFFER_BINDING, GL_SHADER_STORAGE_BUFFER_BINDING,
        GL_UNPACK_ROW_LENGTH, GL_UNPACK_ALIGNMENT, GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_PIXELS, GL_RASTERIZER_DISCARD}) {
    state.push_back(gl::get_integer(static_cast<GLenum>(name)));
  }
  if (backend == Backend::gl) state.push_back(gl::get_integer(GL_UNPACK_SWAP_BYTES));
  for (GLuint unit = 0; unit < 6; ++unit) {
    glActiveTexture(GL_TEXTURE0 + unit);
    state.insert(state.end(), {gl::get_integer(GL_TEXTURE_BINDING_2D), gl::get_integer(GL_SAMPLER_BINDING)});
    for (const int name :
         {GL_IMAGE_BINDING_NAME, GL_IMAGE_BINDING_ACCESS, GL_IMAGE_BINDING_FORMAT, GL_SHADER_STORAGE_BUFFER_BINDING,
          GL_SHADER_STORAGE_BUFFER_START, GL_SHADER_STORAGE_BUFFER_SIZE}) {
      glGetIntegeri_v(static_cast<GLenum>(name), unit, &state.emplace_back());
    }
  }
  return state;
}

}  // namespace

TEST_CASE("hostile GL state changes nothing, and is still there afterwards", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const GLenum format = GENERATE(GLenum{GL_RGBA8}, GLenum{GL_SRGB8_ALPHA8});
  const Options options = GENERATE(Options{}, Options{.crop = Rect{0, 0, 9, 9}, .scale = odd_size});
  GlRig rig(checked(backend));
  const auto current = rig.use();
  const GLuint texture = GlRig::make_texture(format, odd_size);
  const check::Pattern frame = noise({Format::nv12, odd_size});
  set_hostile_state(backend);
  const auto before = read_state(backend);
  {
    gl::Converter converter;
    gl::Planes planes = converter.make_planes(frame.frame().layout());
    gl::Target target = converter.make_target({texture});
    planes.upload(frame.frame());
    converter.convert(planes, target, options);
    CHECK(read_state(backend) == before);
  }
  CHECK(read_state(backend) == before);
  CHECK(glGetError() == GL_NO_ERROR);
  expect_promise(frame.frame(), rig.read(texture, RgbFormat::rgba8, odd_size), options);
}

TEST_CASE("a GL host's mistakes are named", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  expect_error(ErrorCode::unavailable, {"no GL context"}, [] { gl::Converter(); });
  GlRig rig(checked(backend));
  gl::Converter& converter = *rig.converter;
  const auto make_planes = [&] { std::ignore = converter.make_planes({Format::nv12, odd_size}); };
  expect_error(ErrorCode::unavailable, {"no GL context"}, make_planes);
  {
    const GlRig other(checked(backend));
    const auto wrong = other.use();
    expect_error(refused, {"not the one"}, make_planes);
  }
  const auto current = rig.use();
  expect_error(refused, {"99", "no texture"}, [&] { std::ignore = converter.make_target({99}); });
  const GLuint r8 = GlRig::make_texture(GL_R8, odd_size);
  expect_error(ErrorCode::unsupported, {"GL_R8", "GL_RGBA8"}, [&] { std::ignore = converter.make_target({r8}); });
  expect_error(refused, {"level 1"}, [&] { std::ignore = converter.make_target({r8, 1}); });
  const std::array<gl::HostPlane, 2> planes{{{r8}, {r8}}};
  expect_error(refused, {"plane 1", "2 normalised"},
               [&] { std::ignore = converter.wrap_planes(Format::nv12, odd_size, planes); });
  expect_error(refused, {"37x21", "38x21"}, [&] {
    std::ignore = converter.wrap_planes(Format::nv12, {38, 21}, planes);
  });
}

TEST_CASE("embedding on GL from C", "[gl]") {
  const GlRig rig(checked(gles_or_gl()));
  yuvgpu_gl_converter* converter = nullptr;
  CHECK(yuvgpu_gl_converter_create(&converter) == YUVGPU_ERROR_UNAVAILABLE);
  const auto current = rig.use();
  const check::Pattern noisy = noise({Format::nv12, odd_size});
  const Bytes bytes = noisy.frame().buffer(0);
  const yuvgpu_frame frame{
      sizeof frame, yuvgpu_parse_format("NV12"), {odd_size.width, odd_size.height}, 0, {{bytes.data(), bytes.size()}}};
  const yuvgpu_gl_target_image image{sizeof image, GlRig::make_texture(GL_RGBA8, odd_size)};
  yuvgpu_gl_planes* planes = nullptr;
  yuvgpu_gl_target* target = nullptr;
  REQUIRE(yuvgpu_gl_converter_create(&converter) == YUVGPU_OK);
  REQUIRE(yuvgpu_gl_make_planes(converter, &frame, 0, &planes) == YUVGPU_OK);
  REQUIRE(yuvgpu_gl_make_target(converter, &image, &target) == YUVGPU_OK);
  CHECK(yuvgpu_gl_planes_upload(planes, &frame) == YUVGPU_OK);
  CHECK(yuvgpu_gl_convert(converter, planes, target, nullptr, nullptr) == YUVGPU_OK);
  expect_promise(noisy.frame(), rig.read(image.texture, RgbFormat::rgba8, odd_size));
  yuvgpu_gl_target_destroy(target);
  yuvgpu_gl_planes_destroy(planes);
  yuvgpu_gl_converter_destroy(converter);
}
