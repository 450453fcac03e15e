#pragma once

#include <yuvgpu/any_frame.hpp>

#include "dmabuf/import_chain.hpp"
#include "dmabuf/mapping.hpp"

namespace yuvgpu::picture {

/// A frame's pixels for the CPU to read, while this lives. A frame that is only a DMA-BUF is mapped.
class CpuPixels {
 public:
  explicit CpuPixels(const Frame& frame) : frame_(frame) {}
  explicit CpuPixels(const AnyFrame& any) : frame_(any.frame ? any.frame() : map(any.dmabuf.value())) {}

  /// From a mapping that outlives this.
  CpuPixels(const MappedDmabuf& mapped, const Description& description)
      : frame_(mapped.begin(access_).described(description)) {}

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

}  // namespace yuvgpu::picture
