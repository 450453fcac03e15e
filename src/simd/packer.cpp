#include "simd/packer.hpp"

#include "format/pieces.hpp"

namespace yuvgpu::simd {

void Packer::prepare(const MutableFrame& frame) {
  const FrameLayout& layout = frame.layout();
  storage_ = &storage_of(layout.format());
  width_ = layout.size().width;
  band_rows_ = storage_->mixed_samples().height;
  const std::pair wanted(layout.format(), width_);
  const bool is_compiled = std::exchange(compiled_for_, std::nullopt) == wanted;
  for (int plane = 0; plane < storage_->plane_count; ++plane) {
    Target& target = targets_[to_size(plane)];
    const StoredRows& rows = target.rows.emplace(layout, plane);
    target.buffer = frame.buffer(rows.buffer());
    target.height = divide_up(layout.size().height, storage_->plane(plane).row_divisor);
    target.has_chroma = false;
    target.in_plain_bytes.reset();
    for (const Channel channel : all_channels) {
      const Component& component = (*storage_)[channel];
      if (!storage_->has(channel) || component.plane != plane) continue;
      target.has_chroma |= is_chroma(channel);
      if (storage_->packing == Packing::little_endian && component.step == 8 && !rows.is_tiled())
        target.in_plain_bytes = channel;
    }
    if (!target.in_plain_bytes && !is_compiled) compile_mover(plane, target);
  }
  compiled_for_ = wanted;
}

// The source is all of Scratch::codes as bytes, and the words are the bytes of a band.
void Packer::compile_mover(int plane, Target& target) {
  const StoredRows& rows = target.rows.value();
  const std::size_t stride = Rows<Code>::stride_for(to_size(width_));
  const auto add_piece = [&](std::size_t code, const SamplePiece& piece) {
    const std::size_t byte = to_size(piece.row) * rows.pitch() + to_size(piece.column);
    // A piece may have bits of both bytes of its code.
    for (int done = 0; done < piece.bits;) {
      const int bit = piece.code_shift + done;
      const int bits = std::min(piece.bits - done, 8 - bit % 8);
      moves_.push_back({2 * code + to_size(bit / 8), bit % 8, bits, byte / 2,
                        static_cast<int>(byte % 2) * 8 + piece.byte_shift + done});
      done += bits;
    }
  };
  moves_.clear();
  for (const Channel channel : all_channels) {
    if (!storage_->has(channel) || (*storage_)[channel].plane != plane) continue;
    const int samples = storage_->samples(channel, {width_, 1}).width;
    for (int y = 0; y < band_rows_; ++y) {
      for (int x = 0; x < samples; ++x) {
        visit_pieces(*storage_, channel, x, y,
                     [&](const SamplePiece& piece) { add_piece(code_row(channel, y) * stride + to_size(x), piece); });
      }
    }
  }
  target.mover.compile(moves_, all_channels.size() * to_size(band_rows_) * stride * sizeof(Code),
                       rows.band_bytes() / sizeof(Code));
}

void Packer::prepare(Scratch& scratch) const {
  std::size_t band_bytes = 0;
  for (int plane = 0; plane < storage_->plane_count; ++plane)
    band_bytes = std::max(band_bytes, targets_[to_size(plane)].rows->band_bytes());
  scratch.codes.reshape(all_channels.size() * to_size(band_rows_), to_size(width_));
  scratch.packed.reshape(1, band_bytes / sizeof(Code));
}

Code* Packer::codes(Channel channel, int y, Scratch& scratch) const { return scratch.codes[code_row(channel, y)]; }

std::uint8_t* Packer::plain_bytes(Channel channel, int y) const {
  const Target& target = targets_[to_size((*storage_)[channel].plane)];
  return target.in_plain_bytes ? &target.buffer[target.rows->offset(y)] : nullptr;
}

void Packer::write_row(int plane, int y, Scratch& scratch) const {
  const Target& target = targets_[to_size(plane)];
  const StoredRows& rows = *target.rows;
  if (const std::optional<Channel> channel = target.in_plain_bytes)
    return kernels_.narrow(codes(*channel, y, scratch), rows.row_bytes(), plain_bytes(*channel, y));

  const int band_end = round_up(y + 1, band_rows_);
  if (y + 1 < std::min(band_end, target.height)) return;
  for (int missing = y + 1; missing < band_end; ++missing) {
    for (const Channel channel : all_channels) {
      if ((*storage_)[channel].plane == plane) std::fill_n(codes(channel, missing, scratch), width_, Code{0});
    }
  }
  target.mover.run(kernels_, words_of(scratch.codes[0]).bytes, 0, rows.band_bytes() / sizeof(Code), scratch.packed[0]);
  rows.write_band(words_of(scratch.packed[0]).bytes, y, target.buffer);
}

}  // namespace yuvgpu::simd
