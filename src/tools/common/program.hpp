#pragma once

#include <functional>

#include "tools/common/syntax.hpp"

namespace yuvgpu::cli {

enum class Exit { done = 0, failed = 1, bad_input = 2, no_device = 3 };

/// A whole main(): parses, runs, and turns what is thrown into a message and an exit status. For the build, it also
/// prints the manual page or the completion script if its one argument is --manual-page or --bash-completion.
int run_program(const Syntax& syntax, int argc, const char* const* argv,
                const std::function<Exit(const Arguments&)>& run);

/// To standard output. Throws if it cannot be written.
void print(std::string_view text);

/// A line on standard error.
void say(std::string_view line);

}  // namespace yuvgpu::cli
