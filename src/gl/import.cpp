#include "dmabuf/import_chain.hpp"
#include "format/fourcc.hpp"
#include "gl/planes.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

using picture::Origin;

/// The DRM formats whose first bytes in memory are red.
std::uint32_t drm_format(const plan::SourcePlane& plane) {
  constexpr std::array bytes{fourcc("R8  "), fourcc("GR88"), fourcc("AB24")};
  constexpr std::array words{fourcc("R16 "), fourcc("GR32"), fourcc("AB48")};
  return (plane.channel_bytes == 1 ? bytes : words)[log2_of(plane.channels())];
}

os::DmabufImage image_of(const DmabufFrame& frame, const plan::SourcePlane& plane, int index) {
  const int buffer = frame.layout().plane(index).buffer;
  const std::size_t length = checked_length(frame, buffer);
  const bool fits_an_int = (plane.offset | plane.pitch) >> 31U == 0;
  if (plane.end() > length || !fits_an_int)
    fail(ErrorCode::unsupported, "the texture of plane {} would end at byte {} of {}", index, plane.end(), length);
  return {frame.fd(buffer), plane.size, drm_format(plane), driver_modifier(frame), plane.offset, plane.pitch};
}

Owned external_texture(const Context& context, const os::DmabufImage& image, int index) {
  const SavedExternalTexture saved;
  Owned texture = new_texture(context, "a plane", GL_TEXTURE_EXTERNAL_OES);
  context.imports.bind_image(image, os::ImageBinding::external, index);
  return texture;
}

/// Whether the bound texture has been given an image, as far as the context can tell.
bool has_image(const Context& context, Size size) {
  if (context.has_level_queries) return level_parameter(0, GL_TEXTURE_WIDTH) == size.width;
  return !context.has_image_storage || texture_parameter(GL_TEXTURE_IMMUTABLE_FORMAT) != GL_FALSE;
}

Owned ordinary_texture(const Context& context, const os::DmabufImage& image, int index) {
  Owned texture = new_texture(context, "a plane");
  const os::ImageBinding binding = context.has_image_storage ? os::ImageBinding::storage : os::ImageBinding::texture_2d;
  context.imports.bind_image(image, binding, index);
  if (!has_image(context, image.size))
    fail(ErrorCode::unsupported, "GL makes no texture of plane {} as {}", index, fourcc_text(image.format));
  return texture;
}

/// A shader has one type of sampler for all planes, and any image can be an external texture.
plan::Fetch fetch_for(const Context& context, const plan::Source& source, std::uint64_t modifier) {
  bool external = context.imports_only_external;
  for (int index = 0; index < source.plane_count(); ++index) {
    texel_format(context, source.fetch, source.plane(index));  // Throws if the context lacks it.
    if (context.imports.is_external_only(drm_format(source.plane(index)), modifier)) external = true;
  }
  if (external && !context.has_external_textures) {
    fail(ErrorCode::unsupported,
         "the driver imports these planes only as external textures, which need OpenGL ES with "
         "GL_OES_EGL_image_external_essl3");
  }
  return external ? plan::Fetch::external : source.fetch;
}

plan::Source source_for(const Context& context, const DmabufFrame& frame) {
  plan::Source source = plan::imported_source(frame.layout(), context.settings);
  source.check_texture_sizes(context.max_texture_side);
  for (int index = 0; index < source.plane_count() && !context.reports_bad_pitches; ++index)
    check_safe_pitch(frame, index, source.plane(index).pitch);
  source.fetch = fetch_for(context, source, driver_modifier(frame));
  return source;
}

}  // namespace

std::vector<plan::Source> imported_sources(const Context& context, const FrameLayout& layout) {
  if (!context.imports.missing().empty()) return {};
  try {
    // A driver may take a tiling of its own as an ordinary texture, and a linear frame only as an external one.
    std::vector sources(2, plan::in_place_source(layout, context.settings));
    sources[1].fetch = fetch_for(context, sources[1], linear_modifier);
    return sources;
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unsupported) throw;
    return {};
  }
}

PlanesState import_in_place(const SharedContext& context, const DmabufFrame& frame, ImportMode mode,
                            const ImportOptions& options) {
  if (mode == ImportMode::dmabuf_buffer) fail(ErrorCode::unsupported, "EGL imports no buffers");
  if (!context->imports.missing().empty()) fail(ErrorCode::unsupported, "{}", context->imports.missing());
  PlanesState state(context, source_for(*context, frame), Origin::imported);
  picture::check_import(state.source, options);
  const SavedTransfer saved(*context);
  for (int index = 0; index < state.source.plane_count(); ++index) {
    const os::DmabufImage image = image_of(frame, state.source.plane(index), index);
    if (state.source.fetch == plan::Fetch::external) {
      state.own(index, external_texture(*context, image, index));
    } else {
      state.own(index, ordinary_texture(*context, image, index));
    }
  }
  return state;
}

PlanesState import_planes(const SharedContext& context, const DmabufFrame& frame, const ImportOptions& options) {
  return picture::import_planes<PlanesState>(
      frame, options, [&](ImportMode mode) { return import_in_place(context, frame, mode, options); },
      [&](const PlanesOptions& planes) { return make_planes(context, frame.layout(), planes); });
}

}  // namespace yuvgpu::gl
