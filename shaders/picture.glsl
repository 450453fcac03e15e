// One pixel of a picture, for any format, filter, field order and encoding. The kernels and sample.glsl share this.
//
// Whoever includes it has defined yuvgpu_code(YUVGPU_PLANES, channel, at), which gives one stored code. Samplers cannot
// be kept in variables, so the macros YUVGPU_PLANES and YUVGPU_PLANES_DECLARED hand on whatever that needs.

// U and V at a pixel, as codes.
vec2 yuvgpu_chroma(YUVGPU_PLANES_DECLARED, YuvgpuPicture picture, ivec2 pixel) {
  ivec2 samples = ivec2(uvec2(picture.size + picture.block - 1) / uvec2(picture.block));
  int fields = picture.field_order == YUVGPU_PROGRESSIVE ? 1 : 2;
  YuvgpuTaps across = yuvgpu_taps(pixel.x, samples.x, picture.block.x, picture.phase.x, 1, picture.chroma_filter);
  YuvgpuTaps down = yuvgpu_taps(pixel.y, samples.y, picture.block.y, picture.phase.y, fields, picture.chroma_filter);
  vec2 sum = vec2(0.0);
  for (int j = 0; j < yuvgpu_tap_count(picture.chroma_filter, picture.block.y); ++j) {
    int row = yuvgpu_stored_row(down.index[j], samples.y, picture.field_order);
    vec2 line = vec2(0.0);
    for (int i = 0; i < yuvgpu_tap_count(picture.chroma_filter, picture.block.x); ++i) {
      ivec2 at = ivec2(across.index[i], row);
      line += across.weight[i] * vec2(yuvgpu_code(YUVGPU_PLANES, YUVGPU_U, at), yuvgpu_code(YUVGPU_PLANES, YUVGPU_V, at));
    }
    sum += down.weight[j] * line;
  }
  return sum;
}

// R'G'B' and alpha, not yet clamped, of a pixel whose chroma codes are known.
vec4 yuvgpu_colour(YUVGPU_PLANES_DECLARED, YuvgpuPicture picture, ivec2 pixel, vec2 chroma) {
  ivec2 stored = ivec2(pixel.x, yuvgpu_stored_row(pixel.y, picture.size.y, picture.field_order));
  vec3 yuv = (vec3(yuvgpu_code(YUVGPU_PLANES, YUVGPU_Y, stored), chroma) - picture.zero) * picture.scale;
  float alpha = 1.0;
  if (picture.opaque != 0.0) alpha = yuvgpu_code(YUVGPU_PLANES, YUVGPU_A, stored) / picture.opaque;
  return vec4(yuvgpu_to_rgb(picture, yuv.x, yuv.yz), alpha);
}

vec4 yuvgpu_pixel(YUVGPU_PLANES_DECLARED, YuvgpuPicture picture, ivec2 pixel) {
  vec2 chroma = picture.zero.yz;
  if (picture.has_chroma) chroma = yuvgpu_chroma(YUVGPU_PLANES, picture, pixel);
  return yuvgpu_colour(YUVGPU_PLANES, picture, pixel, chroma);
}
