#pragma once

#include <string>
#include <yuvgpu/frame.hpp>

#include "options/spelling.hpp"

namespace yuvgpu::identify {

// The kinds of file that are read in a way of their own.
inline constexpr std::string_view transport_stream = "an MPEG transport stream";
inline constexpr std::string_view program_stream = "an MPEG program stream";
inline constexpr std::string_view mpeg_video_stream = "an MPEG video stream";
inline constexpr std::string_view mpeg4_stream = "an MPEG-4 video stream";
inline constexpr std::string_view h264_stream = "an H.264 stream";
inline constexpr std::string_view hevc_stream = "an HEVC stream";
inline constexpr std::string_view dv_stream = "a DV stream";
inline constexpr std::string_view mjpeg_stream = "an MJPEG stream";
inline constexpr std::string_view avif_file = "an AVIF file";
inline constexpr std::string_view heif_file = "a HEIF file";

/// FFmpeg's name for a kind that it may fail to recognise in a short file, or null.
const char* demuxer_for(std::string_view kind);

inline constexpr std::size_t signature_bytes = 600;

/// "a PNG image", "an MP4 or QuickTime file". Empty if the bytes start as no format that we know.
std::string_view kind_of_file(Bytes start);

/// Names such a file, and the command that pipes it in as YUV. Empty if kind_of_file() is.
std::string advice_for_compressed(Bytes start, const std::string& path, options::Spelling spelling);

/// The same, but only for what the video decoder opens. A few kinds have no signature, and go by the file's name.
std::string_view kind_of_video(Bytes start, const std::string& path);

/// A command that pipes a file's frames to us, and how to keep the matrix, which Y4M would lose.
std::string advice_to_pipe(const std::string& path);

}  // namespace yuvgpu::identify
