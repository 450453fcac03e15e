// yuvgpu: sample YUV planes in your own shader, with exact siting and no RGB image in between.
//
//   vec4 yuvgpu_fetch(plane0, plane1, plane2, sampling, ivec2 pixel);  // one pixel, as the converters give it
//   vec4 yuvgpu_sample(plane0, plane1, plane2, sampling, vec2 uv);     // as a linear, clamped texture of those
//
// The planes are the textures that yuvgpu::plane_texture() describes, in stored order; where a format has fewer
// than three, repeat the first. `sampling` comes from yuvgpu::make_sampling(). The result is gamma-encoded.
// Alpha is straight. For a format whose fourth plane holds alpha, each function also takes `plane3` after `plane2`.
// Without it, such a format comes out opaque. With it, any format can be read; repeat the first plane again.
// Needs GLSL 3.30 or ES 3.00. On ES it makes highp the default for float and int.
#ifndef YUVGPU_SAMPLE_GLSL
#define YUVGPU_SAMPLE_GLSL

#ifdef GL_ES
precision highp float;
precision highp int;
#endif

#include "shared/picture_enums.inc"
#include "shared/sampling_words.inc"
#include "chroma.glsl"
#include "colour.glsl"

struct YuvgpuSampling {
  ivec4 words[7];
};

// Up to four words from `first` on, which lie in one ivec4.
ivec4 yuvgpu_words(YuvgpuSampling sampling, int first) {
  ivec4 four = sampling.words[first / 4];
  return first % 4 == 0 ? four : first % 4 == 1 ? four.yzww : first % 4 == 2 ? four.zwww : four.wwww;
}

vec4 yuvgpu_floats(YuvgpuSampling sampling, int first) { return intBitsToFloat(yuvgpu_words(sampling, first)); }
int yuvgpu_byte(int word, int shift) { return (word >> shift) & 255; }

YuvgpuPicture yuvgpu_picture(YuvgpuSampling sampling) {
  ivec4 components = yuvgpu_words(sampling, YUVGPU_COMPONENT_WORDS);
  YuvgpuPicture picture;
  picture.zero = yuvgpu_floats(sampling, YUVGPU_ZERO_WORDS).xyz;
  picture.scale = yuvgpu_floats(sampling, YUVGPU_SCALE_WORDS).xyz;
  picture.phase = vec2(yuvgpu_floats(sampling, YUVGPU_PHASE_X_WORD).x, yuvgpu_floats(sampling, YUVGPU_PHASE_Y_WORD).x);
  picture.gains = yuvgpu_floats(sampling, YUVGPU_GAINS_WORDS);
  picture.size = yuvgpu_words(sampling, YUVGPU_SIZE_WORDS).xy;
  picture.block = yuvgpu_words(sampling, YUVGPU_BLOCK_WORDS).xy;
  picture.chroma_filter = yuvgpu_words(sampling, YUVGPU_FILTER_WORD).x;
  picture.field_order = yuvgpu_words(sampling, YUVGPU_FIELD_WORD).x;
  picture.matrix_kind = yuvgpu_words(sampling, YUVGPU_MATRIX_KIND_WORD).x;
  picture.has_chroma = components[YUVGPU_U] != 0;
  picture.opaque = float((1 << yuvgpu_byte(components[YUVGPU_A], YUVGPU_DEPTH_SHIFT)) - 1);
  return picture;
}

#define YUVGPU_PLANES plane0, plane1, plane2, sampling
#define YUVGPU_PLANES_DECLARED highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, YuvgpuSampling sampling

