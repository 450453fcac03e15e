#include "tools/common/jpeg_writer.hpp"

#include <memory>

#include "base/fail.hpp"
#include "tools/common/output_file.hpp"
#if YUVGPU_HAS_JPEG
#include <turbojpeg.h>
#endif

namespace yuvgpu::io {

void write_jpeg(const std::string& path, [[maybe_unused]] const RgbView& image, [[maybe_unused]] Size pixel_aspect) {
#if YUVGPU_HAS_JPEG
  constexpr int quality = 95;
  const std::unique_ptr<void, decltype(&tjDestroy)> library(tjInitCompress(), tjDestroy);
  unsigned char* bytes = nullptr;
  unsigned long length = 0;
  const bool is_grey = image.format() == RgbFormat::grey8;
  const int result = tjCompress2(library.get(), image.bytes().data(), image.size().width,
                                 static_cast<int>(image.stride()), image.size().height, is_grey ? TJPF_GRAY : TJPF_RGB,
                                 &bytes, &length, is_grey ? TJSAMP_GRAY : TJSAMP_444, quality, TJFLAG_ACCURATEDCT);
  const std::unique_ptr<unsigned char, decltype(&tjFree)> owned(bytes, tjFree);
  if (result != 0) fail(ErrorCode::io, "cannot encode {}: {}", path, tjGetErrorStr2(library.get()));
  // The library always starts with a JFIF segment that has no unit. Its two densities are then the pixel's shape.
  constexpr std::size_t densities_offset = 14;
  if (std::max(pixel_aspect.width, pixel_aspect.height) <= 0xffff) {
    unsigned char* density = bytes + densities_offset;
    for (const int part : {pixel_aspect.width >> 8, pixel_aspect.width, pixel_aspect.height >> 8, pixel_aspect.height})
      *density++ = static_cast<unsigned char>(part);
  }
  write_file(path, {bytes, length});
#else
  fail(ErrorCode::unavailable, "cannot write {}: JPEG was left out of this build", path);
#endif
}

}  // namespace yuvgpu::io
