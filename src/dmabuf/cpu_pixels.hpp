#pragma once

#include <yuvgpu/any_frame.hpp>

#include "dmabuf/import_chain.hpp"
#include "dmabuf/mapping.hpp"

namespace yuvgpu {

/// A frame's pixels for the CPU to read, while this lives. A frame that is only a DMA-BUF is mapped.
class CpuPixels {
 public:
  explicit CpuPixels(const AnyFrame& any) : frame_(any.frame ? any.frame() : map(any.dmabuf.value())) {}

  [[nodiscard]] const Frame& frame() const { return frame_; }

 private:
  Frame map(const DmabufFrame& shared) {
    check_cpu_can_read(shared);
    return mapped_.emplace(shared).begin(access_).described(shared.description());
  }

  std::optional<MappedDmabuf> mapped_;
  MappedDmabuf::Access access_;
  Frame frame_;
};

}  // namespace yuvgpu
