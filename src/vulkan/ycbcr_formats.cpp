#include "vulkan/ycbcr_formats.hpp"

#include "format/families.hpp"

namespace yuvgpu::vulkan {
namespace {

/// The multi-planar formats that have one arrangement of planes.
struct PlanarFamily {
  int planes;
  Size block;
  std::array<VkFormat, 4> formats;  ///< For each of `planar_depths`.
};

constexpr std::array planar_depths{8, 10, 12, 16};

// clang-format off
constexpr std::array<PlanarFamily, 6> planar_families{{
    {2, {2, 2}, {VK_FORMAT_G8_B8R8_2PLANE_420_UNORM, VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16,
                 VK_FORMAT_G12X4_B12X4R12X4_2PLANE_420_UNORM_3PACK16, VK_FORMAT_G16_B16R16_2PLANE_420_UNORM}},
    {2, {2, 1}, {VK_FORMAT_G8_B8R8_2PLANE_422_UNORM, VK_FORMAT_G10X6_B10X6R10X6_2PLANE_422_UNORM_3PACK16,
                 VK_FORMAT_G12X4_B12X4R12X4_2PLANE_422_UNORM_3PACK16, VK_FORMAT_G16_B16R16_2PLANE_422_UNORM}},
    {2, {1, 1}, {VK_FORMAT_G8_B8R8_2PLANE_444_UNORM_EXT, VK_FORMAT_G10X6_B10X6R10X6_2PLANE_444_UNORM_3PACK16_EXT,
                 VK_FORMAT_G12X4_B12X4R12X4_2PLANE_444_UNORM_3PACK16_EXT, VK_FORMAT_G16_B16R16_2PLANE_444_UNORM_EXT}},
    {3, {2, 2}, {VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM, VK_FORMAT_G10X6_B10X6_R10X6_3PLANE_420_UNORM_3PACK16,
                 VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_420_UNORM_3PACK16, VK_FORMAT_G16_B16_R16_3PLANE_420_UNORM}},
    {3, {2, 1}, {VK_FORMAT_G8_B8_R8_3PLANE_422_UNORM, VK_FORMAT_G10X6_B10X6_R10X6_3PLANE_422_UNORM_3PACK16,
                 VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_422_UNORM_3PACK16, VK_FORMAT_G16_B16_R16_3PLANE_422_UNORM}},
    {3, {1, 1}, {VK_FORMAT_G8_B8_R8_3PLANE_444_UNORM, VK_FORMAT_G10X6_B10X6_R10X6_3PLANE_444_UNORM_3PACK16,
                 VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_444_UNORM_3PACK16, VK_FORMAT_G16_B16_R16_3PLANE_444_UNORM}},
}};
// clang-format on

/// `chroma` is "UV" or "VU".
std::optional<VkFormat> format_with_chroma_order(const Storage& storage, std::string_view chroma) {
  const bool is_swapped = chroma == "VU";
  if (storage == families::packed(is_swapped ? "YVYU" : "YUYV")) return VK_FORMAT_G8B8G8R8_422_UNORM;
  if (storage == families::packed(is_swapped ? "VYUY" : "UYVY")) return VK_FORMAT_B8G8R8G8_422_UNORM;
  for (const PlanarFamily& family : planar_families) {
    for (std::size_t i = 0; i < planar_depths.size(); ++i) {
      const families::Word word = planar_depths[i] == 8 ? families::Word{} : families::top_bits(planar_depths[i]);
      const Storage theirs = family.planes == 2 ? families::semi_planar(chroma, family.block, word)
                                                : families::planar(is_swapped ? "YVU" : "YUV", family.block, word);
      if (storage == theirs) return family.formats[i];
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<PlanarFormat> as_planar(VkFormat format) {
  for (const PlanarFamily& family : planar_families) {
    for (std::size_t i = 0; i < planar_depths.size(); ++i) {
      if (family.formats[i] == format) return PlanarFormat{family.planes, family.block, planar_depths[i]};
    }
  }
  return std::nullopt;
}

std::optional<YcbcrFormat> ycbcr_format_for(Format format) {
  if (const auto same = format_with_chroma_order(storage_of(format), "UV")) return YcbcrFormat{*same, false};
  if (const auto swapped = format_with_chroma_order(storage_of(format), "VU")) return YcbcrFormat{*swapped, true};
  return std::nullopt;
}

}  // namespace yuvgpu::vulkan
