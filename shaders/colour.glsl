// From codes to R'G'B'. The host derives every coefficient from Kr and Kb.
struct YuvgpuPicture {
  vec3 zero;  // A normalised Y, U or V is (code - zero) * scale.
  vec3 scale;
  vec2 phase;  // Where the first chroma sample lies, in pixels.
  // V to R, U to G, V to G, U to B. For constant luminance: -V and +V to R, -U and +U to B. For GBR, they make the
  // adjustments: the gain of each colour, the gain of luma in each, and an offset.
  vec4 gains;
  ivec2 size;
  ivec2 block;  // The pixels that one chroma sample covers.
  int chroma_filter;
  int field_order;
  int matrix_kind;
  bool has_chroma;
  float opaque;  // The top code of alpha, or 0 if the format has none.
};

// Constant luminance is defined for BT.2020 alone.
const vec2 YUVGPU_BT2020_KR_KB = vec2(0.2627, 0.0593);

const vec3 YUVGPU_BT709_WEIGHTS = vec3(0.2126, 0.7152, 0.0722);

const float YUVGPU_ALPHA = 1.09929682680944;
const float YUVGPU_BETA = 0.018053968510807;

float yuvgpu_ninth_power(float x) {
  float cube = x * x * x;
  return cube * cube * cube;
}

// The BT.709 curve and its inverse. pow() is too coarse for 16 bits, so a Newton step follows it.
float yuvgpu_linearise(float signal) {
  float base = max(signal * (1.0 / YUVGPU_ALPHA) + 0.090327584313725, 0.1);  // The constant is 1 - 1 / alpha.
  float square = base * base;
  float root = pow(base, 2.0 / 9.0);
  float correction = (square / yuvgpu_ninth_power(root) - 1.0) * (1.0 / 9.0);
  float light = square * root;
  return signal < 4.5 * YUVGPU_BETA ? signal / 4.5 : light + light * correction;
}

float yuvgpu_encode(float light) {
  float base = max(light, YUVGPU_BETA);
  float root = pow(base, 0.45);
  float square = root * root;
  root += root * (yuvgpu_ninth_power(base / square) / square - 1.0) * 0.05;
  return light < YUVGPU_BETA ? 4.5 * light : YUVGPU_ALPHA * root - 0.09929682680944;
}

vec3 yuvgpu_apply_matrix(vec4 gain, float y, vec2 uv) {
  return vec3(y + gain.x * uv.y, (y + gain.y * uv.x) + gain.z * uv.y, y + gain.w * uv.x);
}

// Takes normalised values, and does not clamp.
vec3 yuvgpu_to_rgb(YuvgpuPicture picture, float y, vec2 uv) {
  vec4 gain = picture.gains;
  if (picture.matrix_kind == YUVGPU_COLOUR_DIFFERENCES) return yuvgpu_apply_matrix(gain, y, uv);
  if (picture.matrix_kind == YUVGPU_YCGCO) return vec3((y - uv.x) + uv.y, y + uv.x, (y - uv.x) - uv.y);
  if (picture.matrix_kind == YUVGPU_GBR) {
    vec3 rgb = vec3(uv.y, y, uv.x);
    return gain.x * rgb + (gain.y * dot(rgb, YUVGPU_BT709_WEIGHTS) + gain.z);
  }
  float r = y + uv.y * (uv.y <= 0.0 ? gain.x : gain.y);
  float b = y + uv.x * (uv.x <= 0.0 ? gain.z : gain.w);
  vec2 k = YUVGPU_BT2020_KR_KB;
  float green = yuvgpu_linearise(y) - k.x * yuvgpu_linearise(r) - k.y * yuvgpu_linearise(b);
  return vec3(r, yuvgpu_encode(green / (1.0 - k.x - k.y)), b);
}
