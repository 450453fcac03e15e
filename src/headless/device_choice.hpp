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

inline constexpr int most_threads = 256;

/// How many threads HeadlessOptions::threads stands for. Throws if it is out of range.
std::size_t thread_count(int asked);

/// The order of fallback among backends whose devices are equally good.
inline constexpr std::array backend_order{Backend::vulkan, Backend::gl, Backend::gles, Backend::simd, Backend::cpu};

/// Whether the options ask for something that only a driver has. `automatic` then takes a software driver before the
/// CPU.
bool asks_for_driver(const HeadlessOptions& options);

constexpr bool runs_shaders(Backend backend) { return backend != Backend::simd && backend != Backend::cpu; }

/// How good a device is, best first.
enum class Rank { gpu_with_compute, gpu_that_copies, gpu, simd, software, cpu };
Rank rank_of(const DeviceInfo& device);

/// How `automatic` reaches the backends.
struct Opener {
  std::function<Headless(const HeadlessOptions&)> open;
  /// False if the backend is known to have no real GPU, which spares starting a second software driver.
  std::function<bool(Backend)> may_have_gpu;
};

/// The best device of these backends. Once one has opened, the later ones are tried only if they may have a GPU. If the
/// options name a device, the first backend that has it wins. Throws ErrorCode::unavailable, with each backend's
/// reason.
Headless open_best(std::span<const Backend> backends, HeadlessOptions options, const Opener& opener);

}  // namespace yuvgpu
