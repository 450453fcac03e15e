#include <libyuv/convert.h>
#include <libyuv/convert_argb.h>
#include <libyuv/planar_functions.h>

#include <yuvgpu/check/to_yuv.hpp>

#include "bench/contender.hpp"
#include "format/extent.hpp"
#include "support/zimg_peer.hpp"

namespace yuvgpu::bench {

// libyuv writes blue first. With U and V swapped, and the constants for that, it writes red first.
Contender yuv_library(const Frame& frame, bool bilinear, RgbFormat to) {
  const FrameLayout layout = frame.layout();
  const auto image = std::make_shared<RgbImage>(to, layout.size());
  const auto split = std::make_shared<std::vector<std::uint8_t>>(area(layout.size()) / 2);
  const auto run = [=] {
    const auto [width, height] = layout.size();
    const auto plane = [&](int i) { return frame.buffer(0).data() + layout.plane(i).offset; };
    std::uint8_t* rgb = image->bytes().data();
    const int rgb_stride = static_cast<int>(image->view().stride());
    const libyuv::YuvConstants* constants = &libyuv::kYvuH709Constants;
    const bool is_nv12 = layout.format() == Format::nv12;
    if (is_nv12 && !bilinear) {
      const auto convert = to == RgbFormat::rgb8 ? libyuv::NV21ToRGB24Matrix : libyuv::NV21ToARGBMatrix;
      convert(plane(0), width, plane(1), width, rgb, rgb_stride, constants, width, height);
      return GpuTime();
    }
    // It filters only planar chroma.
    std::uint8_t* split_u = split->data();
    std::uint8_t* split_v = split_u + split->size() / 2;
    if (is_nv12) libyuv::SplitUVPlane(plane(1), width, split_u, width / 2, split_v, width / 2, width / 2, height / 2);
    const auto convert = to == RgbFormat::rgb8 ? libyuv::I420ToRGB24MatrixFilter : libyuv::I420ToARGBMatrixFilter;
    convert(plane(0), width, is_nv12 ? split_v : plane(2), width / 2, is_nv12 ? split_u : plane(1), width / 2, rgb,
            rgb_stride, constants, width, height, bilinear ? libyuv::kFilterBilinear : libyuv::kFilterNone);
    return GpuTime();
  };
  return {run, [=] { return *image; }};
}

Contender yuv_library_to_yuv(const RgbView& rgba) {
  const auto image = std::make_shared<YuvImage>(FrameLayout(Format::yuv420, rgba.size()));
  const auto run = [=] {
    const auto [width, height] = rgba.size();
    const MutableFrame frame = image->mutable_frame();
    const auto plane = [&](int i) { return frame.buffer(0).data() + frame.layout().plane(i).offset; };
    libyuv::ABGRToI420(rgba.bytes().data(), 4 * width, plane(0), width, plane(1), width / 2, plane(2), width / 2, width,
                       height);
    return GpuTime();
  };
  const Options its_own{.matrix = Matrix::bt601, .filter = Filter::nearest};
  return {.run = run, .yuv_error = [=] { return check::compare_yuv(rgba, image->frame(), its_own).worst.error; }};
}

Contender zimg(const Frame& frame, const Job& job) {
  const auto peer = std::make_shared<test::Zimg>(frame, job.options, false);
  return {[=] { return peer->run(), GpuTime(); }, [=] { return peer->image(); }};
}

Contender zimg_to_yuv(const RgbView& rgba) {
  const auto peer = std::make_shared<test::Zimg>(rgba, Format::yuv420, Job{}.options);
  return {
      .run = [=] { return peer->run(), GpuTime(); },
      .yuv_error = [=] { return check::compare_yuv(rgba, peer->frame(Format::yuv420), Job{}.options).worst.error; }};
}

}  // namespace yuvgpu::bench
