#pragma once

#include "support/test.hpp"

// What the tests of sample.glsl share between GL and Vulkan.
namespace yuvgpu::test {

inline constexpr Size sampled_size{37, 21};

/// A host's shader draws the frame at this size, so that it samples between pixels and past the edges' centres.
inline constexpr Size drawn_size{61, 30};

inline constexpr std::array sampled_options{
    Options{}, Options{Matrix::bt2020_cl, Range::full, Siting::top_left, Filter::bicubic, Field::seq_tb},
    Options{Matrix::ycgco}, Options{.matrix = Matrix::rgb, .contrast = 0.9, .saturation = 1.1},
    Options{.brightness = -0.1, .contrast = 1.3, .saturation = 0.6}};

/// make_sampling() must take every format for which this holds, and refuse the others.
inline bool can_be_sampled(const FormatInfo& format) {
  constexpr std::array bit_packed{Format::nv15, Format::nv20,   Format::y41p,     Format::y10bpack, Format::y10p,
                                  Format::y12p, Format::y14p,   Format::ipu3_y10, Format::v210,     Format::uyvp,
                                  Format::y410, Format::y16_be, Format::nv20be,   Format::uyyvyy411};
  return !format.tiled && !format.name.ends_with("_BE") && std::ranges::count(bit_packed, format.format) == 0;
}

/// Checks what a shader drew when it passed three planes, and when it passed four. Enlarging with a triangle is what a
/// linear, clamped texture does.
inline void expect_sampled(const Frame& frame, const RgbView& from_three, RgbImage from_four, Options options) {
  options.scale = drawn_size;
  expect_promise(frame, from_four, options);
  if (frame.layout().plane_count() < 4) {
    expect_promise(frame, from_three, options);
    return;
  }
  // Without the fourth plane, the picture is the same but opaque.
  for (std::size_t alpha = 3; alpha < from_four.bytes().size(); alpha += 4) from_four.bytes()[alpha] = 255;
  CHECK(std::ranges::equal(from_three.bytes(), from_four.bytes()));
}

}  // namespace yuvgpu::test
