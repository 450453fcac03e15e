#include "support/gl_rig.hpp"

#include <cstring>

#include "base/access.hpp"
#include "gl/converter.hpp"
#include "window/gl_program.hpp"

namespace yuvgpu::test {
namespace {

/// Plane textures are read back through a framebuffer, so they must be of 8 bits.
class GlYuvStream final : public YuvStream {
 public:
  GlYuvStream(GlRig& rig, GLuint texture, const FrameLayout& layout, YuvPlace place) : rig_(rig), layout_(layout) {
    const auto current = rig.use();
    source_ = rig.converter->make_source({texture});
    const std::vector<std::uint8_t> bytes(round_up(layout.stored_bytes(), std::size_t{4}), untouched);
    glGenBuffers(1, &buffer_.buffer);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer_.buffer);
    glBufferData(GL_COPY_READ_BUFFER, static_cast<GLsizeiptr>(bytes.size()), bytes.data(), GL_STREAM_READ);
    for (int i = 0; place == YuvPlace::planes && i < layout.plane_count(); ++i) {
      const PlaneTexture plane = plane_texture(layout.format(), layout.size(), i);
      planes_.push_back({GlRig::make_texture(plane.channels == 1   ? GL_R8
                                             : plane.channels == 2 ? GL_RG8
                                                                   : GL_RGBA8,
                                             plane.size)});
    }
    target_ = place == YuvPlace::buffer ? rig.converter->wrap_yuv_buffers(layout, {&buffer_, 1})
                                        : rig.converter->wrap_yuv_planes(layout.format(), layout.size(), planes_);
  }

  ~GlYuvStream() override {
    const auto current = rig_.use();
    source_.reset();
    target_.reset();
    glDeleteBuffers(1, &buffer_.buffer);
    for (const gl::HostPlane& plane : planes_) glDeleteTextures(1, &plane.texture);
  }

  std::optional<std::chrono::nanoseconds> convert(const Options& options) override {
    const auto current = rig_.use();
    rig_.converter->convert(*source_, *target_, options);
    glFinish();
    return std::nullopt;
  }

  YuvImage read() override {
    const auto current = rig_.use();
    YuvImage result(layout_);
    const MutableBytes out = result.mutable_frame().buffer(0);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer_.buffer);
    std::memcpy(out.data(),
                glMapBufferRange(GL_COPY_READ_BUFFER, 0, static_cast<GLsizeiptr>(out.size()), GL_MAP_READ_BIT),
                out.size());
    glUnmapBuffer(GL_COPY_READ_BUFFER);
    for (int i = 0; to_size(i) < planes_.size(); ++i) {
      const PlaneTexture plane = plane_texture(layout_.format(), layout_.size(), i);
      const RgbImage texels = rig_.read(planes_[to_size(i)].texture, RgbFormat::rgba8, plane.size);
      const std::size_t channels = to_size(plane.channels);
      for (std::size_t texel = 0; texel < area(plane.size); ++texel)
        std::memcpy(&out[layout_.plane(i).offset + texel * channels], &texels.bytes()[4 * texel], channels);
    }
    return result;
  }

 private:
  GlRig& rig_;
  FrameLayout layout_;
  gl::HostBuffer buffer_;
  std::vector<gl::HostPlane> planes_;
  std::optional<gl::Source> source_;
  std::optional<gl::YuvTarget> target_;
};

class GlStream final : public Stream {
 public:
  GlStream(GlRig& rig, const FrameLayout& layout, const StreamOptions& options)
      : rig_(rig), kind_(options.kind), planes_options_(options.planes) {
    const auto current = rig.use();
    const Size size = options.target.width != 0 ? options.target : layout.size();
    constexpr std::array<GLenum, 5> formats{GL_RGBA8, GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA16, GL_RGBA16F};
    texture_ = GlRig::make_texture(formats[to_size(kind_)], size);
    // Only ES has textures that are BGRA in name, and they cannot be immutable.
    if (kind_ == TargetKind::bgra8 && rig.device().backend == Backend::gles) {
      glDeleteTextures(1, &texture_);
      glGenTextures(1, &texture_);
      glBindTexture(GL_TEXTURE_2D, texture_);
      glTexImage2D(GL_TEXTURE_2D, 0, GL_BGRA, size.width, size.height, 0, GL_BGRA, GL_UNSIGNED_BYTE, nullptr);
    }
    target_ = rig.converter->make_target({.texture = texture_, .size = size});
    planes_ = rig.converter->make_planes(layout, options.planes);
    if (!options.wrapped) return;
    std::vector<gl::HostPlane> textures(to_size(layout.plane_count()));
    for (int i = 0; i < layout.plane_count(); ++i) textures[to_size(i)] = {planes_->texture(i)};
    wrapped_ = rig.converter->wrap_planes(layout.format(), layout.size(), textures);
  }

