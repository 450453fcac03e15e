#pragma once

#include <filesystem>
#include <string>
#include <vector>

// What our programs need to know of the system that they run on.
namespace yuvgpu::os {

/// Makes the standard streams pass bytes unchanged, and makes the console show text as UTF-8.
void prepare_streams_and_text();

/// The running program's own file. Empty if that is unknown.
std::filesystem::path program_path();

/// The system, its version and its kind of processor. It names no user or host.
std::string system_name();

/// Where a monospaced TrueType font may be.
std::vector<std::string> monospaced_fonts();

}  // namespace yuvgpu::os
