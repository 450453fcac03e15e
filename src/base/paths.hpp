#pragma once

#include <filesystem>
#include <string>
#include <string_view>

// Our file names are UTF-8. On Windows, std::filesystem takes a plain string for some other encoding, so use these.
namespace yuvgpu {

inline std::filesystem::path path_of(std::string_view name) { return std::u8string(name.begin(), name.end()); }

inline std::string utf8_of(const std::filesystem::path& path) {
  const std::u8string name = path.u8string();
  return {name.begin(), name.end()};
}

}  // namespace yuvgpu
