#include "dmabuf/mapping.hpp"

#include "dmabuf/whole_frame.hpp"
#include "format/plane.hpp"

namespace yuvgpu {

std::size_t checked_length(const DmabufFrame& frame, int buffer) {
  const std::size_t length = length_of_dmabuf(frame.fd(buffer));
  if (!has_compressed_planes(frame)) {
    check_buffer_length(frame.layout(), buffer, length);
  } else if (frame.layout().plane(0).offset >= length) {
    refuse("the frame starts at byte {} of a buffer of {}", frame.layout().plane(0).offset, length);
  }
  return length;
}

MappedDmabuf::MappedDmabuf(const DmabufFrame& frame, CpuUse use) : layout_(frame.layout()) {
  for (int buffer = 0; buffer < layout_.buffer_count(); ++buffer) {
    mappings_[to_size(buffer)] = map_file(frame.fd(buffer), checked_length(frame, buffer), 0, use);
    fds_[to_size(buffer)] = UniqueFd::duplicate(frame.fd(buffer));
  }
}

Frame MappedDmabuf::begin(Access& access) const {
  std::array<Bytes, max_planes> buffers;
  const std::size_t count = to_size(layout_.buffer_count());
  for (std::size_t i = 0; i < count; ++i) {
    access[i].begin(fds_[i].get());
    buffers[i] = bytes_of(mappings_[i]);
  }
  return {layout_, std::span(buffers).first(count)};
}

MutableFrame MappedDmabuf::begin_writing(Access& access) const {
  std::array<MutableBytes, max_planes> buffers;
  const std::size_t count = to_size(layout_.buffer_count());
  for (std::size_t i = 0; i < count; ++i) {
    access[i].begin(fds_[i].get(), CpuUse::write);
    buffers[i] = {static_cast<std::uint8_t*>(mappings_[i].get()), bytes_of(mappings_[i]).size()};
  }
  return {layout_, std::span(buffers).first(count)};
}

}  // namespace yuvgpu
