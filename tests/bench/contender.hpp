#pragma once

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <yuvgpu/headless.hpp>

namespace yuvgpu::bench {

using GpuTime = std::optional<std::chrono::nanoseconds>;

/// Whether each run starts and ends in ordinary memory, or on the device.
enum class Path { on_device, with_transfers };

/// One way to convert one frame, set up and ready to repeat. All use BT.709, limited range and centre siting.
struct Contender {
  std::function<GpuTime()> run;
  std::function<RgbImage()> result{};  ///< Empty for one that makes no picture.
};

Contender placebo(const Frame& frame, Path path, const std::string& device_name);
Contender yuv_library(const Frame& frame, bool bilinear);
Contender zimg(const Frame& frame);

/// A Vulkan kernel of the same shape as ours that only stores.
Contender store_floor(Size size, const HeadlessOptions& device);

/// Runs the tool, and prints the time to its first frame and its peak memory.
void print_process_figures(const HeadlessOptions& device);

}  // namespace yuvgpu::bench
