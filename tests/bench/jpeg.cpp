#include <turbojpeg.h>

#include <yuvgpu/check/pattern.hpp>

#include "base/fail.hpp"
#include "bench/contender.hpp"

namespace yuvgpu::bench {

std::vector<std::uint8_t> webcam_jpeg(Size size) {
  constexpr int quality = 85;
  constexpr int sensor_noise = 12;  // Codes, from the lowest to the highest.
  const FrameLayout layout(Format::yuv422p, size);
  const check::Pattern card(layout, {check::PatternKind::siting});
  const check::Pattern noise(layout, {check::PatternKind::noise});
  std::vector<std::uint8_t> planes(layout.stored_bytes());
  std::ranges::transform(card.frame().buffer(0), noise.frame().buffer(0), planes.begin(),
                         [](int code, int random) { return static_cast<std::uint8_t>(code + random % sensor_noise); });
  const std::shared_ptr<void> encoder(tjInitCompress(), tjDestroy);
  std::vector<std::uint8_t> image(tjBufSize(size.width, size.height, TJSAMP_422));
  unsigned char* out = image.data();
  unsigned long length = image.size();
  if (tjCompressFromYUV(encoder.get(), planes.data(), size.width, 1, size.height, TJSAMP_422, &out, &length, quality,
                        TJFLAG_NOREALLOC) != 0)
    fail(ErrorCode::device_failure, "libjpeg-turbo failed");
  image.resize(length);
  return image;
}

Contender turbojpeg_to_planes(Bytes image, Size size) {
  const std::shared_ptr<void> decoder(tjInitDecompress(), tjDestroy);
  const auto planes = std::make_shared<YuvImage>(FrameLayout(Format::yuv422p, size));
  return {[=] {
    if (tjDecompressToYUV2(decoder.get(), image.data(), image.size(), planes->mutable_frame().buffer(0).data(),
                           size.width, 1, size.height, TJFLAG_ACCURATEDCT) != 0)
      fail(ErrorCode::device_failure, "libjpeg-turbo failed");
    return GpuTime();
  }};
}

}  // namespace yuvgpu::bench
