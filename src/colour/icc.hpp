#pragma once

#include <yuvgpu/description.hpp>
#include <yuvgpu/frame.hpp>

namespace yuvgpu {

/// Takes the primaries and curve of an ICC profile that is sRGB, Display P3 or BT.2020, and names any other in
/// `unsupported_colour`. A description that already states HDR is left alone, as its profile is only a stand-in for
/// programs without HDR. The profile may be cut short or malformed. This allocates nothing.
void describe_icc_profile(Description& description, Bytes bytes);

}  // namespace yuvgpu
