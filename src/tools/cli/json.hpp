#pragma once

#include <span>
#include <string>
#include <yuvgpu/check/selftest.hpp>
#include <yuvgpu/v4l2/camera.hpp>

#include "identify/reading.hpp"
#include "tools/cli/tensor_report.hpp"

// What --json prints, other than for `check`.
namespace yuvgpu::cli {

/// From the driver's timestamp to the finished picture.
struct Delays {
  std::chrono::duration<double, std::milli> sum{};
  std::chrono::duration<double, std::milli> longest{};
  double count = 0;

  void add(std::chrono::duration<double, std::milli> delay) {
    sum += delay;
    longest = std::max(longest, delay);
    ++count;
  }
};

struct CaptureReport {
  std::size_t frames = 0;
  std::uint64_t dropped = 0;  ///< Missed or damaged.
  std::uint64_t damaged = 0;
  ImportStatus import{};
  std::uint64_t bytes_copied = 0;
  v4l2::CameraMode mode{};
  Delays delays{};
};

struct ListedCamera {
  v4l2::CameraInfo info;
  std::string metadata_node{};
};

std::string formats_json();
std::string devices_json(std::span<const DeviceInfo> devices, std::span<const ListedCamera> cameras);
std::string to_json(const CaptureReport& report);
std::string to_json(const TensorReport& report);
std::string to_json(const std::vector<identify::Reading>& readings);
std::string to_json(const DeviceInfo& device, std::span<const check::CaseResult> results);

}  // namespace yuvgpu::cli
