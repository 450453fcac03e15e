#include "identify/judge.hpp"

#include <cmath>

#include "format/storage.hpp"
#include "identify/rows.hpp"

namespace yuvgpu::identify {
namespace {

constexpr std::size_t most_blocks = 8000;

// What each kind of evidence is worth, in bits for each sample.
constexpr double colour_weight = 0.03;
constexpr double seam_weight = 0.03;
constexpr double likeness_weight = 0.15;

/// Negative near neutral, where nearly all real chroma lies.
double colourfulness(std::uint8_t code) { return std::min(0.09 * std::abs(code - 128), 8.0) - 3; }

}  // namespace

Judge::Judge(Bytes head, const Words& words)
    : word_bytes_(to_size(words.bytes)),
      narrowed_(words.bytes == 2 ? high_bits(head, words) : std::vector<std::uint8_t>()),
      samples_(words.bytes == 2 ? Bytes(narrowed_) : head),
      block_(samples_.size() > most_blocks ? 12 : 1),
      spacing_(std::max(samples_.size() / most_blocks | 1U, block_)) {}

Judge::Neighbours Judge::neighbours_in(const FrameLayout& layout, int plane) const {
  const Storage& storage = storage_of(layout.format());
  const std::size_t word_bits = 8 * word_bytes_;
  Neighbours found{.stride = layout.plane(plane).stride / word_bytes_,
                   .period = to_size(storage.plane(plane).group_bytes) / word_bytes_,
                   .m420 = storage.arrangement == Arrangement::m420};
  found.left.fill(found.period);
  for (const Channel channel : all_channels) {
    const Component& component = storage[channel];
    if (component.depth == 0 || component.plane != plane) continue;
    const std::size_t step = to_size(component.step) / word_bits;
    for (std::size_t at = to_size(component.first_bit) / word_bits; at < found.period; at += step) {
      found.left[at] = step;
      found.chroma[at] = is_chroma(channel);
    }
  }
  return found;
}

const std::vector<Judge::Sums>& Judge::running_sums(const Neighbours& neighbours) {
  std::vector<Sums>& sums = sums_[neighbours];
  if (!sums.empty()) return sums;
  sums.emplace_back();
  for (std::size_t start = 0; start + block_ <= samples_.size(); start += spacing_) {
    // In M420, the first luma row of three lines is two lines below the last, and chroma is three below chroma.
    constexpr std::array<std::size_t, 3> lines_up{2, 1, 3};
    const std::size_t line = neighbours.m420 ? start / neighbours.stride % 3 : 1;
    const std::size_t up = lines_up[line] * neighbours.stride;
    const bool chroma_line = line == 2;
    Sums sum = sums.back();
    std::size_t phase = start % neighbours.period;
    for (std::size_t at = start; at < start + block_; ++at) {
      const std::size_t left = std::min(chroma_line ? 2 : neighbours.left[phase], at);
      sum.roughness += (surprise(samples_[at], samples_[at - left]) +
                        surprise(samples_[at], samples_[at - (up <= at ? up : left)])) /
                       2;
      if (chroma_line || neighbours.chroma[phase]) sum.colourfulness += colourfulness(samples_[at]);
      phase = phase + 1 == neighbours.period ? 0 : phase + 1;
    }
    sums.push_back(sum);
  }
  return sums;
}

// Positive if planes and frames start where rows stop continuing one another, and the more so the more often they do.
double Judge::seams(const Reading& reading) const {
  const FrameLayout& layout = reading.layout;
  if (layout.stored_height() < 12) return 0;
  const bool m420 = layout.format() == Format::m420;
  const int planes = m420 ? 1 : layout.plane_count();
  const auto stride_of = [&](int plane) {
    return (m420 ? 3 : 1) * layout.plane((plane + planes) % planes).stride / word_bytes_;
  };
  const std::size_t frame = reading.frame_bytes / word_bytes_;
  constexpr std::size_t frames_tried = 4;
  double sum = 0;
  double count = 0;
  for (std::size_t number = 0; number < frames_tried; ++number) {
    for (int plane = number == 0 ? 1 : 0; plane < planes; ++plane) {
      const std::size_t start = number * frame + layout.plane(plane).offset / word_bytes_;
      if (start + 3 * stride_of(plane) > samples_.size()) break;
      sum += std::clamp(4 * (seam_strength(samples_, start, stride_of(plane - 1), stride_of(plane)) - 0.4), -1.5, 1.0);
      ++count;
    }
  }
  const std::size_t whole_frames = samples_.size() / frame;
  const double all = std::max(count, static_cast<double>(whole_frames * to_size(planes)) - 1);
  return count == 0 ? 0 : sum / count * std::log2(1 + all);
}

// From 0 to 1: how much more the second frame is like the first than like the first moved by some rows.
double Judge::likeness_of_frames(const Reading& reading) const {
  const std::size_t frame = reading.frame_bytes / word_bytes_;
  const std::size_t moved =
      to_size(std::min(12, reading.layout.stored_height() / 4)) * reading.layout.plane(0).stride / word_bytes_;
  if (moved == 0 || samples_.size() < frame + 2 * moved) return 0;
  const std::size_t count = std::min(frame, samples_.size() - frame) - moved;
  const auto given = [&](std::size_t lag) { return mean_surprise(samples_, frame + moved, count, lag); };
  const double unlike = std::min(given(frame + moved), given(frame - moved));
  return std::max((unlike - given(frame)) / (unlike + 0.2), 0.0);
}

void Judge::score(Reading& reading) {
  const FrameLayout& layout = reading.layout;
  const int planes = layout.format() == Format::m420 ? 1 : layout.plane_count();
  const std::size_t frame = reading.frame_bytes / word_bytes_;
  Sums total;
  std::size_t blocks = 0;
  for (int plane = 0; plane < planes; ++plane) {
    const std::vector<Sums>& sums = running_sums(neighbours_in(layout, plane));
    blocks = sums.size() - 1;
    const auto before = [&](std::size_t at) { return sums[std::min(divide_up(at, spacing_), blocks)]; };
    const std::size_t start = layout.plane(plane).offset / word_bytes_;
    const std::size_t end = (plane + 1 < planes ? layout.plane(plane + 1).offset : layout.stored_bytes()) / word_bytes_;
    const std::size_t padded_end = plane + 1 < planes ? end : frame;
    for (std::size_t base = 0; base < samples_.size(); base += frame) {
      total.roughness += before(base + padded_end).roughness - before(base + start).roughness;
      total.colourfulness += before(base + end).colourfulness - before(base + start).colourfulness;
    }
  }
  const auto judged = static_cast<double>(std::max<std::size_t>(blocks * block_, 1));
  reading.roughness = total.roughness / judged;
  reading.cost += reading.roughness + colour_weight * total.colourfulness / judged - seam_weight * seams(reading) -
                  likeness_weight * likeness_of_frames(reading);
}

}  // namespace yuvgpu::identify