float yuvgpu_code(YUVGPU_PLANES_DECLARED, int channel, ivec2 at) {
  int component = yuvgpu_words(sampling, YUVGPU_COMPONENT_WORDS)[channel];
  int plane = yuvgpu_byte(component, YUVGPU_PLANE_SHIFT);
  int shape = yuvgpu_words(sampling, YUVGPU_TEXTURE_WORDS)[plane];
  int channels = yuvgpu_byte(shape, YUVGPU_CHANNELS_SHIFT);
  int channel_bits = yuvgpu_byte(shape, YUVGPU_CHANNEL_BITS_SHIFT);
  int second_row = (shape >> YUVGPU_SECOND_ROW_SHIFT) & 65535;

  // A row is a run of 8- or 16-bit elements, and a texel is 1, 2 or 4 of those. Shifts divide by both.
  int bit = yuvgpu_byte(component, YUVGPU_FIRST_BIT_SHIFT) + at.x * yuvgpu_byte(component, YUVGPU_STEP_SHIFT);
  int element = bit >> (channel_bits == 8 ? 3 : 4);
  at.x = element >> (channels >> 1);
  if (second_row != 0) at = ivec2(at.x + (at.y & 1) * second_row, at.y >> 1);

  vec4 texel = plane == 0 ? texelFetch(plane0, at, 0) : plane == 1 ? texelFetch(plane1, at, 0) : texelFetch(plane2, at, 0);
  int bits = int(texel[element & (channels - 1)] * float((1 << channel_bits) - 1) + 0.5);
  return float((bits >> (bit & (channel_bits - 1))) & ((1 << yuvgpu_byte(component, YUVGPU_DEPTH_SHIFT)) - 1));
}

#include "picture.glsl"

vec4 yuvgpu_fetch(highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, YuvgpuSampling sampling,
                  ivec2 pixel) {
  YuvgpuPicture picture = yuvgpu_picture(sampling);
  return clamp(yuvgpu_pixel(YUVGPU_PLANES, picture, clamp(pixel, ivec2(0), picture.size - 1)), 0.0, 1.0);
}

vec4 yuvgpu_fetch(highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, highp sampler2D plane3,
                  YuvgpuSampling sampling, ivec2 pixel) {
  vec4 colour = yuvgpu_fetch(plane0, plane1, plane2, sampling, pixel);
  if ((yuvgpu_words(sampling, YUVGPU_ALPHA_PLANE_WORD).x & YUVGPU_ALPHA_PLANE_BIT) == 0) return colour;

  // The plane of alpha is laid out as luma's is, so it is read in luma's place.
  YuvgpuPicture picture = yuvgpu_picture(sampling);
  ivec2 stored = clamp(pixel, ivec2(0), picture.size - 1);
  stored.y = yuvgpu_stored_row(stored.y, picture.size.y, picture.field_order);
  int depth = yuvgpu_byte(yuvgpu_words(sampling, YUVGPU_COMPONENT_WORDS)[YUVGPU_Y], YUVGPU_DEPTH_SHIFT);
  float opaque = float((1 << depth) - 1);
  return vec4(colour.rgb, yuvgpu_code(plane3, plane3, plane3, sampling, YUVGPU_Y, stored) / opaque);
}

// One of the four pixels that a linear texture blends.
struct YuvgpuCorner {
  ivec2 pixel;
  float weight;
};

YuvgpuCorner yuvgpu_corner(YuvgpuSampling sampling, vec2 uv, int index) {
  vec2 position = uv * vec2(yuvgpu_picture(sampling).size) - 0.5;
  ivec2 pixel = ivec2(floor(position)) + ivec2(index & 1, index >> 1);
  vec2 weight = 1.0 - abs(position - vec2(pixel));
  return YuvgpuCorner(pixel, weight.x * weight.y);
}

vec4 yuvgpu_sample(highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, YuvgpuSampling sampling,
                   vec2 uv) {
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; ++i) {
    YuvgpuCorner corner = yuvgpu_corner(sampling, uv, i);
    sum += corner.weight * yuvgpu_fetch(plane0, plane1, plane2, sampling, corner.pixel);
  }
  return sum;
}

vec4 yuvgpu_sample(highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, highp sampler2D plane3,
                   YuvgpuSampling sampling, vec2 uv) {
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; ++i) {
    YuvgpuCorner corner = yuvgpu_corner(sampling, uv, i);
    sum += corner.weight * yuvgpu_fetch(plane0, plane1, plane2, plane3, sampling, corner.pixel);
  }
  return sum;
}

#endif
