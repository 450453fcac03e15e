// The colour stage: from R'G'B' to light, to other primaries, through the tone curve, and to the result's signal.
// docs/colour.md gives the maths. Light is 1 at SDR white.

const float SDR_WHITE_NITS = 203.0;
const float PQ_WHITE = 10000.0 / SDR_WHITE_NITS;
const float HLG_WHITE = 1000.0 / SDR_WHITE_NITS;

// SMPTE ST 2084.
const float PQ_M1 = 2610.0 / 16384.0;
const float PQ_M2 = 2523.0 / 32.0;
const float PQ_C1 = 3424.0 / 4096.0;
const float PQ_C2 = 2413.0 / 128.0;
const float PQ_C3 = 2392.0 / 128.0;

// pow() and log2() are undefined at 0. Every curve here takes this to less than a 16-bit code.
const float ALMOST_ZERO = 1e-30;

vec3 power(vec3 base, float exponent) { return exp2(log2(max(base, ALMOST_ZERO)) * exponent); }
vec3 where_below(vec3 value, float limit, vec3 below, vec3 otherwise) { return mix(otherwise, below, lessThanEqual(value, vec3(limit))); }

// The standard subtracts numbers close to 1, which would lose most of a float's digits. So this works with the root's
// distance from 1, from the series for 1 - exp(-x). Every signal above black has an x below 0.18.
vec3 pq_light(vec3 signal) {
  vec3 x = log2(max(signal, 1e-7)) * (-0.693147181 / PQ_M2);
  vec3 below_one = x * (1.0 - x * (1.0 / 2.0 - x * (1.0 / 6.0 - x * (1.0 / 24.0 - x * (1.0 / 120.0)))));
  return PQ_WHITE * power(((1.0 - PQ_C1) - below_one) / ((PQ_C2 - PQ_C3) + PQ_C3 * below_one), 1.0 / PQ_M1);
}

// The same at a third of the cost, to a hundred-thousandth of the light. The fourth root of the light is nearly a
// polynomial in the square root of the signal, and this is its minimax fit. That is close enough only once the tone curve
// has brought the light down, since the matrix subtracts bright channels from one another.
vec3 fitted_pq_light(vec3 signal) {
  vec3 root = sqrt(signal);
  vec3 t = 2.0 * root - 1.0;
  vec3 high = 0.0704906155 + t * (0.0824836551 + t * (0.102240929 + t * (0.00739773043 + t * (-0.097530263 + t * 0.0983739351))));
  vec3 fourth_root = root * (0.798357963 + t * (0.606099736 + t * (0.492952026 + t * (0.270963971 + t * (0.217442195 + t * high)))));
  vec3 square_root = fourth_root * fourth_root;
  return square_root * square_root;
}

// As in pq_light(), this takes the logarithm of a fraction close to 1 from the series for atanh.
vec3 pq_signal(vec3 light) {
  vec3 root = power(min(light * (1.0 / PQ_WHITE), 1.0), PQ_M1);
  vec3 x = (1.0 - PQ_C1) * (root - 1.0) / ((1.0 + PQ_C1) + (PQ_C2 + PQ_C3) * root);
  vec3 square = x * x;
  return exp(2.0 * PQ_M2 * x * (1.0 + square * (1.0 / 3.0 + square * (1.0 / 5.0))));
}

// BT.2100's inverse OETF, and then its OOTF.
vec3 hlg_light(vec3 signal) {
  vec3 bright = (exp((signal - 0.55991073) * (1.0 / 0.17883277)) + 0.28466892) * (1.0 / 12.0);
  vec3 scene = where_below(signal, 0.5, signal * signal * (1.0 / 3.0), bright);
  float luminance = dot(scene, vec3(0.2627, 0.6780, 0.0593));
  return scene * (HLG_WHITE * pow(max(luminance, ALMOST_ZERO), 0.2));
}

