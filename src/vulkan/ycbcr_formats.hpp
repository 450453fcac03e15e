#pragma once

#include <vulkan/vulkan_core.h>

#include <optional>
#include <yuvgpu/format.hpp>

// Vulkan's own formats for whole frames.
namespace yuvgpu::vulkan {

struct PlanarFormat {
  int planes;
  Size block;
  int depth;
};

/// Empty unless the format is multi-planar.
std::optional<PlanarFormat> as_planar(VkFormat format);

struct YcbcrFormat {
  VkFormat format;
  bool swaps_chroma;  ///< The frame has V where Vulkan's format has U.
};

/// The one that lies in memory as this format does, if there is any.
std::optional<YcbcrFormat> ycbcr_format_for(Format format);

}  // namespace yuvgpu::vulkan
