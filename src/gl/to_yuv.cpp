#include "plan/to_yuv.hpp"

#include "base/access.hpp"
#include "format/plane.hpp"
#include "gl/converter.hpp"
#include "gl/planes.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {

using detail::Access;

struct Source::State {
  State(SharedContext shared, GLuint name, const plan::RgbSource& described)
      : context(std::move(shared)), texture(name), picture(described) {}

  SharedContext context;
  GLuint texture;
  plan::RgbSource picture;
};

struct YuvTarget::State {
  State(SharedContext shared, const plan::Source& written) : context(std::move(shared)), planes(written) {}

  SharedContext context;
  plan::Source planes;
  std::array<GLuint, max_planes> buffers{};  ///< Those that the kernel writes.
  Buffer working{};                          ///< The one that `textures` are filled from.
  std::optional<PlanesState> textures{};
};

namespace {

SharedContext computing(const Converter& converter) {
  SharedContext context = Access::state(converter).current_context();
  if (!context->computes)
    fail(ErrorCode::unsupported, "the conversion to YUV needs the compute stage, of OpenGL 4.3 or OpenGL ES 3.1");
  return context;
}

/// The bound texture.
plan::RgbSource describe_source(Size size) {
  const GLint type = level_parameter(0, GL_TEXTURE_BLUE_TYPE);
  const GLint bits = level_parameter(0, GL_TEXTURE_BLUE_SIZE);
  const GLint internal = level_parameter(0, GL_TEXTURE_INTERNAL_FORMAT);
  if (type == GL_FLOAT) return {size, RgbFormat::rgba16f};
  if (type != GL_UNSIGNED_NORMALIZED || (bits != 8 && bits != 16))
    fail(ErrorCode::unsupported, "{} is no source format; GL_RGBA8 always is", enum_text(internal));
  // texelFetch always decodes these, even where EXT_texture_sRGB_decode says to skip that.
  const bool srgb =
      internal == GL_SRGB8_ALPHA8 || internal == GL_SRGB8 || internal == GL_SRGB_ALPHA || internal == GL_SRGB;
  return {size, bits == 8 ? RgbFormat::rgba8 : RgbFormat::rgba16, srgb};
}

std::size_t size_of_buffer(GLuint buffer, int index) {
  if (glIsBuffer(buffer) == GL_FALSE) refuse("buffer {}, {}, is no buffer in this context", index, buffer);
  const GLint previous = get_integer(GL_SHADER_STORAGE_BUFFER_BINDING);
  GLint64 size = 0;
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, buffer);
  glGetBufferParameteri64v(GL_SHADER_STORAGE_BUFFER, GL_BUFFER_SIZE, &size);
  glBindBuffer(GL_SHADER_STORAGE_BUFFER, static_cast<GLuint>(previous));
  return to_size(size);
}

YuvTarget through_textures(PlanesState textures) {
  const SharedContext context = textures.context;
  const FrameLayout& frame = textures.source.layout;
  const FrameLayout layout = plan::working_layout(frame.format(), frame.size());
  const plan::Source planes =
      plan::yuv_planes(frame.is_bottom_up() ? layout.as_bottom_up() : layout, context->settings);
  YuvTarget target = Access::make<YuvTarget>(context, planes);
  auto& state = Access::state(target);
  state.working =
      make_buffer(*context, layout.stored_bytes(), BufferUse::working, "the buffer that is copied to the planes");
  state.buffers[0] = state.working.handle.get();
  state.textures = std::move(textures);
  return target;
}

void copy_to_textures(const PlanesState& textures, const FrameLayout& working, GLuint buffer) {
  const SavedTransfer saved(*textures.context);
  glMemoryBarrier(GL_PIXEL_BUFFER_BARRIER_BIT);
  glBindBuffer(GL_PIXEL_UNPACK_BUFFER, buffer);
  for (int index = 0; index < working.plane_count(); ++index) {
    const plan::SourcePlane& plane = textures.source.plane(index);
    const TexelFormat format = texel_format(*textures.context, plan::Fetch::plain, plane);
    const PlaneRows rows = plane_rows(working, index);
    const auto texels = [&](std::size_t bytes) { return static_cast<GLsizei>(bytes / to_size(plane.texel_bytes)); };
    // A line of an imported M420 frame's luma holds two rows, with padding between them.
    const int rows_per_line = textures.source.arrangement == Arrangement::m420 && index == 0 ? 2 : 1;
    glBindTexture(GL_TEXTURE_2D, textures.textures[to_size(index)]);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, rows_per_line * texels(rows.stride));
    for (int row = 0; row < rows_per_line; ++row) {
      glTexSubImage2D(GL_TEXTURE_2D, 0, row * texels(plane.stride), 0, texels(rows.row_bytes),
                      divide_up(rows.rows - row, rows_per_line), format.format, format.type,
                      reinterpret_cast<const void*>(rows.row_offset(row)));  // NOLINT(performance-no-int-to-ptr)
    }
  }
}

