#pragma once

#include <yuvgpu/export.h>

#include <yuvgpu/options.hpp>

// The code points of ITU-T H.273, which H.264, HEVC, AV1 and the libraries around them share.
namespace yuvgpu {

inline constexpr int h273_unspecified = 2;

/// From MatrixCoefficients; `automatic` if that is unspecified. Throws ErrorCode::unsupported for one that we lack,
/// and for 0, which means Matrix::rgb only in a frame whose planes all have one size.
YUVGPU_API Matrix matrix_from_h273(int coefficients);

/// From Chroma420SampleLocType, which is FFmpeg's AVChromaLocation less 1. Throws unless it is from 0 to 5.
YUVGPU_API Siting siting_from_h273(int location);

}  // namespace yuvgpu
