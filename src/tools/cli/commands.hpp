#pragma once

#include <yuvgpu/device.hpp>
#include <yuvgpu/rgb.hpp>

#include "tools/common/flags.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::cli {

/// A command of the tool: its syntax, and what it does.
struct Subcommand {
  Command syntax;
  Exit (*run)(const Arguments&);
};

Subcommand convert_command();
Subcommand tensor_command();
Subcommand pattern_command();
Subcommand formats_command();
Subcommand devices_command();
Subcommand capture_command();
Subcommand selftest_command();
Subcommand vectors_command();
Subcommand check_command();
Subcommand identify_command();
Subcommand to_yuv_command();
Subcommand report_command();

/// A device's lines in `yuvgpu devices`.
std::string device_entry(const DeviceInfo& device);

inline Flag output_flag(std::string help) { return {"--output", "OUTPUT", std::move(help), {}, true, "-o"}; }
inline Flag rgb_output_flag() {
  return output_flag(
      "x.png, x.ppm or x.jpg for the first frame, - or any other name for raw frames; with %d or %04d, a file for "
      "each");
}
inline Flag json_flag() { return {"--json", "", "Print JSON"}; }

inline RgbFormat rgb_format(const Arguments& arguments) { return given_in(arguments).value(option::to); }
inline RgbFormat source_format(const Arguments& arguments) {
  return given_in(arguments).get(option::from).value_or(RgbFormat::rgba8);
}

/// "vulkan: llvmpipe (a software driver)"
inline std::string describe(const DeviceInfo& device) {
  return std::string(name(device.backend)) + ": " + device.name + (device.software ? ", a software driver" : "");
}

}  // namespace yuvgpu::cli
