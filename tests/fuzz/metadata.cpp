// The body of a JPEG's application segment, taken in turn as JFIF, AVI1, EXIF, an ICC profile and MPF.
#include "jpeg/metadata.hpp"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::uint8_t app0 = 0xe0, app1 = 0xe1, app2 = 0xe2, comment = 0xfe;
  yuvgpu::jpeg::Metadata metadata;
  for (const std::uint8_t marker : {app0, app1, app2, comment}) metadata.note_segment(marker, {data, size}, 6);
  const yuvgpu::Size aspect = metadata.description.pixel_aspect.value;
  if (aspect.width <= 0 || aspect.height <= 0) std::abort();
  return 0;
}
