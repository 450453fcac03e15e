#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <cstdint>
#include <string_view>
#include <yuvgpu/format.hpp>
#include <yuvgpu/options.hpp>

// For hosts that sample YUV planes in a shader of their own, with <yuvgpu/sample.glsl>, or that hand their own
// textures to a converter. docs/embedding.md shows both.
namespace yuvgpu {

/// The ordinary, normalised texture that holds one plane: R8, RG8, RGBA8, R16, RG16 or RGBA16.
struct PlaneTexture {
  Size size;              ///< In texels. A YUYV texel holds two pixels.
  int channels = 0;       ///< 1, 2 or 4.
  int channel_bytes = 0;  ///< 1 or 2.
};

/// Throws ErrorCode::unsupported for a tiled format. M420's planes are as NV12's.
YUVGPU_API PlaneTexture plane_texture(Format format, Size size, int plane);

/// The GLSL struct YuvgpuSampling: an ivec4[7], for a push constant or a uniform. The contents are private.
struct Sampling {
  alignas(16) std::array<std::int32_t, 28> words{};
};

/// Takes the matrix, range, siting, filter, field, brightness, contrast and saturation from the options; geometry is up
/// to the host's shader. Throws ErrorCode::unsupported for tiled, bit-packed and big-endian formats, and for options
/// that convert colours, deinterlace or have an opacity. A format with four planes is opaque unless the shader passes
/// all four.
YUVGPU_API Sampling make_sampling(Format format, Size size, const Options& options = {});

/// The text of <yuvgpu/sample.glsl>, for GL, which has no #include.
YUVGPU_API std::string_view sample_glsl() noexcept;

}  // namespace yuvgpu
