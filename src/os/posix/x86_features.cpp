#include "os/x86_features.hpp"

#if defined(__x86_64__) || defined(__i386__)
namespace yuvgpu::os {

X86Features x86_features() {
  __builtin_cpu_init();
  return {.has_sse4 = __builtin_cpu_supports("sse4.2") != 0,
          .has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2"),
          .has_avx512 = __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
                        __builtin_cpu_supports("avx512dq")};
}

}  // namespace yuvgpu::os
#endif
