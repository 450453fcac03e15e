#include "check/dmabuf_maker.hpp"

#include <cstring>

#include "base/numbers.hpp"
#include "dmabuf/mapping.hpp"

namespace yuvgpu::check {

DmabufCopy::DmabufCopy(const Frame& frame, std::size_t spare, UniqueFd (*allocate)(std::size_t))
    : layout_(frame.layout()) {
  for (int buffer = 0; buffer < layout_.buffer_count(); ++buffer)
    fds_.push_back(allocate(frame.buffer(buffer).size() + spare));
  write(frame);
}

void DmabufCopy::write(const Frame& frame) {
  for (int buffer = 0; buffer < layout_.buffer_count(); ++buffer) {
    const int fd = fds_[to_size(buffer)].get();
    const Bytes bytes = frame.buffer(buffer);
    const Mapping mapping = map_file(fd, bytes.size(), 0, CpuUse::write);
    CpuAccess access;
    access.begin(fd, CpuUse::write);
    std::memcpy(mapping.get(), bytes.data(), bytes.size());
  }
}

DmabufFrame DmabufCopy::frame() const {
  std::array<int, max_planes> fds{};
  for (std::size_t i = 0; i < fds_.size(); ++i) fds[i] = fds_[i].get();
  return {layout_, std::span(fds).first(fds_.size())};
}

}  // namespace yuvgpu::check
