#include "core/device_choice.hpp"

#include "core/fail.hpp"
#include "core/text.hpp"

namespace yuvgpu {

const DeviceInfo& choose_device(std::span<const DeviceInfo> devices, std::string_view wanted) {
  const auto index = whole_number<int>(wanted);
  const DeviceInfo* best = nullptr;
  std::string seen;
  for (const DeviceInfo& device : devices) {
    const bool matches = index ? device.index == *index : contains_any_case(device.name, wanted);
    if (matches && device.problem.empty() && (best == nullptr || (best->software && !device.software))) best = &device;
    append_item(seen, fmt::format("{}: {}", device.index, device.name), "; ");
    if (!device.problem.empty()) seen += fmt::format(" ({})", device.problem);
  }
  if (best != nullptr) return *best;
  if (devices.empty()) fail(ErrorCode::unavailable, "the driver lists no device");
  if (wanted.empty()) fail(ErrorCode::unavailable, "no device is usable: {}", seen);
  fail(ErrorCode::unavailable, "no usable device matches '{}'; there are {}", wanted, seen);
}

}  // namespace yuvgpu
