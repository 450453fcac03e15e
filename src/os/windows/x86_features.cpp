#include "os/x86_features.hpp"

#include <windows.h>

#if defined(_M_X64) || defined(_M_IX86)
#include <intrin.h>

#include <array>

namespace yuvgpu::os {
namespace {

struct Registers {
  int eax, ebx, ecx, edx;
};

Registers cpuid(int leaf) {
  std::array<int, 4> values{};
  __cpuidex(values.data(), leaf, 0);
  return {values[0], values[1], values[2], values[3]};
}

bool has_bit(int word, unsigned bit) { return (static_cast<unsigned>(word) >> bit & 1U) != 0; }

}  // namespace

// The numbers of the bits are those of CPUID in Intel's manual.
X86Features x86_features() {
  const int basic = cpuid(1).ecx;
  const int extended = cpuid(0).eax >= 7 ? cpuid(7).ebx : 0;
  const bool has_fma = has_bit(basic, 12);
  const bool has_bmi2 = has_bit(extended, 8);
  const bool has_vl_bw_and_dq = has_bit(extended, 31) && has_bit(extended, 30) && has_bit(extended, 17);

  // The bits are those of the register XCR0.
  constexpr DWORD64 avx_registers = 0x04;
  constexpr DWORD64 avx512_registers = 0xe0;
  const DWORD64 saved = ::GetEnabledXStateFeatures();
  return {.has_sse4 = has_bit(basic, 20),
          .has_avx2 = has_bit(extended, 5) && has_fma && has_bmi2 && (saved & avx_registers) != 0,
          .has_avx512 = has_vl_bw_and_dq && (saved & avx512_registers) == avx512_registers};
}

}  // namespace yuvgpu::os
#endif
