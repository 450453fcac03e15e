#include <array>
#include <vector>
#include <yuvgpu/format.hpp>

#include "base/text.hpp"
#include "format/modifiers.hpp"
#include "format/storage.hpp"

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

/// Whose name it is. A name with no prefix is looked up in this order.
enum class Family { v4l2, ffmpeg, gstreamer, drm, everyday };
constexpr std::array lookup_order{Family::v4l2, Family::ffmpeg, Family::gstreamer, Family::drm, Family::everyday};

constexpr std::array<std::pair<std::string_view, Family>, 6> prefixes{{{"v4l2:", Family::v4l2},
                                                                       {"V4L2_PIX_FMT_", Family::v4l2},
                                                                       {"ffmpeg:", Family::ffmpeg},
                                                                       {"gst:", Family::gstreamer},
                                                                       {"drm:", Family::drm},
                                                                       {"DRM_FORMAT_", Family::drm}}};

/// Names from Microsoft, Apple, Android and libyuv.
constexpr std::array<std::pair<std::string_view, Format>, 13> everyday_names{{{"IYUV", Format::yuv420},
                                                                              {"YUV420SP", Format::nv12},
                                                                              {"YVU420SP", Format::nv21},
                                                                              {"YUV422SP", Format::nv16},
                                                                              {"I422", Format::yuv422p},
                                                                              {"I444", Format::yuv444m},
                                                                              {"I010", Format::yuv420p10},
                                                                              {"I210", Format::yuv422p10},
                                                                              {"I410", Format::yuv444p10},
                                                                              {"2vuy", Format::uyvy},
                                                                              {"yuvs", Format::yuyv},
                                                                              {"Y8", Format::grey},
                                                                              {"Y800", Format::grey}}};

bool starts_with_any_case(std::string_view text, std::string_view start) { return strip_prefix(text, start); }

std::optional<Format> find_in(Family family, std::string_view text) {
  const auto is = [&](std::string_view name) { return !name.empty() && equal_any_case(name, text); };
  switch (family) {
    case Family::v4l2:
      if (auto found = find([&](const FormatInfo& f) { return is(f.name); })) return found;
      return find([&](const FormatInfo& f) { return is(fourcc_text(f.v4l2_fourcc)); });
    case Family::ffmpeg:
      if (starts_with_any_case(text, "yuvj")) return find_in(family, "yuv" + std::string(text.substr(4)));
      // FFmpeg takes a name without its "le" as the host's byte order.
      return find([&](const FormatInfo& f) {
        const std::string_view name = f.ffmpeg_name;
        return is(name) || (name.ends_with("le") && is(name.substr(0, name.size() - 2)));
      });
    case Family::gstreamer: return find([&](const FormatInfo& f) { return is(f.gstreamer_name); });
    case Family::drm:
      return find([&](const FormatInfo& f) {
        return f.drm_modifier == linear_modifier && (is(f.drm_name) || is(fourcc_text(f.drm_fourcc)));
      });
    case Family::everyday: break;
  }
  for (const auto& [name, format] : everyday_names) {
    if (is(name)) return format;
  }
  return std::nullopt;
}

std::optional<Family> strip_family(std::string_view& text) {
  for (const auto& [prefix, family] : prefixes) {
    if (strip_prefix(text, prefix)) return family;
  }
  return std::nullopt;
}

std::optional<Format> find_by_name(std::string_view text) {
  while (text.ends_with(' ')) text.remove_suffix(1);
  if (const auto family = strip_family(text)) return find_in(*family, text);
  for (const Family family : lookup_order) {
    if (const auto found = find_in(family, text)) return found;
  }
  return std::nullopt;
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
  refuse("unknown format '{}'; `yuvgpu formats` lists the known ones", printable(text));
}

std::optional<Range> implied_range(std::string_view text) {
  if (strip_family(text).value_or(Family::ffmpeg) != Family::ffmpeg || !find_in(Family::ffmpeg, text))
    return std::nullopt;
  const bool full =
      starts_with_any_case(text, "yuvj") || starts_with_any_case(text, "gray") || starts_with_any_case(text, "ya");
  return full ? std::optional(Range::full) : std::nullopt;
}

std::optional<Format> format_from_v4l2(std::uint32_t fourcc) {
  return find([&](const FormatInfo& f) { return fourcc != 0 && f.v4l2_fourcc == fourcc; });
}

std::optional<Format> format_from_drm(std::uint32_t fourcc, std::uint64_t modifier) {
  modifier = as_listed(modifier);
  return find([&](const FormatInfo& f) { return fourcc != 0 && f.drm_fourcc == fourcc && f.drm_modifier == modifier; });
}

std::string fourcc_text(std::uint32_t fourcc) {
  std::string text;
  for (std::uint32_t rest = fourcc & 0x7fffffffU; rest != 0; rest >>= 8U) text += static_cast<char>(rest & 0xffU);
  while (text.ends_with(' ')) text.pop_back();
  return printable(text) + (fourcc >> 31U != 0 ? "-BE" : "");
}

}  // namespace yuvgpu