plan::Pass checked_plan(const Converter& converter, const Source& source, const YuvTarget& target,
                        const Options& options) {
  const SharedContext context = computing(converter);
  if (Access::state(source).context != context) refuse("the source belongs to another converter");
  if (Access::state(target).context != context) refuse("the target belongs to another converter");
  return plan::plan_to_yuv(Access::state(source).picture, Access::state(target).planes, options, context->settings);
}

}  // namespace

Source Converter::make_source(const SourceImage& image) {
  const SharedContext context = computing(*this);
  const SavedTransfer saved(*context);
  const Size size = bind_host_texture(*context, image.texture, 0, "the source").value();
  return Access::make<Source>(context, image.texture, describe_source(size));
}

YuvTarget Converter::wrap_yuv_buffers(const FrameLayout& layout, std::span<const HostBuffer> buffers) {
  const SharedContext context = computing(*this);
  YuvTarget target = Access::make<YuvTarget>(context, plan::yuv_planes(layout, context->settings));
  if (buffers.size() != to_size(layout.buffer_count()))
    refuse("{} buffers were given, but the layout has {}", buffers.size(), layout.buffer_count());
  for (int index = 0; index < layout.buffer_count(); ++index) {
    const std::size_t size = size_of_buffer(buffers[to_size(index)].buffer, index);
    Access::state(target).buffers[to_size(index)] = buffers[to_size(index)].buffer;
    const std::size_t needed = plan::bound_bytes(layout, index);
    if (size < needed) refuse("buffer {} has {} bytes, and needs {}", index, size, needed);
    check_storage_size(*context, needed, "a YUV buffer");
  }
  return target;
}

YuvTarget Converter::wrap_yuv_planes(Format format, Size size, std::span<const HostPlane> planes) {
  return through_textures(gl::wrap_planes(computing(*this), format, size, planes));
}

YuvTarget Converter::import_yuv_target(const DmabufFrame& frame) {
  PlanesState textures = gl::import_planes(computing(*this), frame, {.allow_buffer = false, .allow_copy = false});
  if (textures.source.fetch == plan::Fetch::external)
    fail(ErrorCode::unsupported, "the driver imports these planes only as external textures, which cannot be written");
  return through_textures(std::move(textures));
}

void Converter::prepare(const Source& source, YuvTarget& target, const Options& options) {
  Access::state(*this).pipeline_for(checked_plan(*this, source, target, options).program);
}

void Converter::convert(const Source& source, YuvTarget& target, const Options& options,
                        const YuvPlacement& placement) {
  const plan::Pass pass = checked_plan(*this, source, target, options);
  const Pipeline& pipeline = state_->pipeline_for(pass.program);
  const auto& to = Access::state(target);
  const FrameLayout& layout = to.planes.layout;
  {
    const SavedProgram saved_program(*to.context, GL_TEXTURE_2D);
    const std::array<SavedStorageBuffer, max_planes> saved_buffers{SavedStorageBuffer(0), SavedStorageBuffer(1),
                                                                   SavedStorageBuffer(2), SavedStorageBuffer(3)};
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, Access::state(source).texture);
    glBindSampler(0, state_->sampler.get());
    for (int plane = 0; plane < max_planes; ++plane) {
      const int buffer = layout.plane(plane < layout.plane_count() ? plane : 0).buffer;
      glBindBufferRange(GL_SHADER_STORAGE_BUFFER, static_cast<GLuint>(plane), to.buffers[to_size(buffer)], 0,
                        static_cast<GLsizeiptr>(plan::bound_bytes(layout, buffer)));
    }
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT);  // Orders our stores after earlier shaders' use of the same memory.
    pipeline.use(pass, to.planes.geometry());
    glDispatchCompute(static_cast<GLuint>(pass.groups.width), static_cast<GLuint>(pass.groups.height), 1);
  }
  if (to.textures) copy_to_textures(*to.textures, layout, to.buffers[0]);
  if (placement.barriers != 0) glMemoryBarrier(placement.barriers);
}

Source::Source(std::unique_ptr<State> state) : state_(std::move(state)) {}
Source::Source(Source&&) noexcept = default;
Source& Source::operator=(Source&&) noexcept = default;
Source::~Source() = default;

YuvTarget::YuvTarget(std::unique_ptr<State> state) : state_(std::move(state)) {}
YuvTarget::YuvTarget(YuvTarget&&) noexcept = default;
YuvTarget& YuvTarget::operator=(YuvTarget&&) noexcept = default;
YuvTarget::~YuvTarget() = default;

}  // namespace yuvgpu::gl
