#pragma once

namespace yuvgpu::os {

/// What the processor has, and the operating system saves the registers of.
struct X86Features {
  bool has_sse4;    ///< 4.2.
  bool has_avx2;    ///< With FMA and BMI2.
  bool has_avx512;  ///< VL, BW and DQ.
};

/// Only for x86 processors.
X86Features x86_features();

}  // namespace yuvgpu::os
