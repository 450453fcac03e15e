#include <yuvgpu/import_cache.hpp>

#include "os/not_linux/no_dmabufs.hpp"

namespace yuvgpu::detail {

DmabufKey::DmabufKey(const DmabufFrame& frame) : layout_(frame.layout()), modifier_(frame.modifier()) {
  lack_dmabufs();
}

bool DmabufKey::matches(const DmabufFrame& /*frame*/) const { lack_dmabufs(); }

}  // namespace yuvgpu::detail
