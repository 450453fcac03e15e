#include <linux/kcmp.h>
#include <linux/magic.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/vfs.h>
#include <unistd.h>

#include <yuvgpu/import_cache.hpp>

#include "base/numbers.hpp"

namespace yuvgpu::detail {
namespace {

struct stat status_of(int fd) {
  struct stat status {};
  if (::fstat(fd, &status) != 0) refuse("fd {} is no DMA-BUF: {}", fd, errno_text());
  return status;
}

/// Before Linux 5.3, all DMA-BUFs have the one anonymous inode.
bool has_shared_inode(int fd) {
  struct statfs system {};
  return ::fstatfs(fd, &system) != 0 || system.f_type == ANON_INODE_FS_MAGIC;
}

/// False too where the kernel will not say, so that the buffer is imported anew and never mistaken for another.
bool is_same_open_file(int first, int second) {
  return ::syscall(SYS_kcmp, ::getpid(), ::getpid(), KCMP_FILE, first, second) == 0;
}

}  // namespace

DmabufKey::DmabufKey(const DmabufFrame& frame) : layout_(frame.layout()), modifier_(frame.modifier()) {
  for (int index = 0; index < layout_.buffer_count(); ++index) {
    const int fd = frame.fd(index);
    const struct stat status = status_of(fd);
    buffers_[to_size(index)] = {UniqueFd::duplicate(fd), status.st_dev, status.st_ino, has_shared_inode(fd)};
  }
}

bool DmabufKey::matches(const DmabufFrame& frame) const {
  if (frame.layout() != layout_ || frame.modifier() != modifier_) return false;
  for (int index = 0; index < layout_.buffer_count(); ++index) {
    const Buffer& known = buffers_[to_size(index)];
    const struct stat status = status_of(frame.fd(index));
    if (status.st_dev != known.device || status.st_ino != known.inode) return false;
    if (known.inode_is_shared && !is_same_open_file(known.fd.get(), frame.fd(index))) return false;
  }
  return true;
}

}  // namespace yuvgpu::detail
