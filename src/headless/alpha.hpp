#pragma once

#include <vector>
#include <yuvgpu/rgb.hpp>

// GPUs have no texels or stores of three bytes, so they always work with four channels.
namespace yuvgpu::detail {

/// Keeps the first bytes of each pixel, as many as `to` has. The result lies in `memory`.
RgbView without_alpha(const RgbView& pixels, RgbFormat to, std::vector<std::uint8_t>& memory);

/// The other way, for a format that has no alpha.
RgbView with_alpha(const RgbView& pixels, std::vector<std::uint8_t>& memory);

}  // namespace yuvgpu::detail
