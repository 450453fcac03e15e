#include <yuvgpu/yuvgpu_gl.h>

#include "api/c_support.hpp"
#include "dmabuf/mapping.hpp"
#include "support/gl_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// A current context, with a C converter whose target is a texture.
struct GlHost : Clip {
  GlHost() {
    REQUIRE_OK(yuvgpu_gl_converter_create(converter.out()));
    const yuvgpu_gl_target_image image{sizeof image, texture};
    REQUIRE_OK(yuvgpu_gl_make_target(converter, &image, target.out()));
  }

  [[nodiscard]] RgbImage read() const { return rig.read(texture, RgbFormat::rgba8, size); }

  GlRig rig{checked(gles_or_gl())};
  gl::Device::Current current = rig.use();
  GLuint texture = GlRig::make_texture(GL_RGBA8, size);
  Handle<yuvgpu_gl_converter> converter{yuvgpu_gl_converter_destroy};
  Handle<yuvgpu_gl_target> target{yuvgpu_gl_target_destroy};
  Handle<yuvgpu_gl_planes> planes{yuvgpu_gl_planes_destroy};
  Handle<yuvgpu_gl_planes> other_planes{yuvgpu_gl_planes_destroy};
};

}  // namespace

TEST_CASE_METHOD(GlHost, "C uploads, wraps, converts and deinterlaces on GL", "[api]") {
  REQUIRE_OK(yuvgpu_gl_make_planes(converter, &frame, YUVGPU_PLANES_HOST_SAMPLED, planes.out()));
  REQUIRE_OK(yuvgpu_gl_planes_upload(planes, &frame));
  REQUIRE_OK(yuvgpu_gl_prepare(converter, planes, target, nullptr));
  REQUIRE_OK(yuvgpu_gl_convert(converter, planes, target, nullptr, nullptr));
  expect_promise(pattern.frame(), read());
  Sampling sampling;
  REQUIRE_OK(yuvgpu_gl_planes_sampling(planes, nullptr, sampling.words.data()));
  CHECK(sampling.words == make_sampling(Format::nv12, size).words);

  std::array<std::uint32_t, 2> textures{};
  for (const int plane : {0, 1}) REQUIRE_OK(yuvgpu_gl_planes_texture(planes, plane, &textures.at(to_size(plane))));
  Handle<yuvgpu_gl_planes> wrapped(yuvgpu_gl_planes_destroy);
  REQUIRE_OK(yuvgpu_gl_wrap_planes(converter, frame.format, c_size, textures.data(), 2, wrapped.out()));
  REQUIRE_OK(yuvgpu_gl_make_planes(converter, &frame, YUVGPU_PLANES_HOST_SAMPLED, other_planes.out()));
  REQUIRE_OK(yuvgpu_gl_planes_upload(other_planes, &earlier_frame));
  REQUIRE_OK(yuvgpu_gl_prepare_after(converter, wrapped, other_planes.out(), 1, target, &adaptive));
  REQUIRE_OK(yuvgpu_gl_convert_after(converter, wrapped, other_planes.out(), 1, target, &adaptive, nullptr));
  expect_deinterlaced(read());
}

