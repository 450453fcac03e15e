#pragma once

#include <string_view>

#include "plan/constants.hpp"

// The table of kernels, made from shaders/shared/kernels.inc.
namespace yuvgpu::plan {

enum class Kernel {
#define KERNEL(name, ...) name,
#include "shared/kernels.inc"
#undef KERNEL
};

enum class SamplerFilter { nearest, linear };

struct KernelInfo {
  const char* label;  ///< For debuggers and errors.
  std::string_view file;
  SamplerFilter filter;
  ConstantGroups constants;

  [[nodiscard]] constexpr bool has_shader() const { return !file.empty(); }
  [[nodiscard]] constexpr bool is_drawn() const { return file.ends_with(".frag"); }
};

inline constexpr auto kernel_table = [] {
  using namespace groups;
  return std::array{
#define KERNEL(name, file, filter, fetches, stores, constants) \
  KernelInfo{"yuvgpu " #name, file, SamplerFilter::filter, every_kernel | (constants)},
#include "shared/kernels.inc"
#undef KERNEL
  };
}();

}  // namespace yuvgpu::plan
