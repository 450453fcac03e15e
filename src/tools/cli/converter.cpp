#include "tools/cli/converter.hpp"

#include <yuvgpu/yuvgpu.hpp>

#include "base/fail.hpp"
#include "tools/common/program.hpp"

namespace yuvgpu::cli {

Headless open_converter(const HeadlessOptions& options, bool quiet) {
  Headless converter = open_headless(options);
  const bool fell_back =
      options.backend == Backend::automatic && options.device.empty() && converter.device().backend == Backend::cpu;
  return fell_back ? open_cpu_converter(options.threads, quiet) : std::move(converter);
}

Headless open_cpu_converter(int threads, bool quiet) {
  try {
    return open_headless({.backend = Backend::simd, .threads = threads});
  } catch (const Error& error) {
    if (!quiet)
      say(fmt::format("warning: only the CPU reference can do this here, and it is some 200 times as slow as simd; {}",
                      error.what()));
  }
  return open_reference();
}

}  // namespace yuvgpu::cli
