// Highway includes this file again for each instruction set, and the files in kernels/ with it. Only its headers are
// used, so programs need no library of it to link or to run.

// The targets that we test, and the plain ones that Highway insists on. Their names differ between its releases.
#if defined(__aarch64__) || defined(_M_ARM64)
#define HWY_COMPILE_ONLY_STATIC
#define TOOLCHAIN_MISS_SYS_AUXV_H  // Otherwise Highway 1.0 would ask for AES, which the Raspberry Pi 4 lacks.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
#else
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_SSE4 | HWY_EMU128 | HWY_SCALAR))
#endif
#define HWY_DISABLE_PCLMUL_AES
#define HWY_IS_DEBUG_BUILD 0  // Its assertions would call into its library.

#include "simd/kernels.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include "base/compiler.hpp"
#include "base/fixed_list.hpp"
#include "colour/scaling.hpp"
#include "colour/standards.hpp"
#include "format/rgb_channels.hpp"
#include "os/x86_features.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "simd/kernels.cpp"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/cache_control.h>
#include <hwy/highway.h>
// clang-format on

#if HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
HWY_BEFORE_NAMESPACE();
namespace yuvgpu::simd::HWY_NAMESPACE {
namespace {

// clang-format off
#include "simd/kernels/vectors.hpp"
#include "simd/kernels/codes.hpp"
#include "simd/kernels/deinterlace.hpp"
#include "simd/kernels/store.hpp"
#include "simd/kernels/matrix.hpp"
#include "simd/kernels/light.hpp"
#include "simd/kernels/scale.hpp"
#include "simd/kernels/normalise.hpp"
#include "simd/kernels/place.hpp"
#include "simd/kernels/encode.hpp"
// clang-format on

constexpr Kernels kernels{.name = instruction_set,
                          .lanes = lanes,
                          .unpack = unpack,
                          .move_bits = move_bits,
                          .narrow = narrow,
                          .bob = bob,
                          .adaptive = adaptive,
                          .to_floats = to_floats,
                          .widen = widen,
                          .weigh_pairs = weigh_pairs,
                          .to_pixels = to_pixels,
                          .to_planes = to_planes,
                          .to_fixed = to_fixed,
                          .convert_light = convert_light,
                          .mix_channels = mix_channels,
                          .decode_constant_luminance = decode_constant_luminance,
                          .encode_constant_luminance = encode_constant_luminance,
                          .multiply_by_alpha = multiply_by_alpha,
                          .divide_by_alpha = divide_by_alpha,
                          .blend = blend,
                          .scale_floats = {sum_down<float>, sum_across<float>},
                          .scale_fixed = {sum_down<Fixed>, sum_across<Fixed>},
                          .sum_across_to_planes = sum_across_to_planes,
                          .store = store,
                          .normalise = normalise,
                          .place = place,
                          .load = load,
                          .encode = encode,
                          .halve = halve,
                          .split_even_odd = split_even_odd,
                          .quantise = quantise};

}  // namespace
}  // namespace yuvgpu::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
#endif

#if HWY_ONCE
namespace yuvgpu::simd {
namespace {

FixedList<const Kernels*, 3> find_usable_kernels() {
  FixedList<const Kernels*, 3> found;
#if HWY_ARCH_X86
  [[maybe_unused]] const auto [has_sse4, has_avx2, has_avx512] = os::x86_features();
#if HWY_TARGETS & HWY_AVX3
  if (has_avx2 && has_avx512) found.push_back(&N_AVX3::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
  if (has_avx2) found.push_back(&N_AVX2::kernels);
#endif
#if HWY_TARGETS & HWY_SSE4
  if (has_sse4) found.push_back(&N_SSE4::kernels);
#endif
#elif HWY_ARCH_ARM_A64
  found.push_back(&HWY_NAMESPACE::kernels);
#endif
  return found;
}

}  // namespace

std::span<const Kernels* const> usable_kernels() {
  static const auto usable = find_usable_kernels();
  return usable;
}

}  // namespace yuvgpu::simd
#endif
