#include "headless/device_choice.hpp"

#include <thread>
#include <yuvgpu/names.hpp>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace yuvgpu {

const DeviceInfo& choose_device(std::span<const DeviceInfo> devices, std::string_view wanted) {
  const auto index = whole_number<int>(wanted);
  const DeviceInfo* best = nullptr;
  std::string seen;
  for (const DeviceInfo& device : devices) {
    const bool matches = index ? device.index == *index : contains_any_case(device.name, wanted);
    if (matches && device.problem.empty() && (best == nullptr || rank_of(device) < rank_of(*best))) best = &device;
    append_item(seen, fmt::format("{}: {}", device.index, device.name), "; ");
    if (!device.problem.empty()) seen += fmt::format(" ({})", device.problem);
  }
  if (best != nullptr) return *best;
  if (devices.empty()) fail(ErrorCode::unavailable, "the driver lists no device");
  if (wanted.empty()) fail(ErrorCode::unavailable, "no device is usable: {}", seen);
  fail(ErrorCode::unavailable, "no usable device matches '{}'; the devices are {}", wanted, seen);
}

std::size_t thread_count(int asked) {
  if (asked == all_cores) return to_size(std::clamp<unsigned>(std::thread::hardware_concurrency(), 1, most_threads));
  if (asked < 1 || asked > most_threads)
    refuse("threads is {}, and must be from 1 to {}, or {} for all cores", asked, most_threads, all_cores);
  return to_size(asked);
}

bool asks_for_driver(const HeadlessOptions& options) {
  return options.stage != Stage::automatic || !options.device.empty() || options.on_debug_message ||
         !options.import.allow_copy;
}

Rank rank_of(const DeviceInfo& device) {
  if (device.backend == Backend::simd) return Rank::simd;
  if (device.backend == Backend::cpu) return Rank::cpu;
  if (device.software) return Rank::software;
  // The Raspberry Pi's Vulkan driver must copy most DMA-BUFs, and its GLES driver imports them.
  constexpr std::uint32_t v3dv = 19;  // VK_DRIVER_ID_MESA_V3DV
  if (device.driver_id == v3dv) return Rank::gpu_that_copies;
  return device.has_compute ? Rank::gpu_with_compute : Rank::gpu;
}

Headless open_best(std::span<const Backend> backends, HeadlessOptions options, const Opener& opener) {
  std::optional<Headless> best;
  std::string reasons;
  for (const Backend backend : backends) {
    if (best && !opener.may_have_gpu(backend)) continue;
    options.backend = backend;
    try {
      Headless opened = opener.open(options);
      if (!best || rank_of(opened.device()) < rank_of(best->device())) best = std::move(opened);
      if (rank_of(best->device()) == Rank::gpu_with_compute || !options.device.empty()) break;
    } catch (const Error& error) {
      append_item(reasons, fmt::format("{}: {}", name(backend), error.what()), "\n  ");
    }
  }
  if (!best) fail(ErrorCode::unavailable, "no backend is usable:\n  {}", reasons);
  return std::move(*best);
}

}  // namespace yuvgpu
