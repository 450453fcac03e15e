#pragma once

#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {

/// As picture::ResultReader describes it. If the planes are held for drawing, they are left so.
RgbImage read_result(ConverterState& converter, VkQueue queue, const std::shared_ptr<picture::Planes>& planes,
                     const Options& options, bool is_held = false);

}  // namespace yuvgpu::vulkan
