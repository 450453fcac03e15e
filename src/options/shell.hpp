#pragma once

#include <string>
#include <vector>

// Commands that are printed for a user to run.
namespace yuvgpu::options {

/// Joins words for a shell, quoting those that need it.
std::string command_line(const std::vector<std::string>& words);

/// A name for the same file that no program takes for an option, a list or a URL. "-" stays standard input.
std::string as_operand(const std::string& path);

/// The same, quoted for a shell.
inline std::string quoted_path(const std::string& path) { return command_line({as_operand(path)}); }

}  // namespace yuvgpu::options
