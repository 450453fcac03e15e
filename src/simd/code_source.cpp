#include "simd/code_source.hpp"

namespace yuvgpu::simd {
namespace {

// The rows of Scratch::fields: those that bob reads, and then the one that is filled in.
constexpr std::array bob_distances{-3, -1, 1, 3};
constexpr std::size_t filled_row = bob_distances.size();

/// Whether the frame holds the field that follows the shown one.
bool has_successor(const Options& options) { return !options.single_field && !options.second_field; }

FieldWeights weights_for(const Options& options) {
  FieldWeights weights{};
#define WEIGHT(name, with_successor, without) weights.name = has_successor(options) ? (with_successor) : (without);
#include "shared/deinterlace_weights.inc"
#undef WEIGHT
  // Single fields give no change of the missing rows, so that of their own rows counts twice.
  if (options.single_field) weights.OWN_CHANGE *= 2;
  return weights;
}

}  // namespace

void CodeSource::prepare(const Frame& frame, const picture::Picture& picture, const Options& options) {
  unpacker_.prepare(frame, options.field);
  storage_ = &storage_of(frame.layout().format());
  size_ = frame.layout().size();
  options_ = options;
  kept_ = nullptr;
  earlier_ = {};
  if (options.deinterlace != Deinterlace::adaptive) return;

  weights_ = weights_for(options);
  kept_ = static_cast<KeptCodes*>(picture.frames[0].get());
  for (const Channel channel : all_channels) {
    const Size samples = storage_->samples(channel, size_);
    if (storage_->has(channel))
      kept_->channels[to_size(channel)].reshape(to_size(samples.height), to_size(samples.width));
  }
  const std::size_t wanted = to_size(earlier_frames_wanted(options));
  for (std::size_t age = 0; age < wanted && picture.frames.size() > wanted; ++age)
    earlier_[age] = static_cast<const KeptCodes*>(picture.frames[age + 1].get());
}

void CodeSource::prepare(Scratch& scratch) const {
  unpacker_.prepare(scratch.unpacking);
  if (options_.deinterlace != Deinterlace::off) scratch.fields.reshape(filled_row + 1, to_size(size_.width));
}

void CodeSource::keep(Interval rows, Scratch& scratch) const {
  for (const Channel channel : all_channels) {
    if (!storage_->has(channel)) continue;
    const Interval samples{0, storage_->samples(channel, size_).width};
    const auto own_row = [&](int y) { return storage_->samples(channel, {1, y}).height; };
    for (int y = own_row(rows.begin); y < own_row(rows.end); ++y) {
      kernels_.unpack(unpacker_.row(channel, y, samples, scratch.unpacking), 0, samples.size(),
                      kept_->channels[to_size(channel)][to_size(y)]);
    }
  }
}

// Past an edge, the nearest row of the same field repeats.
int CodeSource::field_row(Channel channel, int y) const {
  const int rows = storage_->samples(channel, deinterlaced_size(options_, size_)).height;
  if (y < 0) y += round_up(-y, 2);
  if (y >= rows) y -= round_up(y - rows + 1, 2);
  return options_.single_field ? std::min(y / 2, storage_->samples(channel, size_).height - 1) : y;
}

Words CodeSource::stored(Channel channel, int y, Interval samples, Scratch& scratch) const {
  if (kept_ != nullptr) return words_of(kept_->channels[to_size(channel)][to_size(y)] + samples.begin);
  return unpacker_.row(channel, y, samples, scratch.unpacking);
}

FieldRows CodeSource::rows_for_bob(Channel channel, int y, Interval samples, Scratch& scratch) const {
  FieldRows rows{.depth = (*storage_)[channel].depth};
  for (std::size_t i = 0; i < bob_distances.size(); ++i) {
    const Words row = stored(channel, field_row(channel, y + bob_distances[i]), samples, scratch);
    kernels_.unpack(row, 0, samples.size(), scratch.fields[i]);
    rows.shown[i] = scratch.fields[i];
  }
  return rows;
}

FieldRows CodeSource::rows_for_adaptive(Channel channel, int y, int first_sample) const {
  const bool other_is_after = has_successor(options_);
  const KeptCodes* last = earlier_[0];
  const KeptCodes* shown_before = options_.single_field ? earlier_[1] : last;
  const KeptCodes* before = options_.second_field ? kept_ : last;
  const KeptCodes* other = other_is_after ? kept_ : last;
  const auto row = [&](const KeptCodes* frame, int distance) {
    return frame->channels[to_size(channel)][to_size(field_row(channel, y + distance))] + first_sample;
  };
  const auto missing_rows = [&](const KeptCodes* frame) {
    return std::array{row(frame, -4), row(frame, -2), row(frame, 0), row(frame, 2), row(frame, 4)};
  };
  return {.shown = {row(kept_, -3), row(kept_, -1), row(kept_, 1), row(kept_, 3)},
          .shown_before = {row(shown_before, -1), row(shown_before, 1)},
          .before = missing_rows(before),
          .other = missing_rows(other),
          .needed_next = {row(kept_, 5), row(shown_before, 3), row(before, 6), row(other, 6)},
          .other_is_after = other_is_after,
          .depth = (*storage_)[channel].depth};
}

Words CodeSource::row(Channel channel, int y, Interval samples, Scratch& scratch) const {
  if (options_.deinterlace == Deinterlace::off) return stored(channel, y, samples, scratch);
  const bool has_one_field = storage_->samples(channel, deinterlaced_size(options_, size_)).height == 1;
  if (y % 2 == shown_parity(options_) || has_one_field) return stored(channel, field_row(channel, y), samples, scratch);

  Code* filled = scratch.fields[filled_row];
  if (earlier_[0] != nullptr) {
    kernels_.adaptive(rows_for_adaptive(channel, y, samples.begin), weights_, samples.size(), filled);
  } else {
    kernels_.bob(rows_for_bob(channel, y, samples, scratch), samples.size(), filled);
  }
  return words_of(filled);
}

}  // namespace yuvgpu::simd
