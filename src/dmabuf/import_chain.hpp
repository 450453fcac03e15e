#pragma once

#include <functional>
#include <yuvgpu/dmabuf.hpp>

namespace yuvgpu {

/// The order of fallback, best first.
inline constexpr std::array import_order{ImportMode::dmabuf_image, ImportMode::dmabuf_buffer, ImportMode::dmabuf_frame,
                                         ImportMode::copy};

/// The modifier to import the planes with. Our own tiled formats are imported as plain bytes, for the shaders to read.
std::uint64_t driver_modifier(const DmabufFrame& frame);

/// Throws ErrorCode::unsupported if only the GPU's driver knows the frame's layout.
void check_cpu_can_read(const DmabufFrame& frame);

/// Throws ErrorCode::unsupported for a pitch that some drivers take and then get wrong. NVK aborts or rounds it up,
/// nouveau drops its low bits, and PanVK discards its own error.
void check_safe_pitch(const DmabufFrame& frame, int plane, std::size_t pitch);

/// Throws ErrorCode::unsupported for a read-only fd. Mesa's software drivers map each import for writing, and if that
/// fails, llvmpipe goes on with no memory behind the texture.
void check_software_driver_takes(int fd);

/// "0x0100000000000002 (Intel)"
std::string modifier_text(std::uint64_t modifier);

/// Calls attempt(mode) for each mode that is allowed and could read the frame, until one does not throw.
ImportStatus import_by_best_mode(const DmabufFrame& frame, const ImportOptions& options,
                                 const std::function<void(ImportMode)>& attempt);

}  // namespace yuvgpu
