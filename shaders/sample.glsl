// yuvgpu: sample YUV planes in your own shader, with exact siting and no RGB image in between.
//
//   vec4 yuvgpu_fetch(plane0, plane1, plane2, sampling, ivec2 pixel);  // one pixel, as the converters give it
//   vec4 yuvgpu_sample(plane0, plane1, plane2, sampling, vec2 uv);     // as a linear, clamped texture of those
//
// The planes are the textures that yuvgpu::plane_texture() describes, in stored order; where a format has fewer
// than three, repeat the first. `sampling` comes from yuvgpu::make_sampling(). The result is gamma-encoded.
// Needs GLSL 3.30 or ES 3.00. On ES it makes highp the default for float and int.
#ifndef YUVGPU_SAMPLE_GLSL
#define YUVGPU_SAMPLE_GLSL

#ifdef GL_ES
precision highp float;
precision highp int;
#endif

#include "chroma.glsl"
#include "colour.glsl"

struct YuvgpuSampling {
  ivec4 words[7];
};

// One code. A component's bytes are its plane, first bit, bits between samples and depth; a plane's are its
// channels and the bits in each.
float yuvgpu_code(highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, ivec4 planes,
                  int component, ivec2 at) {
  ivec4 part = (ivec4(component) >> ivec4(0, 8, 16, 24)) & 255;
  int channels = planes[part.x] & 255;
  int channel_bits = planes[part.x] >> 8;
  int bit = part.y + at.x * part.z;
  int element = bit >> (channel_bits == 8 ? 3 : 4);
  at.x = element >> (channels >> 1);
  vec4 texel = part.x == 0 ? texelFetch(plane0, at, 0) : part.x == 1 ? texelFetch(plane1, at, 0) : texelFetch(plane2, at, 0);
  int word = int(texel[element & (channels - 1)] * float((1 << channel_bits) - 1) + 0.5);
  return float((word >> (bit & (channel_bits - 1))) & ((1 << part.w) - 1));
}

vec4 yuvgpu_fetch(highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, YuvgpuSampling sampling,
                  ivec2 pixel) {
  YuvgpuPicture picture = yuvgpu_picture(sampling.words[0], sampling.words[1], sampling.words[2], sampling.words[3]);
  ivec4 components = sampling.words[4];
  ivec2 block = sampling.words[5].xy;
  int chroma_filter = sampling.words[5].z;
  int field = sampling.words[5].w;
  ivec4 planes = sampling.words[6];
  pixel = clamp(pixel, ivec2(0), picture.size - 1);

  ivec2 stored = ivec2(pixel.x, yuvgpu_stored_row(pixel.y, picture.size.y, field));
  float y = (yuvgpu_code(plane0, plane1, plane2, planes, components.x, stored) - picture.zero.x) * picture.scale.x;
  float alpha = components.w == 0 ? 1.0 : yuvgpu_code(plane0, plane1, plane2, planes, components.w, stored) / 255.0;
  vec2 uv = vec2(0.0);
  if (components.y != 0) {
    ivec2 samples = (picture.size + block - 1) / block;
    int fields = field == YUVGPU_PROGRESSIVE ? 1 : 2;
    YuvgpuTaps across = yuvgpu_taps(pixel.x, samples.x, block.x, picture.phase.x, 1, chroma_filter);
    YuvgpuTaps down = yuvgpu_taps(pixel.y, samples.y, block.y, picture.phase.y, fields, chroma_filter);
    for (int j = 0; j < yuvgpu_tap_count(chroma_filter, block.y); ++j) {
      for (int i = 0; i < yuvgpu_tap_count(chroma_filter, block.x); ++i) {
        ivec2 at = ivec2(across.index[i], yuvgpu_stored_row(down.index[j], samples.y, field));
        vec2 codes = vec2(yuvgpu_code(plane0, plane1, plane2, planes, components.y, at),
                          yuvgpu_code(plane0, plane1, plane2, planes, components.z, at));
        uv += across.weight[i] * down.weight[j] * (codes - picture.zero.yz);
      }
    }
  }
  return vec4(clamp(yuvgpu_to_rgb(picture, planes.w != 0, y, uv * picture.scale.yz), 0.0, 1.0), alpha);
}

vec4 yuvgpu_sample(highp sampler2D plane0, highp sampler2D plane1, highp sampler2D plane2, YuvgpuSampling sampling,
                   vec2 uv) {
  vec2 position = uv * vec2(sampling.words[3].zw) - 0.5;
  ivec2 corner = ivec2(floor(position));
  vec4 sum = vec4(0.0);
  for (int i = 0; i < 4; ++i) {
    ivec2 pixel = corner + ivec2(i & 1, i >> 1);
    vec2 weight = 1.0 - abs(position - vec2(pixel));
    sum += weight.x * weight.y * yuvgpu_fetch(plane0, plane1, plane2, sampling, pixel);
  }
  return sum;
}

#endif
