#pragma once

#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {

/// Copies an image that is ready for transfer_read into a buffer, and makes that visible to the CPU.
void copy_for_host(const Context& context, VkCommandBuffer commands, const Image& image, Size size,
                   const Buffer& buffer);

/// As picture::ResultReader describes it. If the planes are held for drawing, they are left so.
RgbImage read_result(ConverterState& converter, VkQueue queue, const std::shared_ptr<picture::Planes>& planes,
                     const Options& options, bool is_held = false);

}  // namespace yuvgpu::vulkan
