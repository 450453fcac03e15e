#include <yuvgpu/sampling.hpp>

#include "kernel/picture.hpp"
#include "kernel/source.hpp"
#include "sample_glsl.hpp"

namespace yuvgpu {

PlaneTexture plane_texture(Format format, Size size, int plane) {
  check_index(plane, info(format).planes, "plane");
  const kernel::SourcePlane texture = kernel::host_source(format, size, to_size(info(format).planes)).plane(plane);
  return {texture.size, texture.channels(), texture.channel_bytes};
}

Sampling make_sampling(Format format, Size size, const Options& options) {
  const Storage& storage = storage_of(format);
  if (!storage.word_aligned() || storage.plane_count > 3) {
    fail(ErrorCode::unsupported,
         "sample.glsl cannot read {}, which is bit-packed or has four planes; convert it instead", info(format).name);
  }
  const Options resolved = resolve(options, size);
  Sampling sampling;
  const std::span words(sampling.words);
  kernel::picture_words(storage, size, resolved, words.first<16>());
  for (const Channel channel : all_channels) words[16 + to_size(channel)] = kernel::pack(storage[channel]);
  words[20] = storage.block.width;
  words[21] = storage.block.height;
  words[22] = static_cast<int>(resolved.filter);
  words[23] = static_cast<int>(resolved.field);
  for (int plane = 0; plane < storage.plane_count; ++plane) {
    const PlaneTexture texture = plane_texture(format, size, plane);
    words[24 + to_size(plane)] = kernel::pack_bytes(texture.channels, 8 * texture.channel_bytes, 0, 0);
  }
  words[27] = resolved.matrix == Matrix::bt2020_cl ? 1 : 0;
  return sampling;
}

std::string_view sample_glsl() noexcept { return generated::sample_glsl; }

}  // namespace yuvgpu
