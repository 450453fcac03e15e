// Fills the words that shaders/sample.glsl reads. shaders/shared/sampling_words.inc says where each lies.
#include <algorithm>

#include "colour/primaries.hpp"
#include "plan/coefficients.hpp"
#include "plan/source.hpp"

namespace yuvgpu::plan {
namespace {

using namespace glsl;

/// These have a word each for their textures. A fourth plane holds alpha.
constexpr int described_planes = 3;

/// Writes floats or ints into consecutive words.
template <class... Values>
void put(Sampling& sampling, int first_word, Values... values) {
  std::size_t word = to_size(first_word);
  ((sampling.words[word++] = std::bit_cast<std::int32_t>(values)), ...);
}

int component_word(const yuvgpu::Component& component) {
  if (component.plane == described_planes) return 0;
  return component.plane << YUVGPU_PLANE_SHIFT | component.first_bit << YUVGPU_FIRST_BIT_SHIFT |
         component.step << YUVGPU_STEP_SHIFT | component.depth << YUVGPU_DEPTH_SHIFT;
}

std::uint32_t texture_word(const Source& source, int index) {
  const SourcePlane& plane = source.plane(index);
  const std::size_t second_row = index == 0 && source.arrangement == Arrangement::m420 ? plane.stride : 0;
  if (second_row > UINT16_MAX)
    fail(ErrorCode::unsupported, "sample.glsl cannot read M420 at a stride of {}", second_row);
  const int channels = plane.channels() << YUVGPU_CHANNELS_SHIFT | 8 * plane.channel_bytes << YUVGPU_CHANNEL_BITS_SHIFT;
  return static_cast<std::uint32_t>(to_size(channels) | second_row << YUVGPU_SECOND_ROW_SHIFT);
}

void put_colour(Sampling& sampling, const Storage& storage, const Options& options) {
  const auto [zero, scale, phase, gains, matrix_kind] = coefficients(storage, options);
  const LumaWeights weights = luma_weights(options);
  put(sampling, YUVGPU_ZERO_WORDS, zero[0], zero[1], zero[2]);
  put(sampling, YUVGPU_SCALE_WORDS, scale[0], scale[1], scale[2]);
  put(sampling, YUVGPU_PHASE_X_WORD, phase[0]);
  put(sampling, YUVGPU_PHASE_Y_WORD, phase[1]);
  put(sampling, YUVGPU_GAINS_WORDS, gains[0], gains[1], gains[2], gains[3]);
  put(sampling, YUVGPU_KR_KB_WORDS, static_cast<float>(weights.red), static_cast<float>(weights.blue));
  put(sampling, YUVGPU_FILTER_WORD, options.filter);
  put(sampling, YUVGPU_FIELD_WORD, options.field);
  put(sampling, YUVGPU_MATRIX_KIND_WORD, matrix_kind);
}

/// This changes a word that put_colour() has filled.
void put_alpha_plane_bit(Sampling& sampling, bool has_alpha_plane) {
  std::int32_t& word = sampling.words[to_size(YUVGPU_ALPHA_PLANE_WORD)];
  word &= ~YUVGPU_ALPHA_PLANE_BIT;
  if (has_alpha_plane) word |= YUVGPU_ALPHA_PLANE_BIT;
}

}  // namespace

Sampling sampling_of(const Source& source, const Options& options) {
  const FrameLayout& layout = source.layout;
  const Storage& storage = storage_of(layout.format());
  if (!storage.word_aligned()) {
    fail(ErrorCode::unsupported, "sample.glsl cannot read {}, which is bit-packed or big-endian; convert it instead",
         info(layout.format()).name);
  }
  if (options.converts_colour() || options.deinterlace != Deinterlace::off)
    fail(ErrorCode::unsupported, "sample.glsl neither converts colours nor deinterlaces; convert the frame instead");
  const Options resolved = resolve(options, layout.size());
  if (resolved.opacity != 1)
    fail(ErrorCode::unsupported, "sample.glsl applies no opacity; multiply alpha by it in your own shader");
  Sampling sampling;
  put_colour(sampling, storage, resolved);
  put_alpha_plane_bit(sampling, storage.plane_count > described_planes);
  put(sampling, YUVGPU_SIZE_WORDS, layout.size().width, layout.size().height);
  put(sampling, YUVGPU_BLOCK_WORDS, storage.block.width, storage.block.height);
  for (const Channel channel : all_channels) {
    put(sampling, YUVGPU_COMPONENT_WORDS + static_cast<int>(channel), component_word(storage[channel]));
  }
  for (int plane = 0; plane < std::min(storage.plane_count, described_planes); ++plane) {
    put(sampling, YUVGPU_TEXTURE_WORDS + plane, texture_word(source, plane));
  }
  return sampling;
}

}  // namespace yuvgpu::plan
