#include "identify/signature.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "options/shell.hpp"

namespace yuvgpu::identify {
namespace {

using namespace std::string_view_literals;

/// In a pattern, ? is any byte. Each is long enough that no picture starts so by chance.
struct Signature {
  std::string_view pattern;
  std::string_view kind;
};

constexpr std::string_view archive = "a compressed archive";

constexpr std::string_view playlist = "a playlist";
constexpr std::array<Signature, 39> signatures{{{"#EXTM3U", playlist},
                                                {"\x30\x26\xb2\x75\x8e\x66", "an ASF or WMV file"},
                                                {"nut/multimedia", "a NUT file"},
                                                {"\xb7\xd8\0\x20\x37\x49\xda\x11"sv, "a WTV file"},
                                                {".RMF\0\0"sv, "a RealMedia file"},
                                                {"\0\0\1\xb0?\0\0\1"sv, mpeg4_stream},
                                                {"????mdat", "an MP4 or QuickTime file"},
                                                {"\0\0??free"sv, "an MP4 or QuickTime file"},
                                                {"\0\0??skip"sv, "an MP4 or QuickTime file"},
                                                {"\0\0??pnot"sv, "an MP4 or QuickTime file"},
                                                {"ffconcat version", playlist},
                                                {"\x12\0\x0a"sv, "an AV1 stream"},
                                                {"\x06\x0e\x2b\x34\x02\x05", "an MXF file"},
                                                {"\x1f\x07\0?????\xff\xff\xff"sv, dv_stream},
                                                {"????wide????mdat", "an MP4 or QuickTime file"},
                                                {"????styp", "an MP4 or QuickTime file"},
                                                {"\x89PNG\r\n", "a PNG image"},
                                                {"????ftyp", "an MP4 or QuickTime file"},
                                                {"????moov", "an MP4 or QuickTime file"},
                                                {"\x1a\x45\xdf\xa3", "a Matroska or WebM file"},
                                                {"RIFF????AVI ", "an AVI file"},
                                                {"RIFF????WEBP", "a WebP image"},
                                                {"DKIF\0\0"sv, "an IVF file"},
                                                {"GIF8?a", "a GIF image"},
                                                {"BM????\0\0\0\0??\0\0"sv, "a BMP image"},
                                                {"II*\0"sv, "a TIFF image"},
                                                {"MM\0*"sv, "a TIFF image"},
                                                {"OggS\0"sv, "an Ogg file"},
                                                {"FLV\x01", "an FLV file"},
                                                {"\0\0\1\xba"sv, program_stream},
                                                {"\0\0\1\xb3"sv, mpeg_video_stream},
                                                {"\xff\xd8\xff\xe0", "a JPEG image"},
                                                {"\xff\xd8\xff\xe1", "a JPEG image"},
                                                {"\xff\xd8\xff\xdb", "a JPEG image"},
                                                {"\xff\xd8\xff\xfe", "a JPEG image"},
                                                {"PK\3\4", archive},
                                                {"\x1f\x8b\x08?????\0\3"sv, archive},
                                                {"\xfd"
                                                 "7zXZ",
                                                 archive},
                                                {"\x28\xb5\x2f\xfd", archive}}};

bool starts_as(Bytes bytes, std::string_view pattern) {
  const auto matches = [](char wanted, std::uint8_t byte) {
    return wanted == '?' || static_cast<std::uint8_t>(wanted) == byte;
  };
  return bytes.size() >= pattern.size() && std::equal(pattern.begin(), pattern.end(), bytes.begin(), matches);
}

/// A start code, and then a unit that H.264 or HEVC streams begin with: parameters, a delimiter or supplementary data.
bool is_annex_b(Bytes bytes) {
  constexpr std::string_view first_units = "\x67\x27\x47\x09\x06\x40\x46\x4e";
  const std::size_t code = starts_as(bytes, "\0\0\0\1?"sv) ? 4 : starts_as(bytes, "\0\0\1?"sv) ? 3 : 0;
  return code != 0 && first_units.find(static_cast<char>(bytes[code])) != std::string_view::npos;
}

/// Packets of this length that start with G, the first of them a table.
bool has_transport_packets(Bytes bytes, std::size_t packet) {
  return bytes.size() > 3 * packet && starts_as(bytes, "G@") && bytes[2] < 0x20 && bytes[packet] == 'G' &&
         bytes[2 * packet] == 'G' && bytes[3 * packet] == 'G';
}

/// In M2TS, as camcorders and Blu-ray have it, a time code comes before each packet.
bool is_transport_stream(Bytes bytes) {
  constexpr std::size_t packet = 188;
  constexpr std::size_t time_code = 4;
  if (has_transport_packets(bytes, packet)) return true;
  return bytes.size() > time_code && has_transport_packets(bytes.subspan(time_code), time_code + packet);
}

/// Goes by the brands in the first box. A HEIF that is only a sequence of images is a video like any other MP4.
std::string_view kind_of_still_image(Bytes bytes) {
  if (!starts_as(bytes, "\0\0??ftyp"sv)) return "";
  const std::size_t length = std::min(std::size_t{bytes[2]} << 8U | bytes[3], bytes.size());
  const auto has_brand = [&](std::string_view brand) {
    for (std::size_t at = 8; at < length; at += 4) {
      if (starts_as(bytes.subspan(at), brand)) return true;
    }
    return false;
  };
  if (has_brand("avif") || has_brand("avis")) return avif_file;
  const bool is_sequence = starts_as(bytes.subspan(8), "msf1") || starts_as(bytes.subspan(8), "hev");
  return !is_sequence && (has_brand("mif?") || has_brand("hei?")) ? heif_file : "";
}

}  // namespace

const char* demuxer_for(std::string_view kind) {
  constexpr std::array<std::pair<std::string_view, const char*>, 6> demuxers{{{transport_stream, "mpegts"},
                                                                              {program_stream, "mpeg"},
                                                                              {mpeg_video_stream, "mpegvideo"},
                                                                              {mpeg4_stream, "m4v"},
                                                                              {h264_stream, "h264"},
                                                                              {hevc_stream, "hevc"}}};
  for (const auto& [its_kind, name] : demuxers) {
    if (its_kind == kind) return name;
  }
  return nullptr;
}

std::string_view kind_of_file(Bytes start) {
  if (const std::string_view kind = kind_of_still_image(start); !kind.empty()) return kind;
  for (const Signature& signature : signatures) {
    if (starts_as(start, signature.pattern)) return signature.kind;
  }
  if (is_annex_b(start)) return "an H.264 or HEVC stream (Annex B)";
  return is_transport_stream(start) ? transport_stream : "";
}

std::string_view kind_of_video(Bytes start, const std::string& path) {
  const std::string_view kind = kind_of_file(start);
  if (!kind.empty()) return kind == archive || kind == playlist || kind.ends_with("image") ? "" : kind;
  for (const char* extension : {".mp4", ".mov", ".mkv", ".webm", ".avi", ".ts", ".m2ts", ".mts", ".h264", ".264",
                                ".hevc", ".h265", ".265", ".av1", ".obu", ".dv"}) {
    if (ends_with_any_case(path, extension)) return "named as a video";
  }
  return "";
}

std::string advice_to_pipe(const std::string& path) {
  return fmt::format(
      "this command pipes it in, and keeps its matrix and range:\n  ffmpeg -i {0} -strict -1 -f yuv4mpegpipe - | "
      "yuvgpu convert - "
      "--matrix $(ffprobe -v error -select_streams v:0 -show_entries stream=color_space -of default=nw=1:nk=1 {0} | "
      "tail -n 1) -o frame.png",
      path == "-" ? "FILE" : options::quoted_path(path));
}

std::string advice_for_compressed(Bytes start, const std::string& path, options::Spelling spelling) {
  const std::string_view kind = kind_of_file(start);
  if (kind.empty()) return "";
  const std::string name = path == "-" ? "standard input" : path;
  if (kind == archive) return fmt::format("{} is {}, not raw YUV; unpack it first", name, kind);
  if (kind == playlist)
    return fmt::format("{} is {}, and playlists are not followed; give one of the files that it names", name, kind);
  const char* reader = spelling.is_flags() ? "`yuvgpu convert`" : "read()";
  if (!kind.ends_with("image"))
    return fmt::format("{} is {}, not raw YUV; {} decodes it if no {} and {} are given", name, kind, reader,
                       spelling(option::format), spelling(option::size));
  return fmt::format(
      "{} is {}, not raw YUV; pipe it in with\n  ffmpeg -i {} -pix_fmt yuv444p -f yuv4mpegpipe - | yuvgpu convert - "
      "--matrix bt601 -o frame.png",
      name, kind, options::quoted_path(path));
}

}  // namespace yuvgpu::identify
