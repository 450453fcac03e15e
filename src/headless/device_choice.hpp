#pragma once

#include <array>
#include <functional>
#include <span>
#include <string_view>
#include <yuvgpu/headless.hpp>

namespace yuvgpu {

/// The device that `wanted` names by index or by part of its name, or else the first usable real GPU, or else
/// the first usable device. Throws ErrorCode::unavailable, and says why each was passed over.
const DeviceInfo& choose_device(std::span<const DeviceInfo> devices, std::string_view wanted);

/// The order of fallback among backends whose devices are equally good.
inline constexpr std::array backend_order{Backend::vulkan, Backend::gl, Backend::gles, Backend::cpu};

/// How good a device is, best first.
enum class Rank { gpu_with_compute, gpu_that_copies, gpu, software, cpu };
Rank rank_of(const DeviceInfo& device);

/// How `automatic` reaches the backends.
struct Opener {
  std::function<Headless(const HeadlessOptions&)> open;
  /// False if the backend is known to have no real GPU, which spares starting a second software driver.
  std::function<bool(Backend)> may_have_gpu;
};

/// The best device of these backends. If the options name a device, the first backend that has it wins. Throws
/// ErrorCode::unavailable, with each backend's reason.
Headless open_best(std::span<const Backend> backends, HeadlessOptions options, const Opener& opener);

}  // namespace yuvgpu
