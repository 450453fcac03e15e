#pragma once

#include <yuvgpu/device_frame.hpp>

#include "base/access.hpp"
#include "picture/planes_state.hpp"

namespace yuvgpu {

struct DeviceFrame::State {
  State(std::shared_ptr<picture::PlanesState> wrapped, const void* maker) : planes(std::move(wrapped)), owner(maker) {}

  std::shared_ptr<picture::PlanesState> planes;
  const void* owner;  ///< It tells which backend's planes they are, and on Vulkan which renderer's.
};

namespace picture {

/// Throws unless the frame was wrapped for this owner.
inline const std::shared_ptr<PlanesState>& planes_of(const DeviceFrame& frame, const void* owner) {
  const auto& state = detail::Access::state(frame);
  if (state.owner != owner) refuse("the frame was wrapped by a stream of another renderer");
  return state.planes;
}

}  // namespace picture
}  // namespace yuvgpu
