#pragma once

#include <vector>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/unique_fd.hpp>

namespace yuvgpu::check {

/// A DMA-BUF from the system heap or from udmabuf, of at least this length. Throws ErrorCode::unavailable, with the
/// reasons, if the machine can make none.
UniqueFd allocate_dmabuf(std::size_t length);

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
