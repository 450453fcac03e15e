#pragma once

namespace yuvgpu {

/// For make_planes() of the Vulkan and GL converters.
struct PlanesOptions {
  /// Makes each plane the ordinary texture that plane_texture() describes, so that the host's own shader can
  /// sample it. Converting from such planes is slower.
  bool host_sampled = false;
};

}  // namespace yuvgpu
