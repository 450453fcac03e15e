#pragma once

#include <span>
#include <string>
#include <yuvgpu/check/diagnose.hpp>
#include <yuvgpu/check/selftest.hpp>
#include <yuvgpu/v4l2/cameras.hpp>

// Everything that --json prints.
namespace yuvgpu::cli {

struct CaptureReport {
  std::size_t frames = 0;
  std::uint64_t dropped = 0;  ///< Missed or damaged.
  std::uint64_t damaged = 0;
  ImportStatus import{};
  std::uint64_t bytes_copied = 0;
};

struct CheckReport {
  double tolerance = 1;
  std::size_t frames = 0;
  std::size_t worst_frame = 0;
  double mean_squared_error = 0;
  check::Diagnosis diagnosis{};  ///< Of the worst frame.
  double best_max_error = 0;     ///< Over all frames, where they can be read again.
};

std::string formats_json();
std::string devices_json(std::span<const DeviceInfo> devices, std::span<const v4l2::CameraInfo> cameras);
std::string to_json(const CaptureReport& report);
std::string to_json(const CheckReport& report);
std::string to_json(const DeviceInfo& device, std::span<const check::CaseResult> results);

}  // namespace yuvgpu::cli
