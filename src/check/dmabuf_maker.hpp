#pragma once

#include <vector>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>

#include "dmabuf/allocate.hpp"

namespace yuvgpu::check {

/// A frame copied into DMA-BUFs, or into other shared memory that `allocate` gives.
class DmabufCopy {
 public:
  /// `spare` bytes follow each buffer, for drivers that round an image's size up.
  explicit DmabufCopy(const Frame& frame, std::size_t spare = 0, UniqueFd (*allocate)(std::size_t) = allocate_dmabuf);
  [[nodiscard]] DmabufFrame frame() const;

  /// Puts another frame of the same layout into the same buffers.
  void write(const Frame& frame);

 private:
  FrameLayout layout_;
  std::vector<UniqueFd> fds_;
};

}  // namespace yuvgpu::check
