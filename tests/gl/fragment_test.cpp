// The fragment stage. Those tagged [old] also run on drivers that are cut down to OpenGL 3.0 and OpenGL ES 3.0.
#include <yuvgpu/check/selftest.hpp>

#include <yuvgpu/gl/stream.hpp>

#include "support/gl_rig.hpp"
#include "support/test.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

HeadlessOptions drawing(Backend backend) {
  HeadlessOptions options = checked(backend);
  options.stage = Stage::fragment;
  return options;
}

std::vector<GLenum> raster_switches(Backend backend) {
  std::vector<GLenum> switches{GL_BLEND,     GL_SCISSOR_TEST, GL_STENCIL_TEST,      GL_DEPTH_TEST,
                               GL_CULL_FACE, GL_DITHER,       GL_RASTERIZER_DISCARD};
  if (backend == Backend::gl)
    switches.insert(switches.end(), {GL_FRAMEBUFFER_SRGB, GL_COLOR_LOGIC_OP, GL_CLIP_DISTANCE0});
  return switches;
}

void set_hostile_raster_state(Backend backend) {
  for (const GLenum name : raster_switches(backend)) glEnable(name);
  glBlendFuncSeparate(GL_ZERO, GL_ZERO, GL_DST_ALPHA, GL_SRC_COLOR);
  glBlendEquationSeparate(GL_FUNC_SUBTRACT, GL_MIN);
  glScissor(1, 1, 2, 2);
  glStencilFunc(GL_NEVER, 0, 0);
  glDepthFunc(GL_NEVER);
  glCullFace(GL_FRONT_AND_BACK);
  glColorMask(GL_FALSE, GL_TRUE, GL_FALSE, GL_FALSE);
  glViewport(3, 4, 5, 6);
  if (backend == Backend::gl) glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
  glUseProgram(GlRig::make_program(backend, "out highp vec4 colour; void main() { colour = vec4(1.0); }"));
}

std::vector<GLint> raster_state(Backend backend) {
  std::vector<GLint> state;
  for (const GLenum name : raster_switches(backend)) state.push_back(glIsEnabled(name));
  for (const int name :
       {GL_VIEWPORT, GL_SCISSOR_BOX, GL_COLOR_WRITEMASK, GL_DRAW_FRAMEBUFFER_BINDING, GL_READ_FRAMEBUFFER_BINDING,
        GL_VERTEX_ARRAY_BINDING, GL_CURRENT_PROGRAM, GL_ACTIVE_TEXTURE, GL_TEXTURE_BINDING_2D, GL_BLEND_SRC_RGB,
        GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA, GL_BLEND_DST_ALPHA, GL_BLEND_EQUATION_RGB, GL_BLEND_EQUATION_ALPHA}) {
    state.resize(state.size() + 4);
    glGetIntegerv(static_cast<GLenum>(name), &state[state.size() - 4]);
  }
  return state;
}

}  // namespace

TEST_CASE("a context without compute shaders converts by itself", "[old][not-on-wine]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  Headless gpu = open_headless(checked(backend));
  REQUIRE(!gpu.device().has_compute);
  for (const char* group :
       {"M420/bilinear", "YUV410/bicubic", "NV15/bilinear", "NV12_4L4/bilinear", "P010/deep", "output", "geometry"}) {
    for (const check::CaseResult& result : check::selftest(gpu, {.only = group})) {
      INFO(result.name << ": " << result.detail);
      CHECK(result.outcome == check::Outcome::passed);
    }
  }
  HeadlessOptions compute = checked(backend);
  compute.stage = Stage::compute;
  expect_error(ErrorCode::unavailable, {"compute"}, [&] { open_headless(compute); });
}

TEST_CASE("hostile raster state changes nothing, and is still there afterwards", "[gl][old]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const GLenum format = GENERATE(GLenum{GL_RGBA8}, GLenum{GL_SRGB8_ALPHA8});
  const Options options = GENERATE(Options{}, Options{.crop = Rect{0, 0, 9, 9}, .scale = odd_size});
  GlRig rig(drawing(backend));
  const auto current = rig.use();
  const GLuint texture = GlRig::make_texture(format, odd_size);
  const check::Pattern frame = noise({Format::nv12, odd_size});
  GlRig::make_framebuffer(GlRig::make_texture(GL_RGBA8, {2, 2}));
  set_hostile_raster_state(backend);
  const auto before = raster_state(backend);
  {
    gl::Planes planes = rig.converter->make_planes(frame.frame().layout());
    gl::Target target = rig.converter->make_target({.texture = texture, .size = odd_size});
    planes.upload(frame.frame());
    rig.converter->convert(planes, target, options);
  }
  CHECK(raster_state(backend) == before);
  CHECK(glGetError() == GL_NO_ERROR);
  expect_promise(frame.frame(), rig.read(texture, RgbFormat::rgba8, odd_size), options);
}

