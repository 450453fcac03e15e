#pragma once

#include <vulkan/vulkan_core.h>

#include <cstdint>

namespace yuvgpu::bench::wall {

/// Calls that reached a driver.
struct Counts {
  std::uint64_t pipelines = 0;       ///< Graphics and compute pipelines, or linked GL programs.
  std::uint64_t allocations = 0;     ///< Calls of vkAllocateMemory.
  std::uint64_t callbacks = 0;       ///< Calls of Host::memory's allocate().
  std::uint64_t uploaded_bytes = 0;  ///< By vkCmdCopyBufferToImage or glTexSubImage2D.
};

/// Since it was last reset. Only one thread may make the calls.
Counts& counts();

/// Stands in for vkGetInstanceProcAddr. The functions that it gives count their calls, for one device at a time.
PFN_vkGetInstanceProcAddr counting_loader();

/// While this lives, GL calls that go through libepoxy are counted.
class GlCounting {
 public:
  GlCounting();
  GlCounting(const GlCounting&) = delete;
  GlCounting& operator=(const GlCounting&) = delete;
  ~GlCounting();
};

}  // namespace yuvgpu::bench::wall
