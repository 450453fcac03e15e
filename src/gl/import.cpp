#include "dmabuf/import_chain.hpp"
#include "format/fourcc.hpp"
#include "format/modifiers.hpp"
#include "gl/planes.hpp"
#include "plan/whole_frame.hpp"

namespace yuvgpu::gl {
namespace {

using picture::Origin;

/// The DRM formats whose first bytes in memory are red.
std::uint32_t drm_format(const plan::SourcePlane& plane) {
  constexpr std::array bytes{fourcc("R8  "), fourcc("GR88"), fourcc("AB24")};
  constexpr std::array words{fourcc("R16 "), fourcc("GR32"), fourcc("AB48")};
  return (plane.channel_bytes == 1 ? bytes : words)[log2_of(plane.channels())];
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

/// The same planes, with the kind of texture that this driver makes of them. Throws if it makes none.
plan::Source as_imported(const Context& context, plan::Source source, std::uint64_t modifier) {
  source.check_texture_sizes(context.max_texture_side);
  source.fetch = fetch_for(context, source, modifier);
  return source;
}

/// The Raspberry Pi's driver takes SAND apart by itself, which leaves planes that can be filtered.
bool driver_untiles(const Context& context, const FrameLayout& layout) {
  if (info(layout.format()).drm_modifier != broadcom_sand128) return false;
  const plan::Source untiled = plan::untiled_source(layout, context.settings);
  return context.imports.lists(drm_format(untiled.plane(0)), broadcom_sand128);
}

PlanesState import_textures(const SharedContext& context, const DmabufFrame& frame, const plan::Source& source,
                            std::uint64_t modifier) {
  PlanesState state(context, as_imported(*context, source, modifier), Origin::imported);
  for (int index = 0; index < source.plane_count(); ++index) {
    const plan::SourcePlane& plane = source.plane(index);
    const int buffer = frame.layout().plane(index).buffer;
    const std::size_t length = checked_length(frame, buffer);
    if (plane.end() > length && !is_sand128(modifier))
      fail(ErrorCode::unsupported, "the texture of plane {} would end at byte {} of {}", index, plane.end(), length);
    const os::DmabufImage image{
        plane.size, drm_format(plane), modifier, {{frame.fd(buffer), plane.offset, plane.pitch}}};
    state.own(index, ImportedTexture(*context, image, state.as_input().target, fmt::format("plane {}", index)));
  }
  return state;
}

PlanesState import_as_stored(const SharedContext& context, const DmabufFrame& frame, plan::TexelSize texels) {
  const plan::ImageRules rules{texels, context->takes_any_offset ? 1 : plan::safe_image_offset};
  const plan::Source source = plan::imported_source(frame.layout(), context->settings, rules);
  for (int index = 0; index < source.plane_count() && !context->reports_bad_pitches; ++index)
    check_safe_pitch(frame, index, source.plane(index).pitch);
  return import_textures(context, frame, source, driver_modifier(frame));
}

PlanesState import_each_plane(const SharedContext& context, const DmabufFrame& frame) {
  const FrameLayout& layout = frame.layout();
  // One modifier must serve both planes.
  if (driver_untiles(*context, layout) && layout.plane(0).stride == layout.plane(1).stride) {
    constexpr std::size_t column_width = 128;
    try {
      return import_textures(context, frame, plan::untiled_source(layout, context->settings),
                             sand128_with_rows(layout.plane(0).stride / column_width));
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported) throw;  // Otherwise our own shaders read the columns.
    }
  }
  return picture::with_largest_texels(driver_modifier(frame),
                                      [&](plan::TexelSize texels) { return import_as_stored(context, frame, texels); });
}

PlanesState import_whole(const SharedContext& context, const DmabufFrame& frame) {
  if (!context->has_external_textures)
    fail(ErrorCode::unsupported, "it needs OpenGL ES with GL_OES_EGL_image_external_essl3");
  if (context->stage == Stage::compute) fail(ErrorCode::unsupported, "it needs the fragment stage");
  const detail::DrmPlanes drm = drm_planes_of(frame);
  std::ignore = context->imports.is_external_only(drm.fourcc, frame.modifier());  // Throws if they are not listed.
  ColourHints hints = colour_hints_for(frame);
  if (context->ignores_colour_hints) {
    hints.matrix = Matrix::bt601;
    hints.range = Range::limited;
  }
  const plan::Fetch fetch = context->has_yuv_samplers ? plan::Fetch::whole_yuv : plan::Fetch::whole_rgb;
  plan::Source source = plan::whole_frame_source(frame.layout(), fetch);
  source.check_texture_sizes(context->max_texture_side);
  source.drivers_matrix = hints.matrix;
  source.drivers_range = hints.range;

  os::DmabufImage image{frame.layout().size(), drm.fourcc, frame.modifier(), {}, hints};
  for (const DmabufPlane& plane : std::span(drm.planes).first(drm.count)) image.planes.push_back(plane);
  PlanesState state(context, source, Origin::imported);
  state.own(0, ImportedTexture(*context, image, GL_TEXTURE_EXTERNAL_OES, "the whole frame"));
  return state;
}

}  // namespace

std::vector<plan::Source> imported_sources(const Context& context, const FrameLayout& layout) {
  std::vector<plan::Source> sources;
  if (!context.imports.missing().empty()) return sources;
  try {
    const plan::Source linear = picture::with_largest_texels(linear_modifier, [&](plan::TexelSize texels) {
      return as_imported(context, plan::in_place_source(layout, context.settings, texels), linear_modifier);
    });
    // A driver may take a tiling of its own as an ordinary texture, and a linear frame only as an external one.
    sources = {linear, linear};
    sources[1].fetch = plan::Fetch::plain;
    if (driver_untiles(context, layout))
      sources.push_back(as_imported(context, plan::untiled_source(layout, context.settings), broadcom_sand128));
  } catch (const Error& error) {
    if (error.code() != ErrorCode::unsupported) throw;
  }
  return sources;
}

PlanesState import_in_place(const SharedContext& context, const DmabufFrame& frame, ImportMode mode,
                            const ImportOptions& options) {
  if (mode == ImportMode::dmabuf_buffer) fail(ErrorCode::unsupported, "EGL imports no buffers");
  if (!context->imports.missing().empty()) fail(ErrorCode::unsupported, "{}", context->imports.missing());
  PlanesState state =
      mode == ImportMode::dmabuf_frame ? import_whole(context, frame) : import_each_plane(context, frame);
  picture::check_import(state.source, options);
  return state;
}

PlanesState import_planes(const SharedContext& context, const DmabufFrame& frame, const ImportOptions& options) {
  return picture::import_planes<PlanesState>(
      frame, options, [&](ImportMode mode) { return import_in_place(context, frame, mode, options); },
      [&](const PlanesOptions& planes) { return make_planes(context, frame.layout(), planes); });
}

}  // namespace yuvgpu::gl
