#include "identify/identify.hpp"

#include <cmath>

#include "format/storage.hpp"
#include "identify/android.hpp"
#include "identify/candidates.hpp"
#include "identify/judge.hpp"
#include "identify/margins.hpp"
#include "identify/rgb.hpp"
#include "identify/rows.hpp"

namespace yuvgpu::identify {
namespace {

// In bits for each sample, as Reading::cost is.
constexpr double worth_of_hint = 0.04;
constexpr double cost_of_wrong_words = 1;
constexpr double cost_that_halves_confidence = 0.01;

constexpr std::size_t most_readings = 6;

/// The formats to try for one kind of word.
struct Trial {
  Words words;
  std::vector<Family> families;
};

std::vector<Trial> trials_for(const Evidence& evidence) {
  const WordStatistics statistics = measure_words(evidence.head);
  std::vector<Trial> trials;
  if (!evidence.certain.format) trials.push_back({statistics.likeliest, families_for(statistics)});
  const std::optional<Format> hinted = evidence.certain.format ? evidence.certain.format : evidence.likely.format;
  const std::optional<Words> words = hinted ? words_of(*hinted) : std::nullopt;
  if (!words) return trials;
  if (trials.empty() || trials.front().words != *words) {
    const bool contradicted = !trials.empty() && statistics.likeliest.bytes == 2;
    trials.push_back({*words, {{*hinted, contradicted ? cost_of_wrong_words : 0}}});
    return trials;
  }
  // The hint settles the order of U and V, and which of two names to use.
  std::erase_if(trials.front().families, [&](const Family& family) {
    return storage_of(family.format) == storage_of(*hinted) ||
           storage_of(twin_of(family.format).value_or(family.format)) == storage_of(*hinted);
  });
  trials.front().families.push_back({*hinted});
  return trials;
}

void keep_best(std::vector<Reading>& readings, std::size_t count) {
  std::ranges::stable_sort(readings, {}, &Reading::cost);
  std::vector<Reading> best;
  for (const Reading& reading : readings) {
    const auto same = [&](const Reading& other) {
      return other.layout == reading.layout && other.frame_bytes == reading.frame_bytes;
    };
    if (best.size() < count && std::ranges::none_of(best, same)) best.push_back(reading);
  }
  readings = std::move(best);
}

/// Adds to the findings, and returns the strides that the rows suggest.
std::vector<std::size_t> run_trial(const Evidence& evidence, const Trial& trial, Findings& findings) {
  Judge judge(evidence.head, trial.words);
  const std::optional<Size> size = evidence.certain.size ? evidence.certain.size : evidence.likely.size;
  Candidates sized(evidence.head, evidence.length);
  Candidates open = sized;
  std::vector<std::size_t> strides;
  std::vector<int> heights;
  for (const std::size_t period : row_periods(judge.samples(), evidence.expected_stride / to_size(trial.words.bytes))) {
    findings.saw_rows = true;
    const std::vector<int> seams = seam_rows(judge.samples(), period);
    strides.push_back(period * to_size(trial.words.bytes));
    heights.insert(heights.end(), seams.begin(), seams.end());
    for (const Family& family : trial.families) {
      if (!evidence.certain.size) open.add_with_stride(family, strides.back(), seams);
    }
  }
  for (const Family& family : trial.families) {
    if (size) sized.add_with_size(family, *size, strides, heights);
  }
  if (strides == std::vector{evidence.expected_stride}) {
    std::erase_if(sized.readings, [&](const Reading& reading) { return reading.layout.plane(0).stride != strides[0]; });
  }
  for (Candidates* candidates : {&sized, &open}) {
    for (Reading& reading : candidates->readings) {
      judge.score(reading);
      if (reading.layout.format() == evidence.likely.format) reading.cost -= worth_of_hint;
      if (candidates == &sized) reading.cost -= worth_of_hint;
    }
    keep_best(candidates->readings, most_readings);
  }
  for (Reading& reading : open.readings) trim_margins(reading, judge.samples());
  for (const Candidates* candidates : {&sized, &open})
    findings.readings.insert(findings.readings.end(), candidates->readings.begin(), candidates->readings.end());
  return strides;
}

/// For a format that cannot be judged, only the length can speak.
void add_by_length(const Evidence& evidence, Findings& findings) {
  const Hint hint{evidence.certain.format ? evidence.certain.format : evidence.likely.format,
                  evidence.certain.size ? evidence.certain.size : evidence.likely.size};
  if (!hint.format || !hint.size || words_of(*hint.format) || !evidence.length) return;
  const FrameLayout layout(*hint.format, *hint.size);
  if (*evidence.length % layout.stored_bytes() == 0)
    findings.readings.push_back({layout, layout.stored_bytes(), *evidence.length / layout.stored_bytes()});
}

/// Whether most bytes repeat the group before them, as in a screenshot or a drawing.
bool is_mostly_flat(Bytes bytes) {
  constexpr std::size_t group_bytes = 4;
  constexpr std::size_t spacing = 61;
  std::size_t probes = 0;
  std::size_t repeats = 0;
  for (std::size_t at = group_bytes; at < bytes.size(); at += spacing, ++probes)
    repeats += bytes[at] == bytes[at - group_bytes] ? 1U : 0U;
  return 4 * repeats > 3 * probes;
}

/// The most confidence that a reading deserves however well it fits, since other things fit in the same way.
double greatest_confidence(const Reading& reading, const Findings& findings, const Evidence& evidence) {
  constexpr double hardly_any = 0.3;
  constexpr double less_than_sure = 0.8;
  // In bits for each sample. A picture that is smoother than this is nearly flat, and fits many layouts.
  constexpr double least_telling_roughness = 0.05;
  if (!findings.saw_rows || findings.looks_like_rgb || reading.roughness < least_telling_roughness) return hardly_any;
  const Format format = reading.layout.format();
  const FormatInfo& facts = info(format);
  // Any smooth bytes pass for grey, RGB pixels pass for packed 4:4:4, and flat 16-bit words for packed 4:2:2.
  const bool is_packed = facts.planes == 1 && facts.chroma_block.height == 1;
  const bool fits_much =
      !storage_of(format).has(Channel::u) || (is_packed && (facts.chroma_block.width == 1 || findings.is_mostly_flat));
  const bool is_hinted = format == evidence.certain.format || format == evidence.likely.format;
  // Padding after a frame is usually less than a page. More than that may be chroma that was missed.
  constexpr std::size_t page_bytes = 4096;
  const bool leaves_much =
      !reading.has_repeated_chroma && reading.frame_bytes >= reading.layout.stored_bytes() + page_bytes;
  // Frames that are thin strips may be parts of one picture.
  constexpr int most_usual_aspect = 8;
  const Size size = reading.layout.size();
  const bool is_strip = size.width > most_usual_aspect * size.height && !evidence.certain.size && !evidence.likely.size;
  return (fits_much && !is_hinted) || leaves_much || is_strip || reading.edge_is_a_guess ? less_than_sure : 1;
}

/// Shares out confidence, and follows each reading with its twin where nothing tells U from V.
std::vector<Reading> with_confidence(const Findings& findings, const Evidence& evidence) {
  constexpr double share_of_commoner_order = 0.7;
  const auto weight = [&](const Reading& reading) {
    return std::exp2((findings.readings.front().cost - reading.cost) / cost_that_halves_confidence);
  };
  double total = 0;
  for (const Reading& reading : findings.readings) total += weight(reading);
  std::vector<Reading> result;
  for (Reading reading : findings.readings) {
    reading.confidence = greatest_confidence(reading, findings, evidence) * weight(reading) / total;
    if (weight(reading) < 0.02) break;
    const FrameLayout layout = reading.layout;
    const std::optional<Format> twin = twin_of(layout.format());
    reading.order_is_a_guess =
        twin && layout.format() != evidence.certain.format && layout.format() != evidence.likely.format;
    result.push_back(reading);
    if (!reading.order_is_a_guess) continue;
    result.back().confidence *= share_of_commoner_order;
    reading.confidence *= 1 - share_of_commoner_order;
    Padding padding{.stored_height = layout.stored_height()};
    for (int plane = 0; plane < layout.plane_count(); ++plane)
      padding.strides[to_size(plane)] = layout.plane(plane).stride;
    reading.layout = {*twin, layout.size(), padding};
    result.push_back(reading);
  }
  std::ranges::stable_sort(result, std::greater(), &Reading::confidence);
  return result;
}

}  // namespace

Findings identify(const Evidence& evidence) {
  Findings findings;
  if (evidence.head.empty()) return findings;
  std::vector<std::size_t> strides_of_bytes;
  for (const Trial& trial : trials_for(evidence)) {
    const std::vector<std::size_t> strides = run_trial(evidence, trial, findings);
    if (trial.words.bytes == 1) strides_of_bytes = strides;
  }
  add_by_length(evidence, findings);
  findings.looks_like_rgb = !evidence.certain.format && looks_like_rgb(evidence.head);
  findings.is_mostly_flat = is_mostly_flat(evidence.head);
  // That a third of a file repeats exactly is better evidence than any other.
  if (const std::optional<Reading> android = read_as_android_buffers(evidence, strides_of_bytes)) {
    findings.readings = {*android};
    findings.looks_like_rgb = false;
  }
  keep_best(findings.readings, most_readings);
  findings.readings = with_confidence(findings, evidence);
  return findings;
}

std::optional<double> roughness_of(Bytes head, const FrameLayout& layout) {
  const std::optional<Words> words = words_of(layout.format());
  if (!words) return std::nullopt;
  Reading reading{layout, layout.stored_bytes()};
  Judge(head, *words).score(reading);
  return reading.roughness;
}

}  // namespace yuvgpu::identify