TEST_CASE_METHOD(GlHost, "C imports a DMA-BUF on GL, and draws it into a framebuffer", "[api][dmabuf]") {
  Handle<yuvgpu_gl_converter> drawing(yuvgpu_gl_converter_destroy);
  const yuvgpu_gl_converter_options options{sizeof options, YUVGPU_STAGE_FRAGMENT};
  REQUIRE_OK(yuvgpu_gl_converter_create_with(&options, drawing.out()));
  Handle<yuvgpu_gl_target> window(yuvgpu_gl_target_destroy);
  const yuvgpu_gl_target_framebuffer framebuffer{sizeof framebuffer, GlRig::make_framebuffer(texture), c_size, 1};
  REQUIRE_OK(yuvgpu_gl_wrap_framebuffer(drawing, &framebuffer, window.out()));

  const check::DmabufCopy copy = shared(pattern.frame());
  const yuvgpu_dmabuf_frame dmabuf = c_frame(copy.frame());
  REQUIRE_OK(yuvgpu_gl_import_planes(drawing, &dmabuf, 0, planes.out()));
  REQUIRE_OK(yuvgpu_gl_planes_acquire(planes, -1));
  REQUIRE_OK(yuvgpu_gl_convert(drawing, planes, window, nullptr, nullptr));
  REQUIRE_OK(yuvgpu_gl_planes_release(planes));
  yuvgpu_import_status status{};
  REQUIRE_OK(yuvgpu_gl_planes_import_status(planes, &status));
  CHECK((status.bytes_copied == 0) == imports());
  int fence = -1;
  CHECK(yuvgpu_gl_planes_export_fence(planes, &fence) ==
        (status.gives_fences != 0 ? YUVGPU_OK : YUVGPU_ERROR_UNSUPPORTED));
  CHECK(fence_signalled(UniqueFd(fence).get(), 10000));
  expect_promise(pattern.frame(), read());
}

TEST_CASE_METHOD(GlHost, "a C stream on GL converts and draws a video by its description", "[api]") {
  Handle<yuvgpu_gl_stream> stream(yuvgpu_gl_stream_destroy);
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_gl_stream_create(nullptr, 0, stream.out()));
  REQUIRE_OK(yuvgpu_video_wrap(&frame, nullptr, &description, video.out()));
  yuvgpu_gl_target_image image{sizeof image};
  REQUIRE_OK(yuvgpu_gl_stream_convert(stream, video, nullptr, &image));
  expect_promise(pattern.frame(), rig.read(image.texture, RgbFormat::rgba8, size), described);

  REQUIRE_OK(yuvgpu_gl_stream_convert(stream, video, &adaptive, &image));
  yuvgpu_gl_stream_forget_history(stream);
  yuvgpu_gl_stream_forget_imports(stream);
  REQUIRE_OK(yuvgpu_gl_stream_convert(stream, video, &adaptive, &image));
  expect_promise(pattern.frame(), rig.read(image.texture, RgbFormat::rgba8, size), {.deinterlace = Deinterlace::bob});

  GlRig::make_framebuffer(texture);
  glViewport(0, 0, size.width, size.height);
  yuvgpu_rect picture{};
  const yuvgpu_display exact{.struct_size = sizeof exact, .quality = YUVGPU_QUALITY_EXACT};
  REQUIRE_OK(yuvgpu_gl_stream_draw(stream, video, &exact, &picture));
  CHECK(picture.width == size.width);
  Options from_the_bottom = described;
  from_the_bottom.flip = Flip::vertical;
  expect_promise(pattern.frame(), read(), from_the_bottom);
  yuvgpu_import_status status{};
  REQUIRE_OK(yuvgpu_gl_stream_import_status(stream, &status));
  CHECK(status.mode == YUVGPU_IMPORT_COPY);
}

