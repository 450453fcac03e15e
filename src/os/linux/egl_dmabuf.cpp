#include <epoxy/gl.h>

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "base/numbers.hpp"
#include "dmabuf/import_chain.hpp"
#include "format/fourcc.hpp"
#include "format/modifiers.hpp"
#include "os/gl_context.hpp"
#include "os/gl_dmabuf.hpp"
#include "os/linux/egl.hpp"

namespace yuvgpu::os {
namespace {

/// With an fd, a fence that waits for it and takes it over. Without, a fence after the commands so far.
auto native_fence(EGLDisplay display, UniqueFd fd) {
  const std::array<EGLint, 3> attributes{EGL_SYNC_NATIVE_FENCE_FD_ANDROID, fd.get(), EGL_NONE};
  const auto destroy = [display](EGLSyncKHR sync) { eglDestroySyncKHR(display, sync); };
  std::unique_ptr<void, decltype(destroy)> sync(
      eglCreateSyncKHR(display, EGL_SYNC_NATIVE_FENCE_ANDROID, attributes.data()), destroy);
  if (!sync) fail(ErrorCode::device_failure, "EGL makes no native fence ({})", egl_error_text());
  fd.release();
  return sync;
}

/// The names of one plane's attributes.
struct PlaneAttributes {
  EGLint fd;
  EGLint offset;
  EGLint pitch;
  EGLint modifier_low;
  EGLint modifier_high;
};

#define OF_PLANE(n)                                                                                     \
  PlaneAttributes {                                                                                     \
    EGL_DMA_BUF_PLANE##n##_FD_EXT, EGL_DMA_BUF_PLANE##n##_OFFSET_EXT, EGL_DMA_BUF_PLANE##n##_PITCH_EXT, \
        EGL_DMA_BUF_PLANE##n##_MODIFIER_LO_EXT, EGL_DMA_BUF_PLANE##n##_MODIFIER_HI_EXT                  \
  }
constexpr std::array plane_attributes{OF_PLANE(0), OF_PLANE(1), OF_PLANE(2), OF_PLANE(3)};
#undef OF_PLANE

EGLint colour_space_of(Matrix matrix) {
  if (matrix == Matrix::bt2020) return EGL_ITU_REC2020_EXT;
  return matrix == Matrix::bt709 ? EGL_ITU_REC709_EXT : EGL_ITU_REC601_EXT;
}

EGLint siting_of(bool is_cosited) { return is_cosited ? EGL_YUV_CHROMA_SITING_0_EXT : EGL_YUV_CHROMA_SITING_0_5_EXT; }

std::vector<EGLint> attributes_of(const DmabufImage& image, bool names_modifier) {
  std::vector<EGLint> attributes;
  const auto add = [&](EGLint name, auto value) {
    attributes.insert(attributes.end(), {name, static_cast<EGLint>(value)});
  };
  add(EGL_WIDTH, image.size.width);
  add(EGL_HEIGHT, image.size.height);
  add(EGL_LINUX_DRM_FOURCC_EXT, image.format);
  for (std::size_t index = 0; index < image.planes.size(); ++index) {
    const DmabufPlane& plane = image.planes[index];
    const PlaneAttributes& names = plane_attributes[index];
    if (!std::in_range<EGLint>(plane.offset) || !std::in_range<EGLint>(plane.stride))
      fail(ErrorCode::unsupported, "EGL cannot be told the offset {} and the pitch {}", plane.offset, plane.stride);
    add(names.fd, plane.fd);
    add(names.offset, plane.offset);
    add(names.pitch, plane.stride);
    if (!names_modifier) continue;
    add(names.modifier_low, image.modifier);
    add(names.modifier_high, image.modifier >> 32U);
  }
  if (image.hints) {
    add(EGL_YUV_COLOR_SPACE_HINT_EXT, colour_space_of(image.hints->matrix));
    add(EGL_SAMPLE_RANGE_HINT_EXT,
        image.hints->range == Range::full ? EGL_YUV_FULL_RANGE_EXT : EGL_YUV_NARROW_RANGE_EXT);
    add(EGL_YUV_CHROMA_HORIZONTAL_SITING_HINT_EXT, siting_of(image.hints->is_cosited_across));
    add(EGL_YUV_CHROMA_VERTICAL_SITING_HINT_EXT, siting_of(image.hints->is_cosited_down));
  }
  attributes.push_back(EGL_NONE);
  return attributes;
}

}  // namespace

GlImports GlImports::of_current_context() {
  GlImports imports;
  imports.display_ = current_gl_display();
  if (imports.display_ == EGL_NO_DISPLAY) {
    imports.missing_ = "the context is from GLX, and importing needs one from EGL (in GLFW, GLFW_EGL_CONTEXT_API)";
    return imports;
  }
  const auto has = [&](const char* extension) { return epoxy_has_egl_extension(imports.display_, extension); };
  imports.has_modifiers_ = has("EGL_EXT_image_dma_buf_import_modifiers");
  imports.has_fences_ = has("EGL_ANDROID_native_fence_sync") && has("EGL_KHR_wait_sync");
  if (!has("EGL_EXT_image_dma_buf_import")) {
    imports.missing_ = "the driver lacks EGL_EXT_image_dma_buf_import";
  } else if (!epoxy_has_gl_extension("GL_EXT_EGL_image_storage") && !epoxy_has_gl_extension("GL_OES_EGL_image")) {
    imports.missing_ = "the driver lacks both GL_EXT_EGL_image_storage and GL_OES_EGL_image";
  }
  return imports;
}

// A driver that gives no list may still take the format.
bool GlImports::leaves_out(std::uint32_t format) const {
  EGLint count = 0;
  if (has_modifiers_) eglQueryDmaBufFormatsEXT(display_, 0, nullptr, &count);
  if (count <= 0) return false;
  std::vector<EGLint> formats(to_size(count));
  eglQueryDmaBufFormatsEXT(display_, count, formats.data(), &count);
  return std::ranges::find(formats, static_cast<EGLint>(format)) == formats.end();
}

std::optional<bool> GlImports::listing_of(std::uint32_t format, std::uint64_t modifier) const {
  if (!has_modifiers_ || leaves_out(format)) return std::nullopt;
  const auto code = static_cast<EGLint>(format);
  EGLint count = 0;
  eglQueryDmaBufModifiersEXT(display_, code, 0, nullptr, nullptr, &count);
  std::vector<EGLuint64KHR> modifiers(to_size(count));
  std::vector<EGLBoolean> external(to_size(count));
  if (count > 0) eglQueryDmaBufModifiersEXT(display_, code, count, modifiers.data(), external.data(), &count);
  for (std::size_t i = 0; i < modifiers.size(); ++i) {
    if (modifiers[i] == as_listed(modifier)) return external[i] == EGL_TRUE;
  }
  return std::nullopt;
}

bool GlImports::lists(std::uint32_t format, std::uint64_t modifier) const {
  return listing_of(format, modifier).has_value();
}

bool GlImports::is_external_only(std::uint32_t format, std::uint64_t modifier) const {
  if (leaves_out(format)) fail(ErrorCode::unsupported, "the driver does not list the format {}", fourcc_text(format));
  if (const std::optional<bool> external = listing_of(format, modifier)) return *external;
  if (modifier == linear_modifier || modifier == implicit_modifier) return false;
  fail(ErrorCode::unsupported, "the driver does not list the modifier {} for {}", modifier_text(modifier),
       fourcc_text(format));
}

GlImage GlImports::import_image(const DmabufImage& image, const std::string& what) const {
  if (!has_modifiers_ && image.modifier != linear_modifier && image.modifier != implicit_modifier)
    fail(ErrorCode::unsupported, "the driver lacks EGL_EXT_image_dma_buf_import_modifiers");
  const std::vector<EGLint> attributes = attributes_of(image, has_modifiers_ && image.modifier != implicit_modifier);
  EGLImageKHR handle = eglCreateImageKHR(display_, EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, nullptr, attributes.data());
  if (handle == EGL_NO_IMAGE_KHR) {
    fail(ErrorCode::unsupported, "EGL refuses {} as {}x{} {} with pitch {} and offset {} ({})", what, image.size.width,
         image.size.height, fourcc_text(image.format), image.planes[0].stride, image.planes[0].offset,
         egl_error_text());
  }
  GlImage imported;
  imported.handle_.reset(handle, [display = display_](EGLImageKHR owned) { eglDestroyImageKHR(display, owned); });
  return imported;
}

void GlImage::bind(ImageBinding binding) const {
  switch (binding) {
    case ImageBinding::storage: glEGLImageTargetTexStorageEXT(GL_TEXTURE_2D, handle_.get(), nullptr); break;
    case ImageBinding::texture_2d: glEGLImageTargetTexture2DOES(GL_TEXTURE_2D, handle_.get()); break;
    case ImageBinding::external: glEGLImageTargetTexture2DOES(GL_TEXTURE_EXTERNAL_OES, handle_.get()); break;
  }
}

void GlImports::wait_for(int fence) const {
  if (eglWaitSyncKHR(display_, native_fence(display_, UniqueFd::duplicate(fence)).get(), 0) != EGL_TRUE)
    fail(ErrorCode::device_failure, "EGL cannot wait for the fence ({})", egl_error_text());
}

UniqueFd GlImports::export_fence() const {
  if (!has_fences_)
    fail(ErrorCode::unsupported, "no fence can be given: the driver lacks EGL_ANDROID_native_fence_sync");
  const auto sync = native_fence(display_, UniqueFd());
  glFlush();
  UniqueFd fd(eglDupNativeFenceFDANDROID(display_, sync.get()));
  if (!fd) fail(ErrorCode::device_failure, "EGL cannot export the fence ({})", egl_error_text());
  return fd;
}

}  // namespace yuvgpu::os