TEST_CASE("drawing ignores hostile state and keeps it, even when the framebuffer is incomplete", "[gl][old]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  // The driver itself tells a listener about an incomplete framebuffer, so here glGetError() stands in for one.
  GlRig rig({.backend = backend});
  const auto current = rig.use();
  const GLuint texture = GlRig::make_texture(GL_RGBA8, odd_size);
  const check::Pattern frame = noise({Format::nv12, odd_size});
  GlRig::make_framebuffer(texture);
  set_hostile_raster_state(backend);
  glViewport(0, 0, odd_size.width, odd_size.height);
  const auto before = raster_state(backend);

  gl::Stream stream;
  stream.draw(frame.frame());
  CHECK(raster_state(backend) == before);
  stream.draw({.blend = Blend::over, .clip = Rect{4, 4, 20, 9}});
  const gl::TargetImage for_scene = stream.texture({}, {.mipmaps = true});
  CHECK(raster_state(backend) == before);
  glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 0, 0);
  expect_error(refused, {"complete"}, [&] { stream.draw(frame.frame()); });
  CHECK(raster_state(backend) == before);
  CHECK(glGetError() == GL_NO_ERROR);
  expect_promise(frame.frame(), rig.read(texture, RgbFormat::rgba8, odd_size),
                 {.flip = Flip::vertical, .quality = Quality::display});
  expect_promise(frame.frame(), rig.read(for_scene.texture, RgbFormat::rgba8, odd_size), {.quality = Quality::display});
}

TEST_CASE("a stream goes on drawing after its widget has been given a new context", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const check::Pattern frame = noise({Format::nv12, odd_size});
  std::optional<gl::Stream> stream;
  for (int context = 0; context < 3; ++context) {
    GlRig rig(checked(backend));
    const auto current = rig.use();
    if (!stream) stream.emplace();
    const GLuint texture = GlRig::make_texture(GL_RGBA8, odd_size);
    GlRig::make_framebuffer(texture);
    glViewport(0, 0, odd_size.width, odd_size.height);
    stream->draw(frame.frame());
    expect_promise(frame.frame(), rig.read(texture, RgbFormat::rgba8, odd_size),
                   {.flip = Flip::vertical, .quality = Quality::display});
  }
}

TEST_CASE("a plain glTexImage2D texture is a target, in RGB or RGBA", "[gl][old]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const GLenum format = GENERATE(GLenum{GL_RGB}, GLenum{GL_RGBA});
  GlRig rig(checked(backend));
  const auto current = rig.use();
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), odd_size.width, odd_size.height, 0, format,
               GL_UNSIGNED_BYTE, nullptr);
  const check::Pattern frame = noise({Format::yuyv, odd_size});
  gl::Planes planes = rig.converter->make_planes(frame.frame().layout());
  gl::Target target = rig.converter->make_target({.texture = texture, .size = odd_size});
  planes.upload(frame.frame());
  rig.converter->convert(planes, target);
  expect_promise(frame.frame(), rig.read(texture, RgbFormat::rgba8, odd_size));
}

TEST_CASE("a rectangle of the host's framebuffer is drawn, either way up, and the rest is kept", "[gl][old]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const bool bottom_up = GENERATE(false, true);
  constexpr Size room{50, 30};
  constexpr Point corner{5, 2};
  GlRig rig(checked(backend));
  const auto current = rig.use();
  const GLuint texture = GlRig::make_texture(GL_RGBA8, room);
  gl::Target target = rig.converter->wrap_framebuffer({GlRig::make_framebuffer(texture), room, bottom_up});
  glClearColor(0, 0, 1, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  const check::Pattern frame = noise({Format::yuv420m, {64, 40}});
  gl::Planes planes = rig.converter->make_planes(frame.frame().layout());
  planes.upload(frame.frame());
  rig.converter->convert(planes, target, {.scale = odd_size}, {corner});

  const RgbImage all = rig.read(texture, RgbFormat::rgba8, room);
  const int top = bottom_up ? room.height - corner.y - odd_size.height : corner.y;
  const RgbView drawn(RgbFormat::rgba8, odd_size, all.bytes().subspan(to_size(4 * (top * room.width + corner.x))),
                      all.view().stride());
  expect_promise(frame.frame(), drawn, {.flip = bottom_up ? Flip::vertical : Flip::none, .scale = odd_size});
  CHECK(pixel(all, corner.x - 1, top) == blue);
  CHECK(pixel(all, corner.x, top + odd_size.height) == blue);
}

TEST_CASE("objects of a context that is gone leave a new one alone, even at the same address", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  std::optional<gl::Planes> survivor;
  {
    GlRig old(checked(backend));
    const auto current = old.use();
    survivor = old.converter->make_planes({Format::yuv420m, odd_size});
  }
  const auto fresh = gl::open_device(checked(backend));
  const gl::Device::Current current(*fresh);
  std::array<GLuint, 8> textures{};
  for (GLuint& texture : textures) texture = GlRig::make_texture(GL_RGBA8, odd_size);
  expect_error(ErrorCode::invalid_argument, {"not the one"}, [&] {
    survivor->upload(noise({Format::yuv420m, odd_size}).frame());
  });
  survivor.reset();
  CHECK(std::ranges::all_of(textures, [](GLuint texture) { return glIsTexture(texture) == GL_TRUE; }));
}

TEST_CASE("GL's timer queries give a time", "[gl]") {
  Headless gpu = gl::open_headless(checked(Backend::gl), {.timed = true});
  gpu.convert(noise({Format::nv12, {320, 240}}).frame());
  CHECK(gpu.gpu_time() > std::chrono::nanoseconds(0));
}
