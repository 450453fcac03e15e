#include "simd/unpacker.hpp"

#include "format/pieces.hpp"

namespace yuvgpu::simd {
namespace {

bool lies_in_words(const Storage& storage, Channel channel) {
  const Component& component = storage[channel];
  const bool has_word_step = component.step == 8 || component.step == 16 || component.step == 32;
  return storage.packing == Packing::little_endian && has_word_step &&
         component.first_bit + component.depth <= component.step;
}

}  // namespace

void Unpacker::prepare(const Frame& frame, Field field) {
  const FrameLayout& layout = frame.layout();
  storage_ = &storage_of(layout.format());
  width_ = layout.size().width;
  field_ = field;
  const std::pair wanted(layout.format(), width_);
  const bool is_compiled = std::exchange(compiled_for_, std::nullopt) == wanted;
  for (const Channel channel : all_channels) {
    Source& source = sources_[to_size(channel)];
    source.rows.reset();
    if (!storage_->has(channel)) continue;
    const StoredRows& rows = source.rows.emplace(layout, (*storage_)[channel].plane);
    source.buffer = frame.buffer(rows.buffer());
    source.height = storage_->samples(channel, layout.size()).height;
    source.is_in_words = lies_in_words(*storage_, channel);
    source.is_read_in_place =
        !rows.is_tiled() && (source.is_in_words || rows.row_bytes() >= BitMover::least_source_bytes);
    if (!source.is_in_words && !is_compiled) compile_movers(channel, source);
  }
  compiled_for_ = wanted;
}

void Unpacker::compile_movers(Channel channel, Source& source) {
  const StoredRows& rows = source.rows.value();
  const int samples = storage_->samples(channel, {width_, 1}).width;
  for (int y = 0; y < rows.band_rows(); ++y) {
    moves_.clear();
    for (int x = 0; x < samples; ++x) {
      visit_pieces(*storage_, channel, x, y, [&](const SamplePiece& piece) {
        const std::size_t byte = to_size(piece.row) * rows.pitch() + to_size(piece.column);
        moves_.push_back({byte, piece.byte_shift, piece.bits, to_size(x), piece.code_shift});
      });
    }
    source.movers[to_size(y)].compile(moves_, source.is_read_in_place ? rows.row_bytes() : rows.band_bytes(),
                                      to_size(samples));
  }
}

void Unpacker::prepare(Scratch& scratch) const {
  std::size_t band_bytes = 0;
  for (const Source& source : sources_) {
    if (source.rows && !source.is_read_in_place) band_bytes = std::max(band_bytes, source.rows->band_bytes());
  }
  scratch.band.reshape(1, band_bytes);
  scratch.codes.reshape(1, to_size(width_));
}

int Unpacker::stored_row(int y, int height) const {
  if (field_ != Field::seq_tb && field_ != Field::seq_bt) return y;
  const int first_parity = field_ == Field::seq_tb ? 0 : 1;
  const int rows_of_first = (height + 1 - first_parity) / 2;
  return y % 2 == first_parity ? y / 2 : rows_of_first + y / 2;
}

Words Unpacker::row(Channel channel, int y, Interval samples, Scratch& scratch) const {
  const Source& source = sources_[to_size(channel)];
  const StoredRows& rows = *source.rows;
  const int stored = stored_row(y, source.height);
  const std::uint8_t* bytes = scratch.band[0];
  if (source.is_read_in_place) {
    bytes = &source.buffer[rows.offset(stored)];
  } else {
    const int block = is_chroma(channel) ? storage_->block.width : 1;
    rows.read_band(source.buffer, stored, {samples.begin * block, samples.end * block}, scratch.band[0]);
  }

  if (source.is_in_words) {
    const Component& component = (*storage_)[channel];
    const int word_bytes = component.step / 8;
    return {bytes + to_size(samples.begin * word_bytes), word_bytes, component.first_bit, component.depth};
  }
  const BitMover& mover = source.movers[to_size(stored % rows.band_rows())];
  mover.run(kernels_, bytes, to_size(samples.begin), to_size(samples.end), scratch.codes[0]);
  return words_of(scratch.codes[0] + samples.begin);
}

}  // namespace yuvgpu::simd
