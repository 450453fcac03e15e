#pragma once

#include "dmabuf/mapping.hpp"
#include "tensor/job.hpp"

namespace yuvgpu {

/// The bytes that a tensor may have there. Throws ErrorCode::invalid_argument if there is no room for one.
inline std::size_t room_in(const TensorDmabuf& place) {
  if (place.fd < 0) refuse("the tensor's DMA-BUF has no fd ({})", place.fd);
  return tensors::room_after(place.offset, length_of_dmabuf(place.fd), "the DMA-BUF");
}

}  // namespace yuvgpu