TEST_CASE_METHOD(GlHost, "a C stream on GL makes textures of its picture", "[api]") {
  Handle<yuvgpu_gl_stream> stream(yuvgpu_gl_stream_destroy);
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_gl_stream_create(nullptr, 0, stream.out()));
  REQUIRE_OK(yuvgpu_video_wrap(&frame, nullptr, &description, video.out()));
  REQUIRE_OK(yuvgpu_gl_stream_update(stream, video, 0));
  yuvgpu_gl_target_image made{sizeof made};
  const auto level_parameter = [&](int level, GLenum name) {
    GLint value = 0;
    glBindTexture(GL_TEXTURE_2D, made.texture);
    glGetTexLevelParameteriv(GL_TEXTURE_2D, level, name, &value);
    return value;
  };

  REQUIRE_OK(yuvgpu_gl_stream_texture(stream, &exactly_mirrored, nullptr, &made));
  CHECK(Size{made.size.width, made.size.height} == size);
  CHECK(level_parameter(0, GL_TEXTURE_INTERNAL_FORMAT) == GL_SRGB8_ALPHA8);
  CHECK(level_parameter(1, GL_TEXTURE_WIDTH) == 0);

  // With nowhere to put its result, a call leaves the texture as it was.
  CHECK(yuvgpu_gl_stream_texture(stream, nullptr, nullptr, nullptr) == YUVGPU_ERROR_INVALID_ARGUMENT);
  expect_mirrored_texture(rig.read(made.texture, RgbFormat::rgba8, size));

  REQUIRE_OK(yuvgpu_gl_stream_texture(stream, nullptr, &every_texture_option, &made));
  CHECK(Size{made.size.width, made.size.height} == Size{32, 4});
  CHECK(level_parameter(0, GL_TEXTURE_INTERNAL_FORMAT) == GL_RGBA16F);
  CHECK(level_parameter(5, GL_TEXTURE_WIDTH) == 1);

  const yuvgpu_texture_options flat{.struct_size = sizeof flat, .size = {8, 0}};
  CHECK(yuvgpu_gl_stream_texture(stream, nullptr, &flat, &made) == YUVGPU_ERROR_INVALID_ARGUMENT);
  CHECK(std::string(yuvgpu_last_error()).find("8x0") != std::string::npos);
}

TEST_CASE_METHOD(GlHost, "C converts a GL texture to YUV in buffers, textures and DMA-BUFs", "[api][dmabuf]") {
  const RgbImage picture = Reference(pattern.frame()).image();
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, size.width, size.height, GL_RGBA, GL_UNSIGNED_BYTE, picture.bytes().data());
  Handle<yuvgpu_gl_source> source(yuvgpu_gl_source_destroy);
  REQUIRE_OK(yuvgpu_gl_make_source(converter, texture, source.out()));
  Handle<yuvgpu_gl_yuv_target> yuv(yuvgpu_gl_yuv_target_destroy);
  const auto convert = [&] {
    REQUIRE_OK(yuvgpu_gl_prepare_yuv(converter, source, yuv, nullptr));
    REQUIRE_OK(yuvgpu_gl_convert_yuv(converter, source, yuv, nullptr, 0));
    glFinish();
  };

  SECTION("a buffer") {
    const std::size_t bytes = frame.planes[0].length;
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glBufferData(GL_COPY_READ_BUFFER, static_cast<GLsizeiptr>(bytes), nullptr, GL_STREAM_READ);
    REQUIRE_OK(yuvgpu_gl_wrap_yuv_buffers(converter, &frame, &buffer, 1, yuv.out()));
    convert();
    const void* written = glMapBufferRange(GL_COPY_READ_BUFFER, 0, static_cast<GLsizeiptr>(bytes), GL_MAP_READ_BIT);
    expect_yuv(picture, Frame({Format::nv12, size}, Bytes(static_cast<const std::uint8_t*>(written), bytes)));
    glUnmapBuffer(GL_COPY_READ_BUFFER);
  }
  SECTION("a texture") {
    const GLuint plane = GlRig::make_texture(GL_RGBA8, size);
    REQUIRE_OK(yuvgpu_gl_wrap_yuv_planes(converter, yuvgpu_parse_format("AYUV32"), c_size, &plane, 1, yuv.out()));
    convert();
    expect_yuv(picture, Frame({Format::ayuv32, size}, rig.read(plane, RgbFormat::rgba8, size).bytes()));
  }
  SECTION("a DMA-BUF") {
    const check::DmabufCopy copy = shared(earlier.frame());
    const yuvgpu_dmabuf_frame dmabuf = c_frame(copy.frame());
    REQUIRE(yuvgpu_gl_import_yuv_target(converter, &dmabuf, yuv.out()) ==
            (imports() ? YUVGPU_OK : YUVGPU_ERROR_UNSUPPORTED));
    if (imports()) {
      convert();
      MappedDmabuf(copy.frame()).read([&](const Frame& written) { expect_yuv(picture, written); });
    }
  }
}

