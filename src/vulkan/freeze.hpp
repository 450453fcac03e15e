#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

namespace yuvgpu::vulkan {

/// The module with its specialization constants made ordinary ones, of these values by constant id.
///
/// SwiftShader optimises a module before it specializes it. Left to itself, it would compile the code of every format
/// and option, which takes half a minute and overflows its stack.
std::vector<std::uint32_t> freeze_constants(std::span<const std::uint32_t> module,
                                            const std::map<std::uint32_t, std::int32_t>& values);

}  // namespace yuvgpu::vulkan
