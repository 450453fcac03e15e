#pragma once

#include <span>
#include <string_view>
#include <yuvgpu/device.hpp>

namespace yuvgpu {

/// The device that `wanted` names by index or by part of its name, or else the first usable real GPU, or else
/// the first usable device. Throws ErrorCode::unavailable, and says why each was passed over.
const DeviceInfo& choose_device(std::span<const DeviceInfo> devices, std::string_view wanted);

}  // namespace yuvgpu
