#pragma once

#include <cstdint>
#include <string>

namespace yuvgpu {

/// `simd` converts on the CPU with vector instructions. `cpu` is the reference, which is plain and slow.
enum class Backend { automatic, vulkan, gl, gles, cpu, simd };

/// Which kind of shader converts. Vulkan has only `compute`. On GL, `automatic` is compute wherever the context has it
/// and can store to the target, and `fragment` needs only OpenGL 3.0 or OpenGL ES 3.0.
enum class Stage { automatic, compute, fragment };

/// A device that a backend can see.
struct DeviceInfo {
  Backend backend = Backend::cpu;
  int index = 0;  ///< Within its backend.
  std::string name{};
  std::string driver{};   ///< The driver and API versions.
  bool software = false;  ///< A driver that runs on the CPU.
  int max_texture_side = 0;
  bool imports_images = false;   ///< Whether it offers ImportMode::dmabuf_image.
  bool imports_buffers = false;  ///< Whether it offers ImportMode::dmabuf_buffer.
  std::string problem{};         ///< Why it cannot be used. Empty if it can.
  bool has_compute = false;      ///< Whether it offers Stage::compute.
  std::uint32_t driver_id = 0;   ///< On Vulkan, the VkDriverId if the device gives one. Otherwise 0.
};

}  // namespace yuvgpu