  ~GlStream() override {
    const auto current = rig_.use();
    wrapped_.reset();
    earlier_.reset();
    planes_.reset();
    target_.reset();
    glDeleteTextures(1, &texture_);
  }

  void upload(const Frame& frame) override {
    const auto current = rig_.use();
    planes_->upload(frame);
    glFinish();
  }

  void upload_earlier(const Frame& frame) override {
    const auto current = rig_.use();
    earlier_.emplace(rig_.converter->make_planes(frame.layout(), planes_options_)).upload(frame);
  }

  std::optional<std::chrono::nanoseconds> convert(const Options& options, Point position) override {
    const auto current = rig_.use();
    const gl::Planes* const earlier = earlier_ ? &*earlier_ : nullptr;
    rig_.converter->convert(wrapped_ ? *wrapped_ : *planes_, {&earlier, earlier_ ? 1U : 0U}, *target_, options,
                            {position});
    glFinish();
    return std::nullopt;
  }

  RgbImage read() override {
    const auto current = rig_.use();
    return rig_.read(texture_, kind_ == TargetKind::bgra8 ? RgbFormat::rgba8 : memory_format(kind_), target_->size());
  }

  std::unique_ptr<YuvStream> back_to_yuv(const FrameLayout& layout, YuvPlace place) override {
    return std::make_unique<GlYuvStream>(rig_, texture_, layout, place);
  }

 private:
  GlRig& rig_;
  TargetKind kind_;
  PlanesOptions planes_options_;
  GLuint texture_ = 0;
  std::optional<gl::Target> target_;
  std::optional<gl::Planes> planes_;
  std::optional<gl::Planes> wrapped_;
  std::optional<gl::Planes> earlier_;
};

}  // namespace

GlRig::GlRig(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings)
    : own(gl::open_device(options)) {
  const auto current = use();
  gl::Context& context = *detail::Access::state(converter.emplace(gl::ConverterOptions{options.stage})).context;
  if (settings) context.use_settings(*settings);
}

std::unique_ptr<Stream> GlRig::stream(const FrameLayout& layout, const StreamOptions& options) {
  return std::make_unique<GlStream>(*this, layout, options);
}

plan::Device GlRig::planned() const { return detail::Access::state(converter.value()).context->planned(); }

GLuint GlRig::make_texture(GLenum format, Size size) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glBindTexture(GL_TEXTURE_2D, texture);
  if (epoxy_is_desktop_gl() && !epoxy_has_gl_extension("GL_ARB_texture_storage")) {
    glTexImage2D(GL_TEXTURE_2D, 0, static_cast<GLint>(format), size.width, size.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 nullptr);
  } else {
    glTexStorage2D(GL_TEXTURE_2D, 1, format, size.width, size.height);
  }
  return texture;
}

GLuint GlRig::make_program(Backend backend, const std::string& fragment) {
  const std::string desktop = epoxy_gl_version() >= 33 ? "#version 330\n" : "#version 130\n";
  const std::string version = backend == Backend::gl ? desktop : "#version 300 es\n";
  const std::string vertex =
      version + "void main() { gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0, 0.0, 1.0); }";
  return windowing::make_program(vertex.c_str(), (version + fragment).c_str());
}

GLuint GlRig::make_framebuffer(GLuint texture) {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
  return framebuffer;
}

RgbImage GlRig::read(GLuint texture, RgbFormat format, Size size, int level) const {
  RgbImage image(format, size);
  const GLenum type = format == RgbFormat::rgba16    ? GL_UNSIGNED_SHORT
                      : format == RgbFormat::rgba16f ? GL_HALF_FLOAT
                                                     : GL_UNSIGNED_BYTE;
  if (device().backend == Backend::gl) {
    glBindTexture(GL_TEXTURE_2D, texture);
    glGetTexImage(GL_TEXTURE_2D, level, GL_RGBA, type, image.bytes().data());
    return image;
  }
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
  glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, level);
  glReadPixels(0, 0, size.width, size.height, GL_RGBA, type, image.bytes().data());
  glDeleteFramebuffers(1, &framebuffer);
  return image;
}

}  // namespace yuvgpu::test
