#include "dmabuf/import_chain.hpp"
#include "format/fourcc.hpp"
#include "format/modifiers.hpp"
#include "gl/planes.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

using plan::Origin;

/// The DRM formats whose first bytes in memory are red.
std::uint32_t drm_format(const plan::SourcePlane& plane) {
  constexpr std::array bytes{fourcc("R8  "), fourcc("GR88"), fourcc("AB24")};
  constexpr std::array words{fourcc("R16 "), fourcc("GR32"), fourcc("AB48")};
  return (plane.channel_bytes == 1 ? bytes : words)[log2_of(plane.channels())];
}

/// Whether the driver samples such an image only as GL_TEXTURE_EXTERNAL_OES, as NVIDIA's does with linear ones. Throws
/// for a tiling that it does not list.
bool is_external_only(const Context& context, std::uint32_t format, std::uint64_t modifier) {
  const auto code = static_cast<EGLint>(format);
  EGLint count = 0;
  if (context.has_modifiers) eglQueryDmaBufModifiersEXT(context.display, code, 0, nullptr, nullptr, &count);
  std::vector<EGLuint64KHR> modifiers(to_size(count));
  std::vector<EGLBoolean> external(to_size(count));
  if (count > 0) eglQueryDmaBufModifiersEXT(context.display, code, count, modifiers.data(), external.data(), &count);
  for (std::size_t i = 0; i < modifiers.size(); ++i) {
    if (modifiers[i] == modifier) return external[i] == EGL_TRUE;
  }
  if (modifier == linear_modifier || modifier == implicit_modifier) return false;
  fail(ErrorCode::unsupported, "the driver does not list the modifier {} for {}", modifier_text(modifier),
       fourcc_text(format));
}

/// The texture keeps the memory alive by itself, so this can go as soon as that is made.
auto import_image(const Context& context, const DmabufFrame& frame, const plan::SourcePlane& plane, int index) {
  const int buffer = frame.layout().plane(index).buffer;
  const std::size_t length = checked_length(frame, buffer);
  if (plane.end() > length || (plane.offset | plane.pitch) >> 31U != 0) {
    fail(ErrorCode::unsupported, "the texture of plane {} would end at byte {} of {}", index, plane.end(), length);
  }
  const std::uint64_t modifier = driver_modifier(frame);
  const bool names_modifier = context.has_modifiers && modifier != implicit_modifier;
  // clang-format off
  const std::array<EGLint, 17> attributes{
      EGL_WIDTH, plane.size.width,
      EGL_HEIGHT, plane.size.height,
      EGL_LINUX_DRM_FOURCC_EXT, static_cast<EGLint>(drm_format(plane)),
      EGL_DMA_BUF_PLANE0_FD_EXT, frame.fd(buffer),
      EGL_DMA_BUF_PLANE0_OFFSET_EXT, static_cast<EGLint>(plane.offset),
      EGL_DMA_BUF_PLANE0_PITCH_EXT, static_cast<EGLint>(plane.pitch),
      names_modifier ? EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT : EGL_NONE, static_cast<EGLint>(modifier),
      EGL_DMA_BUF_PLANE0_MODIFIER_HI_EXT, static_cast<EGLint>(modifier >> 32U),
      EGL_NONE};
  // clang-format on
  const auto destroy = [display = context.display](EGLImageKHR image) { eglDestroyImageKHR(display, image); };
  std::unique_ptr<void, decltype(destroy)> image(
      eglCreateImageKHR(context.display, EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, nullptr, attributes.data()), destroy);
  if (!image) {
    fail(ErrorCode::unsupported, "EGL refuses plane {} as {}x{} {} with pitch {} and offset {} ({})", index,
         plane.size.width, plane.size.height, fourcc_text(drm_format(plane)), plane.pitch, plane.offset,
         enum_text(eglGetError()));
  }
  return image;
}

Owned external_texture(const Context& context, EGLImageKHR image) {
  const auto previous = static_cast<GLuint>(get_integer(GL_TEXTURE_BINDING_EXTERNAL_OES));
  Owned texture = new_texture(context, "a plane", GL_TEXTURE_EXTERNAL_OES);
  glEGLImageTargetTexture2DOES(GL_TEXTURE_EXTERNAL_OES, image);
  glBindTexture(GL_TEXTURE_EXTERNAL_OES, previous);
  return texture;
}

Owned ordinary_texture(const Context& context, EGLImageKHR image, const plan::SourcePlane& plane, int index) {
  Owned texture = new_texture(context, "a plane");
  if (context.has_image_storage) {
    glEGLImageTargetTexStorageEXT(GL_TEXTURE_2D, image, nullptr);
  } else {
    glEGLImageTargetTexture2DOES(GL_TEXTURE_2D, image);
  }
  const bool made = context.has_level_queries
                        ? level_parameter(0, GL_TEXTURE_WIDTH) == plane.size.width
                        : !context.has_image_storage || texture_parameter(GL_TEXTURE_IMMUTABLE_FORMAT) != GL_FALSE;
  if (!made)
    fail(ErrorCode::unsupported, "GL makes no texture of plane {} as {}", index, fourcc_text(drm_format(plane)));
  return texture;
}

/// A shader has one type of sampler for all planes, and any image can be an external texture.
plan::Source source_for(const Context& context, const DmabufFrame& frame) {
  plan::Source source = plan::imported_source(frame.layout(), context.settings);
  source.check_texture_sizes(context.max_texture_side);
  bool external = context.imports_only_external;
  for (int index = 0; index < source.plane_count(); ++index) {
    if (!context.reports_bad_pitches) check_safe_pitch(frame, index, source.plane(index).pitch);
    texel_format(context, source.fetch, source.plane(index));  // Throws if the context lacks it.
    if (is_external_only(context, drm_format(source.plane(index)), driver_modifier(frame))) external = true;
  }
  if (external && !context.has_external_textures) {
    fail(ErrorCode::unsupported,
         "the driver imports these planes only as external textures, which need OpenGL ES with "
         "GL_OES_EGL_image_external_essl3");
  }
  if (external) source.fetch = plan::Fetch::external;
  return source;
}

PlanesState import_images(const SharedContext& context, const DmabufFrame& frame) {
  if (!context->missing_for_images.empty()) fail(ErrorCode::unsupported, "{}", context->missing_for_images);
  PlanesState state(context, source_for(*context, frame), Origin::imported);
  const SavedTransfer saved(*context);
  for (int index = 0; index < state.source.plane_count(); ++index) {
    const plan::SourcePlane& plane = state.source.plane(index);
    const auto image = import_image(*context, frame, plane, index);
    state.own(index, state.source.fetch == plan::Fetch::external
                         ? external_texture(*context, image.get())
                         : ordinary_texture(*context, image.get(), plane, index));
  }
  return state;
}

}  // namespace

PlanesState import_planes(const SharedContext& context, const DmabufFrame& frame, const ImportOptions& options) {
  const auto in_place = [&](ImportMode mode) {
    if (mode == ImportMode::dmabuf_buffer) fail(ErrorCode::unsupported, "EGL imports no buffers");
    return import_images(context, frame);
  };
  return plan::import_planes<PlanesState>(frame, options, in_place, [&](const PlanesOptions& planes) {
    return make_planes(context, frame.layout(), planes);
  });
}

}  // namespace yuvgpu::gl
