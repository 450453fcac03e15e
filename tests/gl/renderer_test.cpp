// What is particular to renderers and streams on GL.
#include <yuvgpu/yuvgpu_gl.h>

#include <yuvgpu/gl/stream.hpp>

#include "support/drawn.hpp"
#include "support/gl_calls.hpp"
#include "support/gl_window.hpp"
#include "support/shared_context.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr Size window_size{48, 32};
constexpr Rect whole_window{0, 0, 48, 32};

template <class Draw>
RgbImage painted_by(const GlWindow& window, Draw draw) {
  window.clear();
  window.set_viewport(whole_window);
  draw();
  return window.read();
}

/// The textures that a decoder would leave a frame in.
std::vector<gl::HostPlane> textures_of(const gl::Planes& planes) {
  std::vector<gl::HostPlane> textures(to_size(planes.layout().plane_count()));
  for (std::size_t i = 0; i < textures.size(); ++i) textures[i] = {planes.texture(static_cast<int>(i))};
  return textures;
}

}  // namespace

TEST_CASE("a stream that is drawn in two contexts by turns builds and makes nothing more", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const std::array rigs{GlRig(checked(backend)), GlRig(checked(backend))};
  std::vector<GlWindow> windows;
  std::optional<gl::Stream> stream;
  for (const GlRig& rig : rigs) {
    const auto current = rig.use();
    windows.emplace_back(rig, window_size);
    if (!stream) stream.emplace();
  }
  COUNTED_GL(glLinkProgram, links);
  COUNTED_GL(glTexStorage2D, textures);
  for (int paint = 0; paint < 8; ++paint) {
    const auto current = rigs.at(to_size(paint % 2)).use();
    const check::Pattern pattern = noise({Format::nv12, window_size}, paint);
    const RgbImage shown = painted_by(windows[to_size(paint % 2)], [&] { stream->draw(pattern.frame()); });
    expect_shown(shown, whole_window, pattern.frame(), whole_window);
  }
  CHECK(links.count() == 2);
  CHECK(textures.count() == 2 * 2);
}

TEST_CASE("contexts that share objects share a stream's picture, and others do not", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const GlRig rig(checked(backend));
  const auto current = rig.use();
  const GlWindow window(rig, window_size);
  const SharedGlContext loader;
  gl::Renderer renderer;
  gl::Stream stream(renderer);
  for (int number = 0; number < 4; ++number) {
    const check::Pattern pattern = noise({Format::yuv420, window_size}, number);
    loader.run([&] { stream.update(pattern.frame()); });
    expect_shown(painted_by(window, [&] { stream.draw(); }), whole_window, pattern.frame(), whole_window);
  }
  const GlRig stranger(checked(backend));
  const auto other = stranger.use();
  expect_all(painted_by(GlWindow(stranger, window_size), [&] { stream.draw({.background = {0, 0, 1, 1}}); }), blue);
}

TEST_CASE("textures that are dropped in another context are deleted when their own is next used", "[gl]") {
  const GlRig rig(checked(Backend::gles));
  const GlRig stranger(checked(Backend::gles));
  const auto current = rig.use();
  std::optional<gl::Stream> dropped;
  gl::Renderer renderer;
  gl::Stream stream(renderer);
  const check::Pattern pattern = noise({Format::grey, window_size});
  const GLuint texture = dropped.emplace(renderer).convert(pattern.frame()).texture;
  {
    const auto other = stranger.use();
    dropped.reset();
  }
  REQUIRE(glIsTexture(texture) == GL_TRUE);
  std::ignore = stream.converter().make_target({GlRig::make_texture(GL_RGBA8, window_size)});
  CHECK(glIsTexture(texture) == GL_FALSE);
}

TEST_CASE("the host's textures are drawn with no copy, at 8, 10, 12 and 16 bits", "[device-frames][old]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  GlRig rig(checked(backend));
  const auto current = rig.use();
  const GlWindow window(rig, window_size);
  gl::Renderer renderer;
  gl::Stream stream(renderer);
  const bool has_deep_textures = epoxy_is_desktop_gl() || epoxy_has_gl_extension("GL_EXT_texture_norm16");
  for (const Format format : {Format::nv12, Format::p010, Format::yuv422p12, Format::p016}) {
    INFO(info(format).name);
    if (info(format).depth > 8 && !has_deep_textures) continue;
    // The textures have two rows more than the frame.
    const check::Pattern coded = noise({format, {48, 34}});
    gl::Planes planes = rig.converter->make_planes(coded.frame().layout(), {.host_sampled = true});
    planes.upload(coded.frame());
    const DeviceFrame frame = stream.wrap(format, window_size, textures_of(planes)).described({.range = Range::full});
    window.clear();
    renderer.prepare(frame);
    COUNTED_GL(glLinkProgram, links);
    COUNTED_GL(glTexSubImage2D, uploads);
    stream.update(frame);
    const RgbImage shown = painted_by(window, [&] { stream.draw(); });
    CHECK(links.count() + uploads.count() == 0);
    CHECK(stream.import_status().mode == ImportMode::on_device);
    expect_shown(shown, whole_window, coded.frame().described({.range = Range::full, .crop = whole_window}),
                 whole_window);
  }
}