vec3 to_light(vec3 signal) {
  if (FROM_CURVE == PQ_CURVE) return MAPS_TONES ? fitted_pq_light(signal) : pq_light(signal);
  if (FROM_CURVE == HLG_CURVE) return hlg_light(signal);
  if (FROM_CURVE == LINEAR_CURVE) return signal;
  if (FROM_CURVE == CAMERA_CURVE)
    return where_below(signal, 0.0812428583, signal * (1.0 / 4.5), power((signal + 0.0992968268) * (1.0 / 1.0992968268), 1.0 / 0.45));
  if (FROM_CURVE == BT1886_CURVE) return power(signal, 2.4);
  return where_below(signal, 0.04045, signal * (1.0 / 12.92), power((signal + 0.055) * (1.0 / 1.055), 2.4));
}

// Above its straight part, sRGB's curve is within 0.002 of an 8-bit code of this polynomial in the light's fourth root.
// Square roots cost GPUs what a power does, and software drivers far less.
vec3 srgb_signal(vec3 light) {
  vec3 root = sqrt(sqrt(clamp(light, 0.0, 1.0)));
  vec3 curved = -0.0613399436 + root * (0.162023957 + root * (1.25541162 + root * (-0.577493092 + root * (0.289539837 - root * 0.0681489361))));
  return where_below(light, 0.0031308, 12.92 * light, curved);
}

vec3 to_signal(vec3 light) {
  if (TO_CURVE == PQ_CURVE) return pq_signal(light);
  if (TO_CURVE == LINEAR_CURVE) return light;
  return TO_CURVE == BT1886_CURVE ? power(light, 1.0 / 2.4) : srgb_signal(light);
}

// What the tone curve multiplies a pixel by. The host has fitted a polynomial to the curve, which spares four powers.
float tone_gain(float largest) {
  float level = log2(max(largest, ALMOST_ZERO));
  float position = level * tone_range.x + tone_range.y;
  float t = clamp(position, -1.0, 1.0);
  float high = tone_high_terms.x + t * (tone_high_terms.y + t * (tone_high_terms.z + t * tone_high_terms.w));
  float mapped = tone_low_terms.x + t * (tone_low_terms.y + t * (tone_low_terms.z + t * (tone_low_terms.w + t * high)));
  return exp2(position <= -1.0 ? 0.0 : mapped - level);
}

vec3 convert_colour(vec3 signal) {
  vec3 light = to_light(clamp(signal, 0.0, 1.0));
  if (CONVERTS_PRIMARIES) light = vec3(dot(to_red.xyz, light), dot(to_green.xyz, light), dot(to_blue.xyz, light));
  if (KEEPS_LIGHT) return light;
  if (MAPS_TONES) light *= tone_gain(max(light.r, max(light.g, light.b)));
  return clamp(to_signal(light), 0.0, 1.0);
}

// The 8x8 Bayer matrix, as offsets from -0.5 to 0.5. Its ranks are the bits of x ^ y and y, interleaved and reversed.
float dither_offset(ivec2 pixel) {
  ivec2 bits = ivec2(pixel.x ^ pixel.y, pixel.y);
  ivec2 spread = (bits & 1) << 4 | (bits & 2) << 1 | (bits & 4) >> 2;
  return (float(2 * spread.x + spread.y) + 0.5) * (1.0 / 64.0) - 0.5;
}

// Where a pixel lies in the result once that is turned, counted from its top left corner.
ivec2 in_result(ivec2 pixel) {
  ivec2 size = transposed(scaled_size);
  pixel = transposed(pixel);
  return ivec2(MIRROR_X ? size.x - 1 - pixel.x : pixel.x, MIRROR_Y != ROWS_GO_UP ? size.y - 1 - pixel.y : pixel.y);
}

vec4 convert_and_dither(vec4 colour, ivec2 pixel) {
  if (CONVERTS_COLOUR) colour.rgb = convert_colour(colour.rgb);
  if (MAKES_GREY) colour.rgb = vec3(dot(clamp(colour.rgb, 0.0, 1.0), vec3(0.299, 0.587, 0.114)));
  if (DITHERS) colour.rgb = clamp(colour.rgb, 0.0, 1.0) + dither_offset(in_result(pixel)) * (1.0 / 255.0);
  return colour;
}
