#include "gl/imported_texture.hpp"

#include "dmabuf/import_chain.hpp"
#include "gl/saved_state.hpp"

namespace yuvgpu::gl {
namespace {

using os::ImageBinding;

ImageBinding binding_for(const Context& context, GLenum target) {
  if (target == GL_TEXTURE_EXTERNAL_OES) return ImageBinding::external;
  return context.rebinds_images ? ImageBinding::texture_2d : ImageBinding::storage;
}

GLenum target_of(ImageBinding binding) {
  return binding == ImageBinding::external ? GL_TEXTURE_EXTERNAL_OES : GL_TEXTURE_2D;
}

/// Whether the bound texture has been given an image, as far as the context can tell.
bool has_image(const Context& context, ImageBinding binding, Size size) {
  if (binding == ImageBinding::external) return true;
  if (context.has_level_queries) return level_parameter(0, GL_TEXTURE_WIDTH) == size.width;
  return binding != ImageBinding::storage || texture_parameter(GL_TEXTURE_IMMUTABLE_FORMAT) != GL_FALSE;
}

os::GlImage import_image(const Context& context, const os::DmabufImage& image, const std::string& what) {
  if (context.software) {
    for (const DmabufPlane& plane : image.planes) check_software_driver_takes(plane.fd);
  }
  return context.imports.import_image(image, what);
}

}  // namespace

ImportedTexture::ImportedTexture(const Context& context, const os::DmabufImage& image, GLenum target,
                                 const std::string& what)
    : image_(import_image(context, image, what)), binding_(binding_for(context, target)) {
  const SavedTexture saved(target);
  texture_ = new_texture(context, what.c_str(), target);
  image_.bind(binding_);
  if (!has_image(context, binding_, image.size))
    fail(ErrorCode::unsupported, "GL makes no texture of {} as {}", what, fourcc_text(image.format));
}

void ImportedTexture::refresh() const {
  // Storage is immutable, so it can be given only once.
  if (binding_ == ImageBinding::storage) return;
  const SavedTexture saved(target_of(binding_));
  glBindTexture(target_of(binding_), texture_.get());
  image_.bind(binding_);
}

}  // namespace yuvgpu::gl