TEST_CASE("a scaled conversion in display quality is drawn, unless the compute stage is asked for", "[gl]") {
  FOR_BACKENDS(Backend::gl, Backend::gles);
  const Stage stage = GENERATE(Stage::automatic, Stage::compute);
  const GlRig rig(checked(backend));
  const auto current = rig.use();
  gl::Stream stream({stage});
  const YuvImage image = smooth(Format::nv12, window_size);
  const Options options{.scale = Size{36, 24}, .quality = Quality::display};
  COUNTED_GL(glDispatchCompute, dispatches);
  const gl::TargetImage result = stream.convert(image.frame(), options);
  CHECK(dispatches.count() == (stage == Stage::compute ? 1 : 0));
  expect_promise(image.frame(), rig.read(result.texture, RgbFormat::rgba8, result.size), options);
}

TEST_CASE("each upload and pass is a debug group of its own", "[gl]") {
  const GlRig rig(checked(Backend::gl));
  const auto current = rig.use();
  const GlWindow window(rig, window_size);
  gl::Stream stream;
  COUNTED_GL(glPushDebugGroup, groups);
  painted_by(window, [&] { stream.draw(noise({Format::grey, {48, 30}}).frame()); });
  CHECK(groups.count() == 4);  // The upload, the picture and two bars.
  CHECK(gl::get_integer(GL_DEBUG_GROUP_STACK_DEPTH) == 1);
}

TEST_CASE("a wall on GL from C, with a frame in memory and one in textures", "[device-frames]") {
  GlRig rig(checked(Backend::gles));
  const auto current = rig.use();
  const GlWindow window(rig, window_size);
  const std::array patterns{noise({Format::grey, window_size}, 1), noise({Format::grey, window_size}, 2)};
  const Bytes bytes = patterns[0].frame().buffer(0);
  const yuvgpu_frame in_memory{
      sizeof in_memory, yuvgpu_parse_format("GREY"), {48, 32}, 0, {{bytes.data(), bytes.size()}}};
  gl::Planes planes = rig.converter->make_planes(patterns[1].frame().layout(), {.host_sampled = true});
  planes.upload(patterns[1].frame());
  const std::uint32_t texture = planes.texture(0);

  yuvgpu_gl_renderer* renderer = nullptr;
  yuvgpu_gl_stream* stream = nullptr;
  yuvgpu_video* video = nullptr;
  yuvgpu_device_frame* on_device = nullptr;
  REQUIRE(yuvgpu_gl_renderer_create(nullptr, &renderer) == YUVGPU_OK);
  REQUIRE(yuvgpu_gl_stream_create_in(renderer, 0, &stream) == YUVGPU_OK);
  REQUIRE(yuvgpu_video_wrap(&in_memory, nullptr, nullptr, &video) == YUVGPU_OK);
  REQUIRE(yuvgpu_gl_stream_wrap(stream, in_memory.format, in_memory.size, &texture, 1, &on_device) == YUVGPU_OK);
  CHECK(yuvgpu_gl_renderer_prepare(renderer, &in_memory, nullptr, nullptr) == YUVGPU_OK);
  CHECK(yuvgpu_gl_renderer_prepare_device_frame(renderer, on_device, nullptr, nullptr) == YUVGPU_OK);
  COUNTED_GL(glLinkProgram, links);
  const auto shown = [&] {
    return painted_by(window, [&] { CHECK(yuvgpu_gl_stream_draw_picture(stream, nullptr, nullptr) == YUVGPU_OK); });
  };
  CHECK(yuvgpu_gl_stream_update(stream, video, 0) == YUVGPU_OK);
  expect_shown(shown(), whole_window, patterns[0].frame(), whole_window);
  CHECK(yuvgpu_gl_stream_update_device_frame(stream, on_device, nullptr, 0) == YUVGPU_OK);
  expect_shown(shown(), whole_window, patterns[1].frame(), whole_window);
  yuvgpu_gl_stream_forget_picture(stream);
  expect_all(shown(), {0, 0, 0});
  CHECK(links.count() == 0);
  CHECK(yuvgpu_gl_stream_update(stream, video, 9) == YUVGPU_ERROR_INVALID_ARGUMENT);

  yuvgpu_device_frame_destroy(on_device);
  yuvgpu_video_destroy(video);
  yuvgpu_gl_renderer_destroy(renderer);
  yuvgpu_gl_stream_destroy(stream);
}
