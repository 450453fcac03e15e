// Which driver gets which settings. The GLSL that a trait switches is in shaders/workarounds.glsl.
#include <array>

#include "base/text.hpp"
#include "plan/settings.hpp"

namespace yuvgpu::plan {
namespace {

constexpr KernelSettings with(Traits traits) {
  KernelSettings settings = gpu_settings;
  settings.traits = traits;
  return settings;
}

/// Direct3D 10 demands IEEE rounding of additions, and texels that are converted to full floats.
constexpr KernelSettings desktop_settings =
    with({.adds_round_to_nearest = true, .texels_are_exact = true, .gathers = true});

/// These round to nearest, as their Vulkan drivers report, but may fetch a texel as a half float.
constexpr KernelSettings mobile_settings = with({.adds_round_to_nearest = true, .gathers = true});

/// V3D packs pixels in more steps than we do, and Mali's compiler spills registers when it has to pack them.
constexpr KernelSettings word_storing_settings = [] {
  KernelSettings settings = mobile_settings;
  settings.traits.prefers_word_stores = true;
  return settings;
}();

/// For a driver that is better off with the kernel that converts one pixel at a time.
constexpr KernelSettings without_block_kernel(KernelSettings settings) {
  settings.block_width = settings.wide_block_width = 0;
  return settings;
}

/// The Raspberry Pi's Vulkan driver leaves the block kernel's arrays in memory. That kernel then costs about twice as
/// much as the general one, and takes a minute to compile.
constexpr KernelSettings v3dv_settings = without_block_kernel(word_storing_settings);

/// SwiftShader takes many seconds to compile an unrolled block.
constexpr KernelSettings swiftshader_settings =
    without_block_kernel(with({.adds_round_to_nearest = true, .texels_are_exact = true, .specializes_late = true}));

constexpr std::array<DeviceFamily, 7> families{{{"unknown GPU", gpu_settings},
                                                {"desktop GPU", desktop_settings},
                                                {"Adreno", mobile_settings},
                                                {"V3D and Mali", word_storing_settings},
                                                {"V3DV", v3dv_settings},
                                                {"llvmpipe", software_settings},
                                                {"SwiftShader", swiftshader_settings}}};

/// The IDs that the PCI-SIG has given to the makers of GPUs.
enum class Vendor : std::uint32_t {
  amd = 0x1002,
  nvidia = 0x10de,
  arm = 0x13b5,
  broadcom = 0x14e4,
  qualcomm = 0x5143,
  intel = 0x8086,
};

/// The values of VkDriverId for the drivers that run on the CPU.
enum class SoftwareDriver : std::uint32_t { swiftshader = 10, llvmpipe = 13 };

}  // namespace

std::span<const DeviceFamily> device_families() { return families; }

KernelSettings settings_for_vulkan(std::uint32_t vendor_id, std::uint32_t driver_id) {
  if (SoftwareDriver{driver_id} == SoftwareDriver::llvmpipe) return software_settings;
  if (SoftwareDriver{driver_id} == SoftwareDriver::swiftshader) return swiftshader_settings;
  switch (Vendor{vendor_id}) {
    case Vendor::amd:
    case Vendor::nvidia:
    case Vendor::intel: return desktop_settings;
    case Vendor::arm: return word_storing_settings;
    case Vendor::broadcom: return v3dv_settings;
    case Vendor::qualcomm: return mobile_settings;
  }
  return gpu_settings;
}

// Zink is left out whatever lies under it, since it hands the pitch to a Vulkan driver.
bool gl_reports_bad_pitches(std::string_view vendor, std::string_view renderer) {
  if (contains_any_case(renderer, "zink")) return false;
  const auto is_named = [&](std::string_view name) {
    return vendor.starts_with(name) || contains_any_case(renderer, name);
  };
  return std::ranges::any_of(std::array{"llvmpipe", "AMD", "Intel", "Broadcom", "Panfrost", "freedreno"}, is_named);
}

bool gl_takes_any_offset(std::string_view renderer) { return renderer.starts_with("V3D"); }

bool gl_ignores_colour_hints(std::string_view vendor) { return vendor.starts_with("Vivante"); }

KernelSettings settings_for_gl(std::string_view vendor, std::string_view renderer) {
  // A layer such as Zink is its own vendor, and names the device under it in the renderer.
  const auto named = [&](std::initializer_list<std::string_view> names) {
    return std::ranges::any_of(
        names, [&](std::string_view name) { return vendor.starts_with(name) || contains_any_case(renderer, name); });
  };
  if (named({"llvmpipe"})) return software_settings;
  if (named({"SwiftShader"})) return swiftshader_settings;
  if (named({"AMD", "Radeon", "NVIDIA", "GeForce", "Intel"})) return desktop_settings;
  if (named({"Broadcom", "V3D", "Mali-G"})) return word_storing_settings;
  return named({"Qualcomm", "freedreno", "Adreno"}) ? mobile_settings : gpu_settings;
}

}  // namespace yuvgpu::plan
