#include "gl/planes.hpp"

#include "base/access.hpp"
#include "format/plane.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {

using detail::Access;
using picture::Origin;

TexelFormat texel_format(const Context& context, plan::Fetch fetch, const plan::SourcePlane& plane) {
  constexpr std::array<TexelFormat, 5> packed{{{GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE},
                                               {GL_R16UI, GL_RED_INTEGER, GL_UNSIGNED_SHORT},
                                               {GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT},
                                               {GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT},
                                               {GL_RGBA32UI, GL_RGBA_INTEGER, GL_UNSIGNED_INT}}};
  constexpr std::array<GLenum, 3> channels{GL_RED, GL_RG, GL_RGBA};
  constexpr std::array<GLenum, 3> bytes{GL_R8, GL_RG8, GL_RGBA8};
  constexpr std::array<GLenum, 3> words{GL_R16, GL_RG16, GL_RGBA16};
  if (fetch == plan::Fetch::packed) return packed[log2_of(plane.texel_bytes)];
  const std::size_t index = log2_of(plane.channels());
  if (plane.channel_bytes == 1) return {bytes[index], channels[index], GL_UNSIGNED_BYTE};
  if (!context.has_norm16) fail(ErrorCode::unsupported, "ordinary 16-bit textures need GL_EXT_texture_norm16");
  return {words[index], channels[index], GL_UNSIGNED_SHORT};
}

void PlanesState::own(int plane, Owned texture) {
  textures[to_size(plane)] = texture.get();
  owned[to_size(plane)] = std::move(texture);
}

void PlanesState::own(int plane, ImportedTexture texture) {
  textures[to_size(plane)] = texture.name();
  imported[to_size(plane)] = std::move(texture);
}

void PlanesState::refresh() const {
  for (const ImportedTexture& texture : imported) texture.refresh();
}

PlanesState make_planes(const SharedContext& context, const FrameLayout& layout, const PlanesOptions& options) {
  PlanesState state(context, plan::uploaded_source(layout, context->settings, options), Origin::made);
  state.source.check_texture_sizes(context->max_texture_side);
  const SavedTransfer saved(*context);
  for (int index = 0; index < state.source.plane_count(); ++index) {
    const plan::SourcePlane& plane = state.source.plane(index);
    state.own(index, make_texture(*context, texel_format(*context, state.source.fetch, plane), plane.size, "a plane"));
  }
  return state;
}

PlanesState wrap_planes(const SharedContext& context, Format format, Size size, std::span<const HostPlane> planes) {
  PlanesState state(context, plan::host_source(format, size, planes.size(), context->settings), Origin::wrapped);
  const SavedTransfer saved(*context);
  for (int index = 0; index < state.source.plane_count(); ++index) {
    const GLuint texture = state.textures[to_size(index)] = planes[to_size(index)].texture;
    const auto found = bind_host_texture(*context, texture, 0, fmt::format("the texture of plane {}", index));
    if (!found) {
      state.source.textures_may_be_larger = true;
      continue;
    }
    state.source.take_host_size(index, *found);
    const plan::SourcePlane& plane = state.source.plane(index);
    const TexelFormat needed = texel_format(*context, state.source.fetch, plane);
    const auto internal = static_cast<GLenum>(level_parameter(0, GL_TEXTURE_INTERNAL_FORMAT));
    const bool unsized =
        internal == needed.format && level_parameter(0, GL_TEXTURE_RED_SIZE) == 8 * plane.channel_bytes;
    if (internal != needed.internal && !unsized) {
      refuse("plane {} of {} must have {} normalised channels of {} bits ({}), not {}", index, info(format).name,
             plane.channels(), 8 * plane.channel_bytes, enum_text(needed.internal), enum_text(internal));
    }
  }
  return state;
}

void PlanesState::upload(const Frame& frame) {
  source.check_accepts(frame.layout());
  const DebugGroup group(*context, "yuvgpu upload");
  const SavedTransfer saved(*context);
  for (int index = 0; index < source.plane_count(); ++index) {
    const plan::SourcePlane& plane = source.plane(index);
    const PlaneRows rows = plane_rows(frame.layout(), index);
    const std::size_t texel = to_size(plane.texel_bytes);
    const std::uint8_t* pixels = frame.buffer(rows.buffer).data() + rows.offset;
    std::size_t pitch = rows.line_pitch;
    const bool aligned = reinterpret_cast<std::uintptr_t>(pixels) % to_size(plane.channel_bytes) == 0;
    // Some drivers hold a pitch in an int.
    if (!source.lies_as_texture(frame.layout(), index) || (pitch | rows.row_bytes) % texel != 0 || !aligned ||
        rows.end() >> 31U != 0) {
      pitch = plane.line_bytes();
      staging.resize(std::max(staging.size(), pitch * to_size(plane.size.height)));
      source.copy_lines(frame, index, staging.data(), pitch);
      pixels = staging.data();
    }
    const TexelFormat format = texel_format(*context, source.fetch, plane);
    glBindTexture(GL_TEXTURE_2D, textures[to_size(index)]);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, static_cast<GLint>(pitch / texel));
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, plane.size.width, plane.size.height, format.format, format.type, pixels);
    bytes_copied += rows.row_bytes * to_size(rows.rows);
  }
  ready = true;
}

Planes::Planes(std::unique_ptr<State> state) : state_(std::move(state)) {}
Planes::Planes(Planes&&) noexcept = default;
Planes& Planes::operator=(Planes&&) noexcept = default;
Planes::~Planes() = default;

const FrameLayout& Planes::layout() const { return Access::state(*this).source.layout; }
std::uint64_t Planes::bytes_copied() const { return Access::state(*this).bytes_copied; }
bool Planes::accepts(const FrameLayout& layout) const { return Access::state(*this).accepts(layout); }

void Planes::upload(const Frame& frame) {
  Access::state(*this).require(Origin::made, "upload");
  state_->context->check_current();
  state_->upload(frame);
}

Sampling Planes::sampling(const Options& options) const { return Access::state(*this).sampling(options); }

std::uint32_t Planes::texture(int plane) const {
  Access::state(*this).require_host_sampled(plane, "texture");
  return state_->textures[to_size(plane)];
}

}  // namespace yuvgpu::gl
