#include <libyuv/convert_argb.h>

#include "bench/contender.hpp"
#include "support/zimg_peer.hpp"

namespace yuvgpu::bench {

Contender yuv_library(const Frame& frame, bool bilinear) {
  const auto image = std::make_shared<RgbImage>(RgbFormat::bgra8, frame.layout().size());
  const auto run = [=] {
    const FrameLayout& layout = frame.layout();
    const auto plane = [&](int i) { return frame.buffer(0).data() + layout.plane(i).offset; };
    const auto stride = [&](int i) { return static_cast<int>(layout.plane(i).stride); };
    libyuv::I420ToARGBMatrixFilter(plane(0), stride(0), plane(1), stride(1), plane(2), stride(2), image->bytes().data(),
                                   4 * layout.size().width, &libyuv::kYuvH709Constants, layout.size().width,
                                   layout.size().height, bilinear ? libyuv::kFilterBilinear : libyuv::kFilterNone);
    return GpuTime();
  };
  return {run, [=] { return *image; }};
}

Contender zimg(const Frame& frame) {
  const auto peer = std::make_shared<test::Zimg>(frame, Options{.matrix = Matrix::bt709}, false);
  return {[=] { return peer->run(), GpuTime(); }, [=] { return peer->image(); }};
}

}  // namespace yuvgpu::bench
