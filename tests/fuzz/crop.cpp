// The header of an MP4, Matroska or HEIF file, through the parsers that find what FFmpeg, libavif and libheif do not.
#include <yuvgpu/detail/track_header.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <span>

#include "io/images/boxes.hpp"

namespace {

int read_from_span(void* file, std::int64_t position, std::uint8_t* bytes, int count) {
  const auto all = *static_cast<const std::span<const std::uint8_t>*>(file);
  if (position < 0 || count < 1 || count > 8) std::abort();
  if (position > std::ssize(all) - count) return 0;
  std::copy_n(all.begin() + position, count, bytes);
  return 1;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  std::span file(data, size);
  yuvgpu::image_module::read_image_header(file);
  // The second stands for a file far longer than what can be read of it.
  for (const std::int64_t length : {std::ssize(file), std::numeric_limits<std::int64_t>::max()}) {
    for (const int track : {0, 1}) {
      yuvgpu_detail_track_header crop{};
      yuvgpu_detail_reader reader{&file, read_from_span, yuvgpu_detail_most_reads, 0};
      yuvgpu_detail_read_mp4_track(&reader, length, static_cast<std::uint32_t>(track + 1), &crop);
      reader = {&file, read_from_span, yuvgpu_detail_most_reads, 0};
      yuvgpu_detail_read_matroska_track(&reader, length, track, &crop);
    }
  }
  return 0;
}
