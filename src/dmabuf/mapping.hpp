#pragma once

#include <array>
#include <memory>
#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/frame.hpp>
#include <yuvgpu/unique_fd.hpp>
#include <yuvgpu/yuv.hpp>

// The CPU's side of DMA-BUFs.
namespace yuvgpu {

struct Unmap {
  std::size_t length;
  void operator()(void* address) const noexcept;
};
using Mapping = std::unique_ptr<void, Unmap>;

/// With `clean`, the CPU has written already. Starting to read would throw away what its caches hold.
enum class CpuUse { read, write, clean };

/// Maps a file or a device's buffer.
Mapping map_file(int fd, std::size_t length, std::size_t offset = 0, CpuUse use = CpuUse::read);

inline Bytes bytes_of(const Mapping& mapping) {
  return {static_cast<const std::uint8_t*>(mapping.get()), mapping.get_deleter().length};
}

std::size_t length_of_dmabuf(int fd);

bool is_read_only(int fd);

/// This goes by their inodes, which tell DMA-BUFs apart from Linux 5.3 on.
bool are_same_dmabuf(int first, int second);

/// The length of one of the frame's DMA-BUFs. Throws if its planes do not fit in that.
std::size_t checked_length(const DmabufFrame& frame, int buffer);

/// Keeps the CPU's caches right while it uses a mapped DMA-BUF. An fd of -1 needs nothing.
class CpuAccess {
 public:
  CpuAccess() = default;
  CpuAccess(const CpuAccess&) = delete;
  CpuAccess& operator=(const CpuAccess&) = delete;
  ~CpuAccess();
  void begin(int fd, CpuUse use = CpuUse::read);

 private:
  int fd_ = -1;
  CpuUse use_ = CpuUse::read;
};

/// Whether a sync_file has signalled, waiting at most this long; -1 waits for ever. No fence counts as signalled.
bool fence_signalled(int fence, int timeout_ms);

/// Waits until no device reads or writes the frame's buffers, as far as the kernel knows.
void wait_until_idle(const DmabufFrame& frame);

/// As DmabufFrame::implicit_fence() describes it.
UniqueFd implicit_fence_of(const DmabufFrame& frame);

/// The fence for acquire() that stands for the frame's pending writes, once those that no GPU can wait for are done.
UniqueFd pending_writes(const DmabufFrame& frame);

/// Whether a GPU could be made to wait for this fd.
bool is_sync_file(int fd);

/// A frame's DMA-BUFs, mapped once for any number of reads.
class MappedDmabuf {
 public:
  explicit MappedDmabuf(const DmabufFrame& frame, CpuUse use = CpuUse::read);

  using Access = std::array<CpuAccess, max_planes>;

  /// The pixels, for as long as `access` lasts.
  Frame begin(Access& access) const;

  template <class Use>
  auto read(Use use) const {
    Access access;
    return use(begin(access));
  }

  /// The same for one that was mapped for writing.
  MutableFrame begin_writing(Access& access) const;

 private:
  FrameLayout layout_;
  std::array<UniqueFd, max_planes> fds_;
  std::array<Mapping, max_planes> mappings_;
};

}  // namespace yuvgpu