TEST_CASE_METHOD(GlHost, "C checks an import, and converts into a DMA-BUF, on GL", "[.guest]") {
  const check::DmabufCopy buffers = shared(pattern.frame());
  const yuvgpu_dmabuf_frame dmabuf = c_frame(buffers.frame());
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(nullptr, &dmabuf, nullptr, video.out()));
  Handle<yuvgpu_gl_stream> stream(yuvgpu_gl_stream_destroy);
  REQUIRE_OK(yuvgpu_gl_stream_create(nullptr, 0, stream.out()));
  std::int32_t proof = 0;
  REQUIRE_OK(yuvgpu_gl_stream_check_import(stream, video, &proof));
  CHECK(proof == YUVGPU_PROOF_PROVEN);

  const UniqueFd memory = shareable_memory(4 * area(size));
  const yuvgpu_rgb_dmabuf picture{sizeof picture, memory.get(), YUVGPU_RGBA8, c_size};
  Handle<yuvgpu_gl_target> imported(yuvgpu_gl_target_destroy);
  REQUIRE_OK(yuvgpu_gl_import_target(converter, &picture, imported.out()));
  REQUIRE_OK(yuvgpu_gl_make_planes(converter, &frame, 0, planes.out()));
  REQUIRE_OK(yuvgpu_gl_planes_upload(planes, &frame));
  REQUIRE_OK(yuvgpu_gl_convert(converter, planes, imported, nullptr, nullptr));
  glFinish();
  expect_pattern_in(memory);
}

TEST_CASE_METHOD(GlHost, "a C stream on GL makes a tensor in a buffer and in a DMA-BUF", "[api][dmabuf]") {
  Handle<yuvgpu_video> video(yuvgpu_video_destroy);
  REQUIRE_OK(yuvgpu_video_wrap(&frame, nullptr, nullptr, video.out()));
  Handle<yuvgpu_gl_stream> stream(yuvgpu_gl_stream_destroy);
  REQUIRE_OK(yuvgpu_gl_stream_create(nullptr, 0, stream.out()));
  Handle<yuvgpu_gl_tensor_target> place(yuvgpu_gl_tensor_target_destroy);
  const auto make_tensor = [&] {
    yuvgpu_tensor_info info{sizeof info};
    REQUIRE_OK(yuvgpu_gl_stream_update(stream, video, 0));
    REQUIRE_OK(yuvgpu_gl_stream_tensor(stream, place, nullptr, &info, nullptr));
    CHECK(info.bytes == tensor_bytes);
    glFinish();
  };
  SECTION("a buffer") {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glBufferData(GL_COPY_READ_BUFFER, tensor_bytes, nullptr, GL_STREAM_READ);
    REQUIRE_OK(yuvgpu_gl_stream_make_tensor_target(stream, buffer, 0, place.out()));
    make_tensor();
    const void* written = glMapBufferRange(GL_COPY_READ_BUFFER, 0, tensor_bytes, GL_MAP_READ_BIT);
    expect_tensor_of_pattern({static_cast<const std::uint8_t*>(written), tensor_bytes});
    glUnmapBuffer(GL_COPY_READ_BUFFER);
  }
  SECTION("a DMA-BUF") {
    const UniqueFd memory = shareable_memory(tensor_bytes);
    REQUIRE(yuvgpu_gl_stream_import_tensor_target(stream, memory.get(), 0, place.out()) ==
            (imports() ? YUVGPU_OK : YUVGPU_ERROR_UNSUPPORTED));
    if (imports()) {
      make_tensor();
      expect_tensor_of_pattern(bytes_of(map_file(memory.get(), tensor_bytes)));
    }
  }
}
