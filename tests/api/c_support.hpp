#pragma once

#include <yuvgpu/yuvgpu_video.h>

#include <memory>
#include <yuvgpu/check/to_yuv.hpp>
#include <yuvgpu/sampling.hpp>

#include "check/tensors.hpp"
#include "dmabuf/mapping.hpp"
#include "support/test.hpp"

// What the tests of the C API share.
namespace yuvgpu::test {

/// The call must succeed. If it does not, its message is shown.
#define REQUIRE_OK(...)                             \
  do {                                              \
    const yuvgpu_status code = __VA_ARGS__;         \
    INFO(#__VA_ARGS__ ": " << yuvgpu_last_error()); \
    REQUIRE(code == YUVGPU_OK);                     \
  } while (false)

/// A C object that is destroyed with its scope. Pass out() to the function that creates it.
template <class Object>
class Handle {
 public:
  explicit Handle(void (*destroy)(Object*)) : destroy_(destroy) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { destroy_(object_); }

  Object** out() { return &object_; }
  operator Object*() const { return object_; }

 private:
  void (*destroy_)(Object*);
  Object* object_ = nullptr;
};

/// For a frame in one tight buffer.
inline yuvgpu_frame c_frame(const Frame& frame) {
  const Bytes bytes = frame.buffer(0);
  const Size size = frame.layout().size();
  return {sizeof(yuvgpu_frame),
          yuvgpu_parse_format(info(frame.layout().format()).name.data()),
          {size.width, size.height},
          0,
          {{bytes.data(), bytes.size()}}};
}

inline yuvgpu_dmabuf_frame c_frame(const DmabufFrame& frame) {
  const Size size = frame.layout().size();
  return {sizeof(yuvgpu_dmabuf_frame),
          yuvgpu_parse_format(info(frame.layout().format()).name.data()),
          {size.width, size.height},
          0,
          1,
          {{frame.fd(0)}}};
}

inline yuvgpu_rgb c_rgb(RgbImage& image) {
  return {sizeof(yuvgpu_rgb), YUVGPU_RGBA8, image.bytes().data(), image.bytes().size()};
}

inline yuvgpu_rgb_view c_view(const RgbImage& image) {
  return {sizeof(yuvgpu_rgb_view),
          image.bytes().data(),
          image.bytes().size(),
          0,
          {image.size().width, image.size().height},
          YUVGPU_RGBA8};
}

/// Two frames whose planes all start where drivers can import them, and a description that is none of the defaults.
struct Clip {
  static constexpr Size size{256, 8};
  static constexpr yuvgpu_size c_size{size.width, size.height};
  static constexpr Options described{.matrix = Matrix::bt709, .range = Range::full, .siting = Siting::left};
  static constexpr yuvgpu_description description{.struct_size = sizeof(yuvgpu_description),
                                                  .matrix = YUVGPU_MATRIX_BT709,
                                                  .range = YUVGPU_RANGE_FULL,
                                                  .siting = YUVGPU_SITING_LEFT};
  static constexpr yuvgpu_options adaptive{.struct_size = sizeof(yuvgpu_options),
                                           .deinterlace = YUVGPU_DEINTERLACE_ADAPTIVE};

  static constexpr yuvgpu_display exactly_mirrored{
      .struct_size = sizeof(yuvgpu_display), .mirror = 1, .quality = YUVGPU_QUALITY_EXACT};
  static constexpr yuvgpu_texture_options every_texture_option{
      .struct_size = sizeof(yuvgpu_texture_options), .size = {32, 4}, .half_floats = 1, .mipmaps = 1};

  check::Pattern earlier = noise({Format::nv12, size}, 1);
  check::Pattern pattern = noise({Format::nv12, size}, 2);
  yuvgpu_frame earlier_frame = c_frame(earlier.frame());
  yuvgpu_frame frame = c_frame(pattern.frame());

  /// For a target over a DMA-BUF, which `pattern` has been converted into.
  void expect_pattern_in(const UniqueFd& memory) const {
    expect_promise(pattern.frame(), RgbView(RgbFormat::rgba8, size, bytes_of(map_file(memory.get(), 4 * area(size)))));
  }

  /// For an sRGB texture of `frame`, with its `description` and `exactly_mirrored`.
  void expect_mirrored_texture(const RgbView& rgb) const {
    Options mirrored = described;
    mirrored.flip = Flip::horizontal;
    expect_promise(pattern.frame(), rgb, mirrored);
  }

  /// For a tensor of `pattern` with no options.
  static constexpr std::size_t tensor_bytes = 3 * sizeof(float) * area(size);
  void expect_tensor_of_pattern(Bytes tensor) const {
    CHECK(check::find_wrong_element(pattern.frame(), {}, tensor).empty());
  }

  void expect_deinterlaced(const RgbView& rgb) const {
    CHECK(largest_error(Reference(pattern.frame(), std::array{earlier.frame()}, {.deinterlace = Deinterlace::adaptive}),
                        rgb) <= 0.51);
  }
};

/// The frame must hold the picture's YUV.
inline void expect_yuv(const RgbView& rgb, const Frame& frame) {
  CHECK(!check::compare_yuv(rgb, frame).broken_promise);
}

}  // namespace yuvgpu::test
