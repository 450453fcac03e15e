#include "identify/file_name.hpp"

#include <yuvgpu/error.hpp>

#include "base/text.hpp"
#include "options/values.hpp"

namespace yuvgpu::identify {
namespace {

constexpr std::string_view digits = "0123456789";

/// Finds 1920x1080 within a word, as in "park1920x1080p50".
std::optional<Size> size_within(std::string_view word) {
  for (std::size_t cross = word.find_first_of("xX*"); cross != std::string_view::npos;
       cross = word.find_first_of("xX*", cross + 1)) {
    const std::string_view before = word.substr(0, cross);
    const std::string_view after = word.substr(cross + 1);
    const int width = whole_number<int>(before.substr(before.find_last_not_of(digits) + 1)).value_or(0);
    const int height = whole_number<int>(after.substr(0, after.find_first_not_of(digits))).value_or(0);
    if (std::min(width, height) > 0 && std::max(width, height) <= max_side) return Size{width, height};
  }
  return std::nullopt;
}

/// "cif", or "720p" with a rate after it.
std::optional<Size> size_named(std::string_view word) {
  return options::named_size(word.substr(0, word.find_last_not_of(digits) + 1));
}

std::optional<Format> format_named(std::string_view name) {
  try {
    return parse_format(name);
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// "420" from 420, 420p, P420, yuv420 or Y444. In a name, all of these mean planes.
std::string_view subsampling_named(std::string_view word) {
  for (const std::string_view number : {"420", "422", "444", "410", "411", "400"}) {
    for (const char* prefix : {"", "p", "yuv"}) {
      const std::string start = prefix + std::string(number);
      const bool is_p410 = start == "p410";
      if (!is_p410 && (equal_any_case(word, start) || equal_any_case(word, start + "p"))) return number;
    }
  }
  return equal_any_case(word, "Y444") ? "444" : "";
}

std::optional<int> depth_named(std::string_view word) {
  const std::size_t end = std::min(word.find_first_not_of(digits), word.size());
  const std::string_view unit = word.substr(end);
  const bool counts_bits = equal_any_case(unit, "bit") || equal_any_case(unit, "bits") || unit == "b" || unit == "bpc";
  return counts_bits ? whole_number<int>(word.substr(0, end)) : std::nullopt;
}

}  // namespace

NameHint read_name(std::string_view path) {
  const std::string_view name = path.substr(path.find_last_of('/') + 1);
  NameHint hint;
  std::optional<Size> named;
  std::string_view subsampling;
  int depth = 8;
  for (const std::string_view word : split(name, "_-. ,()[]@")) {
    if (word.empty()) continue;
    if (!hint.size) hint.size = size_within(word);
    if (!named) named = size_named(word);
    depth = depth_named(word).value_or(depth);
    if (!subsampling_named(word).empty()) {
      subsampling = subsampling_named(word);
    } else if (const auto format = format_named(word)) {
      hint.format = format;
      hint.range = implied_range(word);
    }
  }
  if (!hint.size) hint.size = named;
  // Test sequences are 4:2:0 unless they say otherwise.
  if (subsampling.empty() && hint.size && ends_with_any_case(name, ".yuv")) subsampling = "420";
  if (!hint.format && !subsampling.empty()) {
    const std::string planar = subsampling == "400" ? "gray" : "yuv" + std::string(subsampling) + "p";
    hint.format = format_named("ffmpeg:" + planar + (depth > 8 ? std::to_string(depth) : ""));
  }
  return hint;
}

}  // namespace yuvgpu::identify
