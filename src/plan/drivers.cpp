// Which driver gets which shape and traits. The code that a trait switches is in shaders/workarounds.glsl.
#include <array>

#include "base/text.hpp"
#include "plan/shape.hpp"

namespace yuvgpu::plan {
namespace {

constexpr Shape with(Traits traits, Shape shape = gpu_shape) {
  shape.traits = traits;
  return shape;
}

/// Direct3D 10 demands IEEE rounding of additions, and texels that are converted to full floats.
constexpr Shape desktop_shape = with({.adds_round_to_nearest = true, .texels_are_exact = true, .gathers = true});

/// These round to nearest, as their Vulkan drivers report, but may fetch a texel as a half float.
constexpr Shape mobile_shape = with({.adds_round_to_nearest = true, .gathers = true});

/// The same, but V3D packs pixels in more steps than we do, and Mali's compiler spills registers when it has to.
constexpr Shape packing_mobile_shape = with({.adds_round_to_nearest = true, .gathers = true, .words_pay = true});

/// SwiftShader takes many seconds to compile an unrolled block, so it gets the kernel that does one pixel at a time.
constexpr Shape swiftshader_shape = [] {
  Shape shape = with({.adds_round_to_nearest = true, .texels_are_exact = true, .specializes_late = true});
  shape.block_width = shape.wide_block_width = 0;
  return shape;
}();

struct Family {
  std::string_view in_name;
  Shape shape;
};

constexpr std::array<Family, 11> families{{{"llvmpipe", software_shape},
                                           {"SwiftShader", swiftshader_shape},
                                           {"AMD", desktop_shape},
                                           {"Radeon", desktop_shape},
                                           {"NVIDIA", desktop_shape},
                                           {"GeForce", desktop_shape},
                                           {"Intel", desktop_shape},
                                           {"V3D", packing_mobile_shape},
                                           {"Mali-G", packing_mobile_shape},
                                           {"Adreno", mobile_shape},
                                           {"FD6", mobile_shape}}};

}  // namespace

Shape shape_for(std::string_view device_name) {
  for (const Family& family : families) {
    if (contains_any_case(device_name, family.in_name)) return family.shape;
  }
  return gpu_shape;
}

}  // namespace yuvgpu::plan
