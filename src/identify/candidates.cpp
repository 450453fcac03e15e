#include "identify/candidates.hpp"

#include <set>

#include "format/storage.hpp"

namespace yuvgpu::identify {
namespace {

// Costs, in the bits for each sample that the picture's own evidence is measured in.
constexpr double slightly_unusual = 0.002;
constexpr double unusual = 0.01;
constexpr double rare = 0.03;

constexpr std::size_t page = 4096;
constexpr std::size_t most_padding_after_frame = 65536;

constexpr std::array<Family, 15> byte_families{{{Format::yuv420},
                                                {Format::nv12},
                                                {Format::yuyv},
                                                {Format::uyvy},
                                                {Format::yuv422p, slightly_unusual},
                                                {Format::yuv444m, slightly_unusual},
                                                {Format::grey, unusual},
                                                {Format::nv16, unusual},
                                                {Format::nv24, unusual},
                                                {Format::yuv410, unusual},
                                                {Format::m420, unusual},
                                                {Format::yuv411p, unusual},
                                                {Format::yuv440p, rare},
                                                {Format::vuya32, rare},
                                                {Format::ayuv32, rare}}};

/// The layouts that a stride of luma stands for. GStreamer and Android round the stride of U and V up by itself.
std::vector<std::pair<Padding, double>> paddings_for(Format format, Size size, std::size_t stride) {
  std::vector<std::pair<Padding, double>> paddings{{{{stride}}, 0}};
  if (info(format).planes != 3) return paddings;
  std::size_t last = FrameLayout(format, size, {{stride}}).plane(1).stride;
  for (const std::size_t multiple : std::array<std::size_t, 6>{4, 16, 32, 64, 128, 256}) {
    if (stride % multiple != 0 || last % multiple == 0) continue;
    last = round_up(last, multiple);
    paddings.push_back({{{stride, last, last}}, slightly_unusual});
  }
  return paddings;
}

double oddness(int side) { return side % 2 != 0 ? 2 * slightly_unusual : side % 4 != 0 ? slightly_unusual : 0; }

}  // namespace

std::vector<Family> families_for(const WordStatistics& words) {
  if (words.likeliest.bytes == 1) {
    std::vector<Family> families(byte_families.begin(), byte_families.end());
    families.push_back({Format::yuv24, rare});
    return families;
  }
  const int depth = words.likeliest.top_bit - std::min(words.low_zeros, 6);
  std::vector<Family> families;
  for (const FormatInfo& format : formats()) {
    if (words_of(format.format) != words.likeliest || format.has_alpha || format.buffers > 1 || format.depth < depth)
      continue;
    // Of formats that differ only in how many of the top bits count, take the shallowest that has them all.
    const auto same_shape = [&](const Family& other) {
      return info(other.format).planes == format.planes && info(other.format).chroma_block == format.chroma_block;
    };
    const auto known = std::ranges::find_if(families, same_shape);
    const double rarity = format.chroma_block == Size{1, 2}   ? rare
                          : format.chroma_block == Size{2, 2} ? 0
                          : format.chroma_block.width != 0    ? slightly_unusual
                                                              : unusual;
    if (known == families.end()) {
      families.push_back({format.format, rarity});
    } else if (format.depth < info(known->format).depth) {
      known->format = format.format;
    }
  }
  return families;
}

Candidates::Candidates(Bytes head, std::optional<std::size_t> length) : head_(head), length_(length) {
  for (std::size_t divisor = 1; length && divisor <= *length / divisor; ++divisor) {
    if (*length % divisor != 0) continue;
    divisors_.push_back(divisor);
    if (divisor != *length / divisor) divisors_.push_back(*length / divisor);
  }
}

bool Candidates::is_blank(std::size_t start, std::size_t end) const {
  return start < end && end <= head_.size() &&
         std::ranges::all_of(head_.subspan(start, end - start),
                             [&](std::uint8_t byte) { return byte == head_[start]; });
}

void Candidates::add(const FrameLayout& layout, double rarity, Tail tail) {
  const std::size_t bytes = layout.stored_bytes();
  const std::size_t length = length_.value_or(head_.size());
  const auto add_spaced = [&](std::size_t frame_bytes, double extra) {
    if (frame_bytes > length || (length_ && length % frame_bytes != 0)) return false;
    readings.push_back(
        {.layout = layout, .frame_bytes = frame_bytes, .frames = length / frame_bytes, .cost = rarity + extra});
    return true;
  };
  const bool whole = add_spaced(bytes, 0);
  if (tail == Tail::none || bytes > length) return;

  // Buffers are often dumped whole, with what the allocator added: blank up to a power of two, or anything up to a
  // page.
  std::size_t blank_to = 0;
  for (std::size_t multiple = 64; multiple <= most_padding_after_frame; multiple *= 2) {
    if (is_blank(bytes, round_up(bytes, multiple))) blank_to = round_up(bytes, multiple);
  }
  if (blank_to != 0 && add_spaced(blank_to, unusual)) return;
  if (whole || (bytes % page != 0 && bytes > page && add_spaced(round_up(bytes, page), rare))) return;
  const std::size_t spacing = length / (length / bytes);
  const double share = static_cast<double>(spacing - bytes) / static_cast<double>(spacing);
  if (length_ && spacing > bytes) add_spaced(spacing, is_blank(bytes, spacing) ? rare : 2 * rare + share / 2);
}

void Candidates::add_with_size(const Family& family, Size size, std::vector<std::size_t> strides,
                               std::vector<int> heights) {
  const std::size_t tight = FrameLayout(family.format, size).plane(0).stride;
  for (std::size_t multiple = 1; multiple <= 1024; multiple *= 2) strides.push_back(round_up(tight, multiple));
  strides.push_back(round_up(tight, std::size_t{256}) | 256U);  // Rockchip takes odd multiples of 256.
  for (int multiple = 1; multiple <= 128; multiple *= 2) heights.push_back(round_up(size.height, multiple));
  const auto word = to_size(words_of(family.format).value_or(Words{}).bytes);
  for (const std::size_t stride : std::set(strides.begin(), strides.end())) {
    if (stride < tight || stride % word != 0 || stride > 2 * tight + 512) continue;
    for (auto [padding, rarity] : paddings_for(family.format, size, stride)) {
      for (const int rows : std::set(heights.begin(), heights.end())) {
        if (rows < size.height || rows > std::min(size.height + 128, max_side)) continue;
        padding.stored_height = rows;
        const double padded = (stride == tight   ? 0
                               : stride % 4 == 0 ? slightly_unusual
                                                 : unusual) +
                              (rows == size.height ? 0 : slightly_unusual);
        add({family.format, size, padding}, family.rarity + rarity + padded, Tail::any);
      }
    }
  }
}

void Candidates::add_with_stride(const Family& family, std::size_t stride, const std::vector<int>& heights) {
  const PlaneShape& luma = storage_of(family.format).plane(0);
  const int width = static_cast<int>(stride) / luma.group_bytes * luma.group_pixels;
  constexpr int some_rows = 12;  // Whole blocks in any format.
  if (width < 8 || width > max_side || (luma.group_bytes != 3 && stride % to_size(luma.group_bytes) != 0)) return;
  if (FrameLayout(family.format, {width, some_rows}).plane(0).stride > stride) return;
  for (const auto& [padding, rarity] : paddings_for(family.format, {width, some_rows}, stride)) {
    const auto add_height = [&, &given = padding, extra = rarity](std::size_t rows, Tail tail) {
      // No picture is more than ten times as long as it is wide.
      if (rows < 8 || rows > max_side || rows > 10 * to_size(width) || 20 * rows < to_size(width)) return;
      const int height = static_cast<int>(rows);
      add({family.format, {width, height}, given}, family.rarity + extra + oddness(width) + oddness(height), tail);
    };
    const std::size_t bytes_of_some = FrameLayout(family.format, {width, some_rows}, padding).stored_bytes();
    for (const std::size_t frame_bytes : divisors_) {
      // Chroma rows round up, so the height may be a little less than this.
      const std::size_t about = frame_bytes * some_rows / bytes_of_some;
      for (std::size_t rows = about - std::min<std::size_t>(about, 1); rows <= about && about <= max_side; ++rows) {
        if (rows > 0 &&
            FrameLayout(family.format, {width, static_cast<int>(rows)}, padding).stored_bytes() == frame_bytes)
          add_height(rows, Tail::none);
      }
    }
    for (const int rows : heights) add_height(to_size(rows), Tail::any);
  }
}

}  // namespace yuvgpu::identify
