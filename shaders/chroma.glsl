// Where chroma lies, and how it is weighed. The numbers are those of yuvgpu::Filter and yuvgpu::Field.
const int YUVGPU_BILINEAR = 0;
const int YUVGPU_NEAREST = 1;
const int YUVGPU_BICUBIC = 2;
const int YUVGPU_PROGRESSIVE = 0;
const int YUVGPU_TOP_FIELD_FIRST = 2;
const int YUVGPU_BOTTOM_FIELD_FIRST = 3;

struct YuvgpuTaps {
  ivec4 index;
  vec4 weight;
};

// How many of the four taps are in use.
int yuvgpu_tap_count(int chroma_filter, int block) {
  return chroma_filter == YUVGPU_NEAREST || block == 1 ? 1 : chroma_filter == YUVGPU_BICUBIC ? 4 : 2;
}

// The taps of one pixel along one axis. Sample i lies at i * block + phase, and a field owns every second one.
YuvgpuTaps yuvgpu_taps(int pixel, int samples, int block, float phase, int fields, int chroma_filter) {
  int field = min(pixel & (fields - 1), samples - 1);
  float position = (float(pixel - field * block) - phase) / float(block * fields);
  float t = fract(position);
  int first = int(floor(position));
  vec4 weight = vec4(1.0 - t, t, 0.0, 0.0);
  int count = yuvgpu_tap_count(chroma_filter, block);
  if (count == 1) {
    first = pixel / (block * fields);
    weight = vec4(1.0, 0.0, 0.0, 0.0);
  } else if (count == 4) {
    first -= 1;
    weight = ((vec4(-0.5, 1.5, -1.5, 0.5) * t + vec4(1.0, -2.5, 2.0, -0.5)) * t + vec4(-0.5, 0.0, 0.5, 0.0)) * t +
             vec4(0.0, 1.0, 0.0, 0.0);
  }
  return YuvgpuTaps(clamp(first + ivec4(0, 1, 2, 3), 0, (samples - 1 - field) / fields) * fields + field, weight);
}

// Where a row of the woven picture is, in a plane of this many rows.
int yuvgpu_stored_row(int row, int rows, int field_order) {
  if (field_order == YUVGPU_TOP_FIELD_FIRST) return (row >> 1) + (row & 1) * ((rows + 1) >> 1);
  if (field_order == YUVGPU_BOTTOM_FIELD_FIRST) return (row >> 1) + (~row & 1) * (rows >> 1);
  return row;
}
