#include "picture/device_frame.hpp"

namespace yuvgpu {

DeviceFrame::DeviceFrame(std::unique_ptr<State> state) : state_(std::move(state)) {}

const FrameLayout& DeviceFrame::layout() const { return detail::Access::state(*this).planes->source.layout; }

}  // namespace yuvgpu
