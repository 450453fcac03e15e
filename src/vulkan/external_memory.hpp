#pragma once

#include <yuvgpu/dmabuf.hpp>

#include "vulkan/memory.hpp"

// Images and buffers over DMA-BUFs. Each function throws ErrorCode::unsupported for what the driver cannot do.
namespace yuvgpu::vulkan {

/// `missing` is one of the context's lists.
void require_extensions(const std::string& missing);

/// Gives what the driver can do with such an image, which is at least to sample it.
VkFormatFeatureFlags check_listed(const Context& context, VkFormat format, std::uint64_t modifier,
                                  std::size_t memory_planes = 1);

/// With no view. The planes must all lie in one DMA-BUF. `what` is a noun phrase: "plane 1".
Image import_image(const Context& context, VkImageCreateInfo info, std::uint64_t modifier,
                   std::span<const DmabufPlane> planes, const std::string& what);

/// The first bytes of a DMA-BUF as a storage buffer.
Buffer import_buffer(const Context& context, int fd, std::size_t length);

/// The same for one of a frame's DMA-BUFs.
Buffer import_buffer(const Context& context, const DmabufFrame& frame, int index);

/// A new DMA-BUF of at least this length, in memory that the CPU and other devices can reach.
UniqueFd export_memory(const Context& context, std::size_t length);

}  // namespace yuvgpu::vulkan
