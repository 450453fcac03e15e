#include "plan/to_yuv.hpp"

#include "base/access.hpp"
#include "gl/run.hpp"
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
  State(const SharedContext& context, const plan::YuvDestination& written) : destination(written), target{context} {}

  plan::YuvDestination destination;
  TargetState target;
  std::optional<PlanesState> textures{};  ///< It keeps imported ones alive.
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

/// `buffers` has one for each of the layout's.
void write_planes_to(TargetState& target, const FrameLayout& layout, std::span<const HostBuffer> buffers) {
  for (int plane = 0; plane < layout.plane_count(); ++plane) {
    const int buffer = layout.plane(plane).buffer;
    target.output.plane_buffers.push_back({buffers[to_size(buffer)].buffer, plan::bound_bytes(layout, buffer)});
  }
}

YuvTarget through_textures(PlanesState textures) {
  const SharedContext context = textures.context;
  YuvTarget result = Access::make<YuvTarget>(context, plan::yuv_textures(textures.source, context->settings));
  auto& state = Access::state(result);
  const FrameLayout& working = state.destination.planes.layout;
  state.target.output.result =
      make_buffer(*context, working.stored_bytes(), BufferUse::working, "the buffer that is copied to the planes");
  write_planes_to(state.target, working, std::array{HostBuffer{state.target.output.result.handle.get()}});
  for (int index = 0; index < working.plane_count(); ++index) {
    const TexelFormat format = texel_format(*context, plan::Fetch::plain, textures.source.plane(index));
    state.target.output.textures.push_back({textures.textures[to_size(index)], 0, format});
  }
  state.textures = std::move(textures);
  return result;
}

Prepared prepare_to_yuv(const Converter& converter, const Source& source, YuvTarget& target, const Options& options) {
  const SharedContext context = computing(converter);
  const auto& from = Access::state(source);
  auto& to = Access::state(target);
  if (from.context != context) refuse("the source belongs to another converter");
  if (to.target.context != context) refuse("the target belongs to another converter");
  return prepare(Access::state(converter), plan::plan_to_yuv(from.picture, to.destination, options, context->settings),
                 to.target);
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
  YuvTarget target = Access::make<YuvTarget>(context, plan::yuv_buffers(layout, context->settings));
  if (buffers.size() != to_size(layout.buffer_count()))
    refuse("{} buffers were given, but the layout has {}", buffers.size(), layout.buffer_count());
  for (int index = 0; index < layout.buffer_count(); ++index) {
    const std::size_t size = size_of_buffer(buffers[to_size(index)].buffer, fmt::format("buffer {}", index));
    const std::size_t needed = plan::bound_bytes(layout, index);
    if (size < needed) refuse("buffer {} has {} bytes, and needs {}", index, size, needed);
    check_storage_size(*context, needed, "a YUV buffer");
  }
  write_planes_to(Access::state(target).target, layout, buffers);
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
  prepare_to_yuv(*this, source, target, options);
}

void Converter::convert(const Source& source, YuvTarget& target, const Options& options,
                        const YuvPlacement& placement) {
  const Prepared work = prepare_to_yuv(*this, source, target, options);
  const Textures picture{.names = {Access::state(source).texture}, .belong_to_host = true};
  run(*state_, work, {picture}, Access::state(target).target.output);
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
