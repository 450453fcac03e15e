#pragma once

#include <filesystem>
#include <map>

#include "tools/cli/suite.hpp"

// The file that lists a suite's clips. docs/checking.md describes it.
namespace yuvgpu::cli {

inline constexpr const char* manifest_name = "manifest.json";

struct ManifestEntry {
  std::string name;
  std::string group;
  std::map<std::string, std::string> files;    ///< By their kind: "raw", and perhaps "y4m" and "video".
  std::map<std::string, std::string> options;  ///< That describe the raw file, by their names in the table of options.
};

struct WrittenClip {
  SuiteClip clip;
  std::map<std::string, std::string> files;
};

/// Whether a manifest may give this option.
bool describes_suite_clips(std::string_view option);

std::string manifest_text(std::span<const WrittenClip> clips);

/// Throws ErrorCode::bad_input if the folder has none, or one that is damaged or of a later release.
std::vector<ManifestEntry> read_manifest(const std::filesystem::path& folder);

}  // namespace yuvgpu::cli
