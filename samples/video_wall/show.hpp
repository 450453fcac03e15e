#pragma once

#include <string>
#include <vector>

namespace wall {

// These two return when the window is closed.
void show_on_vulkan(const std::vector<std::string>& paths);
void show_on_gl(const std::vector<std::string>& paths);

/// Draws on GL with no window until each source has shown ten frames or has failed, and writes the wall as a PPM file.
void write_snapshot(const std::vector<std::string>& paths, const std::string& output);

}  // namespace wall
