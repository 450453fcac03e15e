// Scales a region with any scaler, as docs/colour.md defines it. Source pixel k reaches from k to k + 1.
//
//   source pixels   |  0  |  1  |  2  |  3  |  4  |
//   the kernel           [-------c-------]              c is the centre of a result pixel
//   taps                     x     x     x
#include "source.glsl"

// At a distance that is not negative.
float kernel_weight(float distance) {
  if (SCALER == NEAREST_SCALER) return 1.0;
  if (SCALER == BILINEAR_SCALER) return max(1.0 - distance, 0.0);
  if (SCALER == BICUBIC_SCALER) {
    float x = min(distance, 2.0);
    return x < 1.0 ? (1.5 * x - 2.5) * x * x + 1.0 : ((2.5 - 0.5 * x) * x - 4.0) * x + 2.0;
  }
  // A GPU's sin() may be off by 1/2048. This polynomial has the zeros of Lanczos, and is within 0.0000012 of it.
  float u = min(distance * distance, 9.0);
  float high = -1.86206187e-5 + u * (1.28837062e-6 + u * (-5.75837299e-8 + u * 1.26313046e-9));
  float between_zeros = 3.08641631e-3 + u * (-1.0970883e-3 + u * (1.81673773e-4 + u * high));
  return (1.0 - u) * (4.0 - u) * (9.0 - u) * (9.0 - u) * between_zeros;
}

// The source pixels that one result pixel takes along one axis. There may be none if it is outside the picture.
struct Taps {
  int first;
  int last;
  int centre_pixel;
  float centre_rest;  // How far the centre lies past the middle of that pixel.
  float narrowing;    // From a distance in pixels to one in the kernel.
};

Taps taps_of(int index, int axis) {
  const int FRACTION_OF_ONE = 1 << STEP_FRACTION_BITS;
  int fractions = index * step_fractions[axis];
  float rest = centre_rests[axis] + float(fractions & (FRACTION_OF_ONE - 1)) * (1.0 / float(FRACTION_OF_ONE)) +
               float(index) * centre_rests[2 + axis];
  int pixel = centre_pixels[axis] + index * centre_pixels[2 + axis] + (fractions >> STEP_FRACTION_BITS) + int(rest);
  rest = fract(rest) - 0.5;

  int last_pixel = crop[2 + axis] - 1;
  if (SCALER == NEAREST_SCALER) return Taps(clamp(pixel, 0, last_pixel), clamp(pixel, 0, last_pixel), pixel, rest, 1.0);
  float reach = kernel_widths[axis];
  int first = pixel + int(floor(rest - reach)) + 1;
  int last = pixel + int(ceil(rest + reach)) - 1;
  return Taps(max(first, 0), min(last, last_pixel), pixel, rest, kernel_widths[2 + axis]);
}

float weight_of(Taps taps, int tap) { return kernel_weight(abs(float(tap - taps.centre_pixel) - taps.centre_rest) * taps.narrowing); }

// A pixel of the crop, as it goes into a sum.
vec4 tapped_pixel(ivec2 pixel) {
  vec4 colour = source_pixel(crop.xy + pixel);
  if (MULTIPLIES_BY_ALPHA) colour.rgb *= colour.a;
  return colour;
}

// Inside the picture, the weights add up to about a half at least. Outside it, the result is not used.
vec4 mean_of(vec4 sum, float total_weight) { return sum * (1.0 / max(total_weight, 0.125)); }

vec4 finished_mean(vec4 mean) {
  const float LEAST_ALPHA = 1.0 / 65536.0;
  if (KEEPS_OVERSHOOT) return mean;
  if (DIVIDES_BY_ALPHA) mean.rgb = mean.a > LEAST_ALPHA ? mean.rgb / mean.a : vec3(0.0);
  return vec4(clamped(mean).rgb, clamp(mean.a, 0.0, 1.0));
}

// Along an axis that this pass does not scale there is one tap, and so that loop folds away.
vec4 resampled_pixel(ivec2 at) {
  Taps across = taps_of(at.x, 0);
  Taps down = taps_of(at.y, 1);
  ivec2 first = ivec2(SCALES_WIDTH ? across.first : at.x, SCALES_HEIGHT ? down.first : at.y);
  int columns = SCALES_WIDTH && SCALER != NEAREST_SCALER ? across.last + 1 - across.first : 1;
  int rows = SCALES_HEIGHT && SCALER != NEAREST_SCALER ? down.last + 1 - down.first : 1;
  vec4 sum = vec4(0.0);
  float total = 0.0;
  for (int j = 0; j < rows; ++j) {
    float row_weight = SCALES_HEIGHT ? weight_of(down, first.y + j) : 1.0;
    for (int i = 0; i < columns; ++i) {
      float weight = SCALES_WIDTH ? row_weight * weight_of(across, first.x + i) : row_weight;
      sum += weight * tapped_pixel(first + ivec2(i, j));
      total += weight;
    }
  }
  return finished_mean(mean_of(sum, total));
}
