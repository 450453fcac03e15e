// GL imports nothing where there are no DMA-BUFs.
#include "os/gl_dmabuf.hpp"

#include "os/not_linux/no_dmabufs.hpp"

namespace yuvgpu::os {

GlImports GlImports::of_current_context() {
  GlImports imports;
  imports.missing_ = no_dmabufs;
  return imports;
}

void GlImage::bind(ImageBinding /*binding*/) const { lack_dmabufs(); }

bool GlImports::lists(std::uint32_t /*format*/, std::uint64_t /*modifier*/) const { return false; }

bool GlImports::is_external_only(std::uint32_t /*format*/, std::uint64_t /*modifier*/) const { lack_dmabufs(); }

GlImage GlImports::import_image(const DmabufImage& /*image*/, const std::string& /*what*/) const { lack_dmabufs(); }

void GlImports::wait_for(int /*fence*/) const { lack_dmabufs(); }
UniqueFd GlImports::export_fence() const { lack_dmabufs(); }

}  // namespace yuvgpu::os
