#pragma once

#include <span>
#include <string>
#include <yuvgpu/check/diagnose.hpp>
#include <yuvgpu/check/selftest.hpp>
#include <yuvgpu/v4l2/camera.hpp>

#include "identify/reading.hpp"
#include "tools/cli/frame_counts.hpp"
#include "tools/cli/tensor_report.hpp"

// Everything that --json prints.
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

struct CheckReport {
  double tolerance = 1;
  std::size_t frames = 0;  ///< That were compared.
  FrameCounts counts{};
  std::size_t worst_frame = 0;
  double mean_squared_error = 0;
  check::Diagnosis diagnosis{};      ///< Of the worst frame.
  double best_max_error = 0;         ///< Over all frames, where they can be read again.
  bool of_yuv = false;               ///< Whether it is a conversion to YUV that was checked.
  bool ignores_orientation = false;  ///< The input is turned or mirrored, and was compared as coded.
  double peak = 255;                 ///< The top code of what was checked.

  [[nodiscard]] bool passes() const { return counts.agree() && diagnosis.verdict == check::Verdict::agrees; }
  [[nodiscard]] double psnr() const { return check::psnr(mean_squared_error * (255 / peak) * (255 / peak)); }
};

std::string formats_json();
std::string devices_json(std::span<const DeviceInfo> devices, std::span<const ListedCamera> cameras);
std::string to_json(const CaptureReport& report);
std::string to_json(const CheckReport& report);
std::string to_json(const TensorReport& report);
std::string to_json(const std::vector<identify::Reading>& readings);
std::string to_json(const DeviceInfo& device, std::span<const check::CaseResult> results);

}  // namespace yuvgpu::cli
