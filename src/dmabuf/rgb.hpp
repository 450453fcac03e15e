#pragma once

#include <yuvgpu/dmabuf.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>

namespace yuvgpu {

/// The same with its stride filled in. Throws unless it is valid, and its buffer is long enough.
RgbDmabuf checked_rgb(const RgbDmabuf& picture);

/// Throws ErrorCode::unsupported for a format that no GPU writes.
void check_gpu_writes(RgbFormat format);

/// As checked_rgb(), and it throws ErrorCode::unsupported unless a GPU can be trusted to write it as an image. A driver
/// that is known to report a bad pitch may be given any.
RgbDmabuf checked_rgb_image(const RgbDmabuf& picture, bool reports_bad_pitches);

/// The same memory as a frame with pixels of the same size, for the code that recognises, maps and fences buffers. Each
/// RGB format has a stand-in of its own. The picture has been checked.
DmabufFrame as_frame(const RgbDmabuf& picture);

}  // namespace yuvgpu
