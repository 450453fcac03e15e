#include "identify/doubts.hpp"

#include <cmath>
#include <numeric>
#include <set>

#include "base/text.hpp"
#include "format/samples.hpp"
#include "identify/android.hpp"
#include "identify/candidates.hpp"

namespace yuvgpu::identify {
namespace {

/// A synthetic pattern can be predicted perfectly under many readings. A photograph never gets this smooth.
constexpr double roughness_of_real_pictures = 0.25;

/// Test cards, which use few codes, can seem to have rows of many lengths.
bool has_many_codes(Bytes head) {
  constexpr std::size_t few = 20;
  std::array<std::size_t, 256> counts{};
  const std::size_t step = head.size() / 20000 | 1U;
  for (std::size_t at = 0; at < head.size(); at += step) ++counts[head[at]];
  // A tenth of the samples may be anything, so that a patch of noise does not count.
  std::ranges::sort(counts, std::greater());
  return 10 * std::accumulate(counts.begin(), counts.begin() + few, std::size_t{0}) < 9 * (head.size() / step);
}

/// Whether luma is flat, or a ramp that is the same in every row. No misreading of a picture is that regular, and the
/// chroma of such a card can look like anything else.
bool is_test_card_for_chroma(Bytes head, const FrameLayout& layout) {
  constexpr int probes = 64;
  constexpr int columns_apart = 257;           // A prime, so that the probes meet every step of a ramp that repeats.
  constexpr std::size_t codes_of_a_ramp = 16;  // More than colour bars have, or the low bits of deeper samples.
  const Size size = layout.size();
  const auto luma_at = [&](Point pixel) {
    return head[std::min(address_of(layout, Channel::y, pixel), head.size() - 1)];
  };
  std::set<std::uint8_t> codes;
  for (int probe = 0; probe < probes; ++probe) {
    const Point pixel{probe * columns_apart % size.width, probe * size.height / probes};
    if (luma_at(pixel) != luma_at({pixel.x, 0})) return false;
    codes.insert(luma_at(pixel));
  }
  return codes.size() == 1 || codes.size() > codes_of_a_ramp;
}

/// Whether nearly all chroma is close to neutral, as it is from a monochrome sensor. A wrong format does not give that.
bool has_neutral_chroma(Bytes head, const FrameLayout& layout) {
  constexpr int probes = 256;
  constexpr int tolerance = 8;
  const Storage& storage = storage_of(layout.format());
  if (storage[Channel::u].depth != 8) return false;
  const Size samples = storage.samples(Channel::u, layout.size());
  int neutral = 0;
  for (int probe = 0; probe < probes; ++probe) {
    const std::size_t at = address_of(layout, probe % 2 == 0 ? Channel::u : Channel::v,
                                      {probe * 257 % samples.width, probe * samples.height / probes});
    if (at < head.size() && std::abs(head[at] - 128) <= tolerance) ++neutral;
  }
  return 100 * neutral >= 98 * probes;
}

/// The mean correlation between how luma changes along a row and along the row this far below it. It takes no account
/// of a row's brightness. Empty if one of each two rows is flat.
std::optional<double> likeness_of_rows(Bytes head, const FrameLayout& layout, int distance) {
  constexpr int probes = 61;
  constexpr int step = 3;
  const std::optional<Words> words = words_of(layout.format());
  const std::size_t high_byte = words && words->bytes == 2 && !words->big_endian ? 1 : 0;
  const auto change_at = [&](int x, int y) {
    const auto luma = [&](int column) {
      const std::size_t at = std::min(address_of(layout, Channel::y, {column, y}), head.size() - 1 - high_byte);
      return high_byte == 0 ? head[at] : 256.0 * head[at + 1] + head[at];
    };
    return luma(x) - luma(x - step);
  };
  const Size size = layout.size();
  double sum = 0;
  int pairs = 0;
  for (int probe = 0; probe < probes && size.height > distance; ++probe) {
    const int y = probe * 257 % (size.height - distance);
    double product = 0;
    double upper_energy = 0;
    double lower_energy = 0;
    for (int x = step; x < size.width; x += step) {
      const double upper = change_at(x, y);
      const double lower = change_at(x, y + distance);
      product += upper * lower;
      upper_energy += upper * upper;
      lower_energy += lower * lower;
    }
    if (upper_energy == 0 || lower_energy == 0) continue;
    sum += product / std::sqrt(upper_energy * lower_energy);
    ++pairs;
  }
  return pairs > 0 ? std::optional(sum / pairs) : std::nullopt;
}

/// Where every second or third row is darker, rows that far apart are the most alike, as if they were one longer row.
/// But the rows between them still show the same things, which the parts of a longer row would not.
bool has_scanlines(Bytes head, const FrameLayout& layout, const FrameLayout& rival) {
  constexpr std::size_t longest_period = 8;
  constexpr double least_likeness = 0.2;
  const std::size_t stride = layout.plane(0).stride;
  const std::size_t period = (rival.plane(0).stride + stride / 2) / stride;
  if (period < 2 || period > longest_period) return false;
  const std::optional<double> of_neighbours = likeness_of_rows(head, layout, 1);
  const double of_period = likeness_of_rows(head, layout, static_cast<int>(period)).value_or(0);
  return of_period > least_likeness && of_neighbours.value_or(of_period) >= 0.9 * of_period;
}

std::string list_of(const std::vector<Reading>& readings, options::Spelling spelling) {
  constexpr std::size_t most = 3;
  std::string list;
  for (std::size_t i = 0; i < std::min(readings.size(), most); ++i) list += "\n  " + readings[i].text(spelling);
  return list;
}

Findings findings_near(Bytes head, std::optional<std::size_t> length, const FrameLayout& layout) {
  return identify({.head = head,
                   .length = length,
                   .likely = {layout.format(), layout.size()},
                   .expected_stride = layout.plane(0).stride});
}

bool has_same_luma(const FrameLayout& a, const FrameLayout& b) {
  return a.plane(0).stride == b.plane(0).stride &&
         storage_of(a.format())[Channel::y].step == storage_of(b.format())[Channel::y].step;
}

/// The frame's length with its padding, if zeros follow it up to a power of two. As a frame they would be plain green.
std::optional<std::size_t> blank_padding(Bytes head, std::optional<std::size_t> length, const FrameLayout& layout) {
  const std::size_t frame = layout.stored_bytes();
  const auto zeros_end = [&](std::size_t from) {
    return to_size(std::find_if(head.begin() + static_cast<std::ptrdiff_t>(from), head.end(), std::identity()) -
                   head.begin());
  };
  if (head.size() < 2 * frame || !storage_of(layout.format()).has(Channel::u) || zeros_end(0) >= frame)
    return std::nullopt;
  const std::size_t end = zeros_end(frame);
  for (std::size_t multiple = 65536; multiple >= 64 && end >= 2 * frame; multiple /= 2) {
    const std::size_t padded = round_up(frame, multiple);
    if (padded > frame && padded <= end && length.value_or(0) % padded == 0) return padded;
  }
  return std::nullopt;
}

}  // namespace

std::string doubt_depth(Bytes frame, Format format, options::Spelling spelling) {
  const std::optional<Words> words = words_of(format);
  if (!words || words->bytes == 1) return "";
  const std::size_t high = words->big_endian ? 0 : 1;
  const std::size_t step = 2 * (frame.size() / 100000 | 1U);
  unsigned largest = 0;
  for (std::size_t at = 0; at + 1 < frame.size(); at += step)
    largest = std::max(largest, 256U * frame[at + high] + frame[at + 1 - high]);
  const bool too_large = largest >> to_size(words->top_bit) != 0;
  // Neutral chroma is half the range, so chroma that never reaches a sixteenth of it is in other bits.
  const bool too_small = largest != 0 && storage_of(format).has(Channel::u) &&
                         largest >> to_size(words->top_bit - 2) == 0 && words->top_bit >= 12;
  if (!too_large && !too_small) return "";

  WordStatistics found = measure_words(frame);
  if (found.likeliest.bytes == 1 || found.likeliest == *words)
    found = {{2, false, too_large ? 16 : 10}, too_large ? 6 : 0};
  std::string names;
  for (const Family& family : families_for(found)) {
    if (info(family.format).chroma_block == info(format).chroma_block)
      append_item(names, spelling(option::format, info(family.format).name), " or ");
  }
  return fmt::format("the largest word is {}, and those of {} go up to {}{}", largest, info(format).name,
                     (1U << to_size(words->top_bit)) - 1, names.empty() ? "" : "; try " + names);
}

std::string doubt_limited_range(const Frame& frame, options::Spelling spelling) {
  const FrameLayout& layout = frame.layout();
  const std::optional<Words> words = words_of(layout.format());
  const Size size = layout.size();
  if (!words || area(size) < 1024) return "";
  const Bytes bytes = frame.buffer(layout.plane(storage_of(layout.format())[Channel::y].plane).buffer);
  const auto luma_at = [&](int x, int y) {
    const std::size_t at = address_of(layout, Channel::y, {x, y});
    if (words->bytes == 1) return int{bytes[at]};
    return (words->big_endian ? 256 * bytes[at] + bytes[at + 1] : bytes[at] + 256 * bytes[at + 1]) >>
           (words->top_bit - 8);
  };

  constexpr int probes = 8192;
  int outside = 0;
  int far_outside = 0;
  int on_limits = 0;
  int zeros = 0;
  int jumps = 0;
  for (int probe = 0; probe < probes; ++probe) {
    const Point at{probe * 257 % size.width, probe * size.height / probes};
    const int code = luma_at(at.x, at.y);
    outside += code < 16 || code > 235 ? 1 : 0;
    zeros += code == 0 ? 1 : 0;
    on_limits += code == 16 || code == 235 ? 1 : 0;
    far_outside += code < 13 || code > 238 ? 1 : 0;
    jumps += std::abs(code - luma_at(std::max(at.x - 1, 0), at.y)) > 48 ? 1 : 0;
  }
  // Noise around black bars strays by a code or two, and bytes that are no picture say nothing about range.
  if (100 * outside < 8 * probes || 100 * far_outside < 2 * probes || 4 * jumps > probes) return "";
  // A picture that rests on the limited range's own black and white was made for it, and goes past them on purpose.
  if (2 * on_limits > outside) return "";
  if (zeros == probes) return "";  // A blank frame is black in either range.
  return fmt::format("{}% of the luma is outside the limited range, which is assumed; try {}",
                     (100 * outside + probes / 2) / probes, spelling(option::range, "full"));
}

std::string doubt_picture(Bytes head, std::optional<std::size_t> length, const FrameLayout& layout,
                          options::Spelling spelling) {
  const std::optional<double> given = roughness_of(head, layout);
  if (!given) return "";
  if (const auto padded = blank_padding(head, length, layout))
    return fmt::format("zeros follow the first frame, as padding would; try {}",
                       spelling(option::frame_bytes, *padded));
  // Almost any layout fits a length with the help of padding, so that is too little to contradict a user.
  Findings findings = findings_near(head, length, layout);
  std::erase_if(findings.readings,
                [](const Reading& reading) { return reading.is_padded() && reading.frame_bytes % 4096 != 0; });
  if (findings.readings.empty()) return "";
  const Reading& best = findings.readings.front();
  const bool same_luma = has_same_luma(best.layout, layout);
  const Bytes luma = head.first(std::min(head.size(), layout.plane(0).stride * to_size(layout.size().height)));
  const bool credible =
      findings.saw_rows && (same_luma ? *given > roughness_of_real_pictures
                                      : best.roughness > roughness_of_real_pictures && has_many_codes(luma));
  const bool deeper =
      words_of(best.layout.format()) > words_of(layout.format()) && words_of(layout.format()).value().bytes == 1;
  if (best.layout.plane(0).stride == layout.plane(0).stride && has_neutral_chroma(head, layout)) return "";
  if (!deeper && has_scanlines(head, layout, best.layout)) return "";
  // A wrong chroma layout spoils only a part of the samples.
  const double margin = same_luma ? 0.02 + 0.02 * *given : 0.05 + 0.1 * *given;
  if (!credible || is_test_card_for_chroma(head, layout) || (!deeper && best.roughness > *given - margin)) return "";
  return fmt::format("as {}x{} {}, {}. More likely it is{}", layout.size().width, layout.size().height,
                     info(layout.format()).name,
                     same_luma ? "the chroma does not look like a picture" : "the rows do not continue one another",
                     list_of(findings.readings, spelling));
}

std::string what_would_fit(Bytes head, std::size_t length, const FrameLayout& layout, options::Spelling spelling) {
  Findings findings = findings_near(head, length, layout);
  const std::optional<double> given = roughness_of(head, layout);
  if (findings.saw_rows && given)
    std::erase_if(findings.readings, [&](const Reading& reading) { return reading.roughness > *given + 0.02; });
  // Padding is the commonest cause, so a reading that keeps the format and size comes first unless it is clearly worse.
  const std::vector<Reading> kept = identify({head, length, {layout.format(), layout.size()}}).readings;
  const double least = findings.readings.empty() ? given.value_or(0) : findings.readings.front().roughness;
  if (!kept.empty() && (!kept.front().is_padded() || findings.readings.empty()) &&
      (kept.front().roughness <= 1.05 * least + 0.02 || !has_many_codes(head))) {
    std::erase_if(findings.readings, [&](const Reading& reading) { return reading.layout == kept.front().layout; });
    findings.readings.insert(findings.readings.begin(), kept.front());
  }
  if (findings.readings.empty())
    return fmt::format("No better reading fits its length, so the file may be cut short, or have a header ({}).",
                       spelling(option::offset));
  return "Its length fits" + list_of(findings.readings, spelling);
}

std::string doubt_chroma_files(Bytes u, Bytes v, const FrameLayout& layout, options::Spelling spelling) {
  const std::size_t length = u.size();
  if (length != v.size() || length < 3 || length % layout.stored_bytes(1) == 0) return "";
  const bool v_first = leads_by_a_byte(v, u);
  if (!v_first && !leads_by_a_byte(u, v)) return "";
  return fmt::format(
      "the U and V files are one interleaved plane, a byte apart, as Android gives them; name only the Y and {} files, "
      "with {}",
      v_first ? "V" : "U", spelling(option::format, v_first ? "NV21" : "NV12"));
}

std::string other_meanings(std::string_view typed, options::Spelling spelling) {
  const Format ours = parse_format(typed);
  std::string others;
  for (const auto& [prefix, owner] : {std::pair{"gst:", "GStreamer's"}, {"drm:", "DRM's and Microsoft's"}}) {
    try {
      const Format theirs = parse_format(prefix + std::string(typed));
      if (storage_of(theirs) != storage_of(ours))
        append_item(others,
                    fmt::format("{} is {}, which {} gives", owner, info(theirs).name,
                                spelling(option::format, prefix + std::string(typed))),
                    "; ");
    } catch (const Error&) {
      continue;  // They do not use the name.
    }
  }
  return others.empty() ? "" : fmt::format("{} is taken as V4L2's {}; {}", typed, info(ours).name, others);
}

}  // namespace yuvgpu::identify
