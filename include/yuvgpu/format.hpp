#pragma once

#include <yuvgpu/export.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <yuvgpu/geometry.hpp>
#include <yuvgpu/options.hpp>

namespace yuvgpu {

/// A YUV pixel format, under its V4L2 name. docs/formats.md describes each. New formats are added at the end.
// clang-format off
enum class Format {
  // Planar
  yuv420m, yvu420m, yuv422m, yvu422m, m420, yuv410, yvu410,
  yuv420, yvu420, yuv422p, yuv444m, yvu444m, yuv411p,
  // Semi-planar
  nv12, nv21, nv12m, nv21m, nv16, nv61, nv16m, nv61m, nv24, nv42, p010, p012, p012m, nv15, nv20,
  // Packed
  yuyv, yvyu, uyvy, vyuy, y210, y212, y216, y41p, yuv24, yuv48_12,
  yuv32, ayuv32, xyuv32, vuya32, vuyx32, yuva32, yuvx32, yuv444, yuv555, yuv565,
  // Luma only
  grey, y10, y12, y14, y012, y16, y16_be, y10bpack, y10p, y12p, y14p, ipu3_y10,
  // Tiled
  nv12_4l4, nv12_16l16, nv12_32l32, nv12mt_16x16, mm21, nv12mt, nv12_8l128, nv12m_8l128,
  nv12_10be_8l128, nv12m_10be_8l128, p010_4l4, nv15_4l4, mt2110t, mt2110r,
  // Formats of Y4M that V4L2 lacks
  yuva444p, y9,
  yuv420p9, yuv420p10, yuv420p12, yuv420p14, yuv420p16,
  yuv422p9, yuv422p10, yuv422p12, yuv422p14, yuv422p16,
  yuv444p9, yuv444p10, yuv444p12, yuv444p14, yuv444p16,
  // Formats of DRM, FFmpeg and GStreamer
  nv12_sand128, yuv440p, yuv440p10, yuv440p12, yuva420p, yuva422p, yuva420p9, yuva420p10, yuva420p16, yuva422p9,
  yuva422p10, yuva422p12, yuva422p16, yuva444p9, yuva444p10, yuva444p12, yuva444p16, p016, p210, p216, p410, p416,
  ya8, ya16, ayuv64, v210, uyvp, y410, y412, y416,
  // Big-endian formats of FFmpeg
  y9_be, y10_be, y12_be, y14_be, yuv420p9_be, yuv420p10_be, yuv420p12_be, yuv420p14_be, yuv420p16_be, yuv422p9_be,
  yuv422p10_be, yuv422p12_be, yuv422p14_be, yuv422p16_be, yuv444p9_be, yuv444p10_be, yuv444p12_be, yuv444p14_be,
  yuv444p16_be, yuv440p10_be, yuv440p12_be, yuva420p9_be, yuva420p10_be, yuva420p16_be, yuva422p9_be, yuva422p10_be,
  yuva422p12_be, yuva422p16_be, yuva444p9_be, yuva444p10_be, yuva444p12_be, yuva444p16_be, p010_be, p016_be, p210_be,
  p216_be, p410_be, p416_be, ya16_be,
  // Further formats of FFmpeg. Its nv20 has 16-bit words, unlike V4L2's.
  nv20le, nv20be, y210_be, ayuv64_be, uyyvyy411,
  // The Raspberry Pi's 10-bit HEVC
  p030_sand128,
};
// clang-format on

inline constexpr int max_planes = 4;

/// The DRM format modifier of an untiled image.
inline constexpr std::uint64_t linear_modifier = 0;

/// What a format is. The strings are static and null-terminated; a name that does not exist is empty.
struct FormatInfo {
  Format format{};
  std::string_view name;          ///< As V4L2 spells it: "YUV420M".
  std::uint32_t v4l2_fourcc = 0;  ///< 0 if V4L2 lacks the format.
  std::uint32_t drm_fourcc = 0;   ///< 0 if DRM lacks it.
  std::uint64_t drm_modifier = linear_modifier;
  std::string_view drm_name;
  std::string_view ffmpeg_name;
  std::string_view gstreamer_name;
  int planes = 0;     ///< Each becomes a texture. M420 has two.
  int buffers = 0;    ///< How many buffers V4L2 delivers it in.
  Size chroma_block;  ///< Luma samples per chroma sample; 0x0 without chroma.
  int depth = 0;      ///< Bits in a luma sample.
  bool has_alpha = false;
  bool tiled = false;
};

/// Every format, in the order of the enum.
YUVGPU_API std::span<const FormatInfo> formats();

YUVGPU_API const FormatInfo& info(Format format);

/// Finds a format by V4L2 name or fourcc, or by FFmpeg, GStreamer or DRM name, in any case. Where names clash,
/// V4L2's meaning wins; a prefix, "v4l2:", "drm:", "ffmpeg:" or "gst:", says whose name it is. Throws if there is none.
YUVGPU_API Format parse_format(std::string_view text);

/// The range that a name says as well as a format: full for FFmpeg's `yuvj`, `gray` and `ya` names. Pass it in Options.
YUVGPU_API std::optional<Range> implied_range(std::string_view text);

YUVGPU_API std::optional<Format> format_from_v4l2(std::uint32_t fourcc);

/// Empty also when the modifier is not known: a tiled buffer is never read as linear.
YUVGPU_API std::optional<Format> format_from_drm(std::uint32_t fourcc, std::uint64_t modifier = linear_modifier);

/// "YM12". Trailing spaces are dropped, and V4L2's big-endian bit is shown as "-BE". Empty for 0.
YUVGPU_API std::string fourcc_text(std::uint32_t fourcc);

}  // namespace yuvgpu
