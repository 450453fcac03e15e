#pragma once

#include "gl/memory.hpp"

namespace yuvgpu::gl {

/// A texture over the memory of DMA-BUFs.
class ImportedTexture {
 public:
  ImportedTexture() = default;

  /// The target is GL_TEXTURE_2D or GL_TEXTURE_EXTERNAL_OES. Throws ErrorCode::unsupported if the driver refuses.
  ImportedTexture(const Context& context, const os::DmabufImage& image, GLenum target, const std::string& what);

  /// 0 if there is none.
  [[nodiscard]] GLuint name() const { return texture_.get(); }

  /// For each new frame in the buffer. Some drivers, such as etnaviv, sample a copy, and renew that only when the image
  /// is bound again.
  void refresh() const;

 private:
  os::GlImage image_;
  Owned texture_;
  os::ImageBinding binding_ = os::ImageBinding::storage;
};

}  // namespace yuvgpu::gl
