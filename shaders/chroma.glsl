// Where chroma lies, and how it is weighed.

struct YuvgpuTaps {
  ivec4 index;
  vec4 weight;
};

// How many samples a pixel is reconstructed from, along an axis whose blocks are this long.
int yuvgpu_tap_count(int chroma_filter, int block) {
  return chroma_filter == YUVGPU_NEAREST || block == 1 ? 1 : chroma_filter == YUVGPU_BICUBIC ? 4 : 2;
}

// The weights of that many samples in a row, for a point that lies `t` of the way between the middle two.
vec4 yuvgpu_weights(int count, float t) {
  if (count == 1) return vec4(1.0, 0.0, 0.0, 0.0);
  if (count == 2) return vec4(1.0 - t, t, 0.0, 0.0);
  // Catmull-Rom, as a cubic in t.
  return ((vec4(-0.5, 1.5, -1.5, 0.5) * t + vec4(1.0, -2.5, 2.0, -0.5)) * t + vec4(-0.5, 0.0, 0.5, 0.0)) * t +
         vec4(0.0, 1.0, 0.0, 0.0);
}

// The taps of one pixel along one axis. Sample i lies at i * block + phase. With two fields, a pixel takes only the
// samples of its own, which are every second one.
YuvgpuTaps yuvgpu_taps(int pixel, int samples, int block, float phase, int fields, int chroma_filter) {
  int count = yuvgpu_tap_count(chroma_filter, block);
  int field = min(pixel & (fields - 1), samples - 1);
  int last_of_field = (samples - 1 - field) >> (fields - 1);
  float position = (float(pixel - field * block) - phase) / float(block * fields);
  int first = count == 1 ? int(uint(pixel) / uint(block * fields)) : int(floor(position)) + 1 - count / 2;
  ivec4 index = clamp(first + ivec4(0, 1, 2, 3), 0, last_of_field) * fields + field;
  return YuvgpuTaps(index, yuvgpu_weights(count, fract(position)));
}

// Where a row of the woven picture is, in a plane of this many rows.
int yuvgpu_stored_row(int row, int rows, int field_order) {
  if (field_order == YUVGPU_TOP_FIELD_STORED_FIRST) return (row >> 1) + (row & 1) * ((rows + 1) >> 1);
  if (field_order == YUVGPU_BOTTOM_FIELD_STORED_FIRST) return (row >> 1) + (~row & 1) * (rows >> 1);
  return row;
}
