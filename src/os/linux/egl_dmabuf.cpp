#include <epoxy/gl.h>

#include <array>
#include <memory>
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

bool GlImports::is_external_only(std::uint32_t format, std::uint64_t modifier) const {
  const auto code = static_cast<EGLint>(format);
  EGLint count = 0;
  if (has_modifiers_) eglQueryDmaBufModifiersEXT(display_, code, 0, nullptr, nullptr, &count);
  std::vector<EGLuint64KHR> modifiers(to_size(count));
  std::vector<EGLBoolean> external(to_size(count));
  if (count > 0) eglQueryDmaBufModifiersEXT(display_, code, count, modifiers.data(), external.data(), &count);
  for (std::size_t i = 0; i < modifiers.size(); ++i) {
    if (modifiers[i] == modifier) return external[i] == EGL_TRUE;
  }
  if (modifier == linear_modifier || modifier == implicit_modifier) return false;
  fail(ErrorCode::unsupported, "the driver does not list the modifier {} for {}", modifier_text(modifier),
       fourcc_text(format));
}

void GlImports::bind_image(const DmabufImage& image, ImageBinding binding, int plane) const {
  const bool names_modifier = has_modifiers_ && image.modifier != implicit_modifier;
  // clang-format off
  const std::array<EGLint, 17> attributes{
      EGL_WIDTH, image.size.width,
      EGL_HEIGHT, image.size.height,
      EGL_LINUX_DRM_FOURCC_EXT, static_cast<EGLint>(image.format),
      EGL_DMA_BUF_PLANE0_FD_EXT, image.fd,
      EGL_DMA_BUF_PLANE0_OFFSET_EXT, static_cast<EGLint>(image.offset),
      EGL_DMA_BUF_PLANE0_PITCH_EXT, static_cast<EGLint>(image.pitch),
      names_modifier ? EGL_DMA_BUF_PLANE0_MODIFIER_LO_EXT : EGL_NONE, static_cast<EGLint>(image.modifier),
      EGL_DMA_BUF_PLANE0_MODIFIER_HI_EXT, static_cast<EGLint>(image.modifier >> 32U),
      EGL_NONE};
  // clang-format on
  // The texture keeps the memory alive by itself, so the image can go as soon as that is made.
  const auto destroy = [this](EGLImageKHR handle) { eglDestroyImageKHR(display_, handle); };
  const std::unique_ptr<void, decltype(destroy)> imported(
      eglCreateImageKHR(display_, EGL_NO_CONTEXT, EGL_LINUX_DMA_BUF_EXT, nullptr, attributes.data()), destroy);
  if (!imported) {
    fail(ErrorCode::unsupported, "EGL refuses plane {} as {}x{} {} with pitch {} and offset {} ({})", plane,
         image.size.width, image.size.height, fourcc_text(image.format), image.pitch, image.offset, egl_error_text());
  }
  switch (binding) {
    case ImageBinding::storage: glEGLImageTargetTexStorageEXT(GL_TEXTURE_2D, imported.get(), nullptr); break;
    case ImageBinding::texture_2d: glEGLImageTargetTexture2DOES(GL_TEXTURE_2D, imported.get()); break;
    case ImageBinding::external: glEGLImageTargetTexture2DOES(GL_TEXTURE_EXTERNAL_OES, imported.get()); break;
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
