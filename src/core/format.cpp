#include <vector>
#include <yuvgpu/format.hpp>

#include "core/storage.hpp"
#include "core/text.hpp"

namespace yuvgpu {
namespace {

/// Other APIs give one name to a format and its multi-buffer twin; the name means the contiguous one.
template <class Predicate>
std::optional<Format> find(Predicate matches) {
  const FormatInfo* found = nullptr;
  for (const FormatRow& row : format_table()) {
    if (matches(row.info) && (found == nullptr || row.info.buffers < found->buffers)) found = &row.info;
  }
  return found != nullptr ? std::optional(found->format) : std::nullopt;
}

bool strip_prefix(std::string_view& text, std::string_view prefix) {
  if (!equal_any_case(text.substr(0, prefix.size()), prefix)) return false;
  text.remove_prefix(prefix.size());
  return true;
}

std::optional<Format> find_by_name(std::string_view text) {
  while (text.ends_with(' ')) text.remove_suffix(1);
  const bool drm_only = strip_prefix(text, "DRM_FORMAT_");
  strip_prefix(text, "V4L2_PIX_FMT_");
  const auto is = [&](std::string_view name) { return !name.empty() && equal_any_case(name, text); };
  const auto by_drm = find([&](const FormatInfo& f) {
    return f.drm_modifier == linear_modifier && (is(f.drm_name) || is(fourcc_text(f.drm_fourcc)));
  });
  if (drm_only) return by_drm;
  if (auto found = find([&](const FormatInfo& f) { return is(f.name); })) return found;
  if (auto found = find([&](const FormatInfo& f) { return is(fourcc_text(f.v4l2_fourcc)); })) return found;
  // FFmpeg takes a name without its "le" as the host's byte order.
  const auto by_others = find([&](const FormatInfo& f) {
    const bool bare = f.ffmpeg_name.ends_with("le") && is(f.ffmpeg_name.substr(0, f.ffmpeg_name.size() - 2));
    return bare || is(f.ffmpeg_name) || is(f.gstreamer_name);
  });
  return by_others ? by_others : by_drm;
}

}  // namespace

std::span<const FormatInfo> formats() {
  static const std::vector<FormatInfo> list = [] {
    std::vector<FormatInfo> infos;
    for (const FormatRow& row : format_table()) infos.push_back(row.info);
    return infos;
  }();
  return list;
}

const FormatInfo& info(Format format) { return format_row(format).info; }

Format parse_format(std::string_view text) {
  if (const auto format = find_by_name(text)) return *format;
  if (equal_any_case(text.substr(0, 4), "yuvj")) {
    refuse("'{0}' is a format and a range in one: ask for yuv{1} and full range", printable(text),
           printable(text.substr(4)));
  }
  refuse("unknown format '{}'; `yuvgpu formats` lists the known ones", printable(text));
}

std::optional<Format> format_from_v4l2(std::uint32_t fourcc) {
  return find([&](const FormatInfo& f) { return fourcc != 0 && f.v4l2_fourcc == fourcc; });
}

std::optional<Format> format_from_drm(std::uint32_t fourcc, std::uint64_t modifier) {
  return find([&](const FormatInfo& f) { return fourcc != 0 && f.drm_fourcc == fourcc && f.drm_modifier == modifier; });
}

std::string fourcc_text(std::uint32_t fourcc) {
  std::string text;
  for (std::uint32_t rest = fourcc & 0x7fffffffU; rest != 0; rest >>= 8U) text += static_cast<char>(rest & 0xffU);
  while (text.ends_with(' ')) text.pop_back();
  return printable(text) + (fourcc >> 31U != 0 ? "-BE" : "");
}

}  // namespace yuvgpu
