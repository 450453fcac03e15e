#include <yuvgpu/sampling.hpp>

#include "plan/source.hpp"
#include "sample_glsl.hpp"

namespace yuvgpu {

PlaneTexture plane_texture(Format format, Size size, int plane) {
  check_index(plane, info(format).planes, "plane");
  const plan::SourcePlane texture = plan::host_source(format, size, to_size(info(format).planes)).plane(plane);
  return {texture.size, texture.channels(), texture.channel_bytes};
}

Sampling make_sampling(Format format, Size size, const Options& options) {
  return plan::sampling_of(plan::host_source(format, size, to_size(info(format).planes)), options);
}

std::string_view sample_glsl() noexcept { return generated::sample_glsl; }

}  // namespace yuvgpu
