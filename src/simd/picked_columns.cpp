#include "simd/picked_columns.hpp"

#include <cstring>

namespace yuvgpu::simd {
namespace {

/// Copies `bytes` from each place, where places count in steps of `step` bytes.
template <std::size_t bytes, std::size_t step = bytes>
void copy_from_places(const void* in, std::span<const int> places, void* out) {
  const auto* from = static_cast<const std::uint8_t*>(in);
  auto* to = static_cast<std::uint8_t*>(out);
  const auto copy = [&](std::size_t index) {
    std::memcpy(to + index * bytes, from + static_cast<std::size_t>(places[index]) * step, bytes);
  };
  constexpr std::size_t at_once = 8;
  std::size_t index = 0;
  for (; index + at_once <= places.size(); index += at_once) {
    for (std::size_t next = 0; next < at_once; ++next) copy(index + next);
  }
  for (; index < places.size(); ++index) copy(index);
}

}  // namespace

void PickedColumns::prepare(std::span<const int> columns, int crop_x, int chroma_block_width,
                            const Widening& widening) {
  const bool is_subsampled = chroma_block_width > 1;
  const int first_in_block = (crop_x + columns.front()) % chroma_block_width;
  pairs_ = is_subsampled ? to_size(widening.pairs) : 1;
  offsets_.resize(columns.size());
  first_chroma_.resize(columns.size());
  weights_.reshape(pairs_, 2 * columns.size());
  for (std::size_t index = 0; index < columns.size(); ++index) {
    offsets_[index] = columns[index] - columns.front();
    if (!is_subsampled) {
      first_chroma_[index] = offsets_[index];
      weights_[0][2 * index] = Widening::weight_sum;
      weights_[0][2 * index + 1] = 0;
      continue;
    }
    const int pixel = first_in_block + offsets_[index];
    const std::size_t in_run = to_size(pixel % Widening::pixels);
    const int first_byte = widening.source[0][4 * in_run];
    first_chroma_[index] = pixel / Widening::pixels * widening.samples_per_run + first_byte / 2;
    for (std::size_t pair = 0; pair < pairs_; ++pair)
      std::copy_n(&widening.weights[pair][2 * in_run], 2, weights_[pair] + 2 * index);
  }
}

Words PickedColumns::pick(const Words& row, std::uint8_t* out) const {
  if (row.word_bytes == 1) {
    copy_from_places<1>(row.bytes, offsets_, out);
  } else if (row.word_bytes == 2) {
    copy_from_places<2>(row.bytes, offsets_, out);
  } else {
    copy_from_places<4>(row.bytes, offsets_, out);
  }
  return {out, row.word_bytes, row.shift, row.depth};
}

void PickedColumns::widen(const Kernels& kernels, const Code* codes, Code* work, float* out) const {
  for (std::size_t pair = 0; pair < pairs_; ++pair) {
    copy_from_places<2 * sizeof(Code), sizeof(Code)>(codes + 2 * pair, first_chroma_, work);
    kernels.weigh_pairs(work, weights_[pair], pair > 0, size(), out);
  }
}

}  // namespace yuvgpu::simd
