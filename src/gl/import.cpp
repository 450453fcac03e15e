#include "core/fourcc.hpp"
#include "core/import_chain.hpp"
#include "gl/planes.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

using kernel::Origin;

/// The DRM formats whose first bytes in memory are red.
std::uint32_t drm_format(const kernel::SourcePlane& plane) {
  constexpr std::array bytes{fourcc("R8  "), fourcc("GR88"), fourcc("AB24")};
  constexpr std::array words{fourcc("R16 "), fourcc("GR32"), fourcc("AB48")};
  return (plane.channel_bytes == 1 ? bytes : words)[log2_of(plane.channels())];
}

/// Some drivers sample linear images of a format only as GL_TEXTURE_EXTERNAL_OES, which cannot be fetched from.
bool external_only(const Context& context, std::uint32_t format) {
  constexpr EGLint most = 256;
  std::array<EGLuint64KHR, most> modifiers{};
  std::array<EGLBoolean, most> external{};
  EGLint count = 0;
  eglQueryDmaBufModifiersEXT(context.display, static_cast<EGLint>(format), most, modifiers.data(), external.data(),
                             &count);
  for (std::size_t i = 0; i < to_size(count); ++i) {
    if (modifiers[i] == linear_modifier) return external[i] == EGL_TRUE;
  }
  return false;
}

Owned import_texture(const Context& context, const DmabufFrame& frame, const kernel::SourcePlane& plane, int index) {
  const std::uint32_t format = drm_format(plane);
  const int buffer = frame.layout().plane(index).buffer;
  const std::size_t end = plane.offset + plane.pitch * to_size(plane.size.height - 1) + plane.line_bytes();
  const std::size_t length = checked_length(frame, buffer);
  if (end > length || (plane.offset | plane.pitch) >> 31U != 0) {
    fail(ErrorCode::unsupported, "the texture of plane {} would end at byte {} of {}", index, end, length);
  }
  if (context.has_modifiers && external_only(context, format)) {
    fail(ErrorCode::unsupported, "the driver imports linear {} only as an external texture", fourcc_text(format));
  }
  // clang-format off
  const std::array<EGLint, 17> attributes{
      EGL_WIDTH, plane.size.width,
      EGL_HEIGHT, plane.size.height,
      EGL_LINUX_DRM_FOURCC_EXT, static_cast<EGLint>(format),
      EGL_DMA_BUF_PLANE0_FD_EXT, frame.fd(buffer),
      EGL_DMA_BUF_PLANE0_OFFSET_EXT, static_cast<EGLint>(plane.offset),
      EGL_DMA_BUF_PLANE0_PITCH_EXT, static_cast<EGLint>(plane.pitch),
      context.has_modifiers ? EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT : EGL_NONE, 0,
      EGL_DMA_BUF_PLANE0_MODIFIER_HI_EXT, 0,
      EGL_NONE};
  // clang-format on
  // The texture keeps the memory alive by itself, so the image goes at once.
  const auto destroy = [&](EGLImageKHR image) { eglDestroyImageKHR(context.display, image); };
  const std::unique_ptr<void, decltype(destroy)> image(
      eglCreateImageKHR(context.display, EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, nullptr, attributes.data()), destroy);
  if (!image) {
    fail(ErrorCode::unsupported, "EGL refuses plane {} as {}x{} {} with pitch {} and offset {} (error {:#x})", index,
         plane.size.width, plane.size.height, fourcc_text(format), plane.pitch, plane.offset, eglGetError());
  }
  Owned texture = new_plane_texture(context);
  if (context.has_image_storage) {
    glEGLImageTargetTexStorageEXT(GL_TEXTURE_2D, image.get(), nullptr);
  } else {
    glEGLImageTargetTexture2DOES(GL_TEXTURE_2D, image.get());
  }
  if (level_parameter(0, GL_TEXTURE_WIDTH) != plane.size.width) {
    fail(ErrorCode::unsupported, "GL makes no texture of plane {} as {}", index, fourcc_text(format));
  }
  return texture;
}

PlanesState import_images(const SharedContext& context, const DmabufFrame& frame) {
  if (!context->missing_for_images.empty()) fail(ErrorCode::unsupported, "{}", context->missing_for_images);
  PlanesState state(context, kernel::imported_source(frame.layout()), Origin::imported);
  state.source.check_texture_sizes(context->max_texture_side);
  const SavedTransfer saved(*context);
  for (int index = 0; index < state.source.plane_count(); ++index) {
    texel_format(*context, state.source.fetch, state.source.plane(index));  // Throws if the context lacks it.
    state.own(index, import_texture(*context, frame, state.source.plane(index), index));
  }
  return state;
}

PlanesState import_by_copy(const SharedContext& context, const DmabufFrame& frame) {
  PlanesState state = make_planes(context, frame.layout(), {});
  state.origin = Origin::imported;
  state.mapped.emplace(frame);
  return state;
}

}  // namespace

PlanesState import_planes(const SharedContext& context, const DmabufFrame& frame, const ImportOptions& options) {
  std::optional<PlanesState> state;
  const ImportStatus status = import_by_best_mode(frame, options, [&](ImportMode mode) {
    if (mode == ImportMode::dmabuf_buffer) fail(ErrorCode::unsupported, "EGL imports no buffers");
    state.emplace(mode == ImportMode::copy ? import_by_copy(context, frame) : import_images(context, frame));
  });
  state->import = status;
  return std::move(*state);
}

}  // namespace yuvgpu::gl
