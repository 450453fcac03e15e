// From a colour to what a destination holds, and from a pixel of the result to its place there.

const float WIDE_GAMUT_ZERO = 32768.0;
const float WIDE_GAMUT_ONE = 8192.0;

vec4 from_wide_gamut(vec4 codes) { return (codes - WIDE_GAMUT_ZERO) * (1.0 / WIDE_GAMUT_ONE); }

// Any rotation and flip is a transposition followed by mirrors.
ivec2 direction() { return ivec2(MIRROR_X ? -1 : 1, MIRROR_Y ? -1 : 1); }
ivec2 transposed(ivec2 pixel) { return TRANSPOSE ? pixel.yx : pixel; }
ivec2 place_of(ivec2 pixel) { return origin + direction() * transposed(pixel); }
ivec2 pixel_at(ivec2 place) { return transposed(direction() * (place - origin)); }

// GL is spared the text of the colour stage where it is not used, since compiling it would delay the first frame.
#if defined(VULKAN) || defined(FINISHES_PIXELS)
#include "light.glsl"
#else
vec4 convert_and_dither(vec4 colour, ivec2 pixel) { return colour; }
#endif

// Every kernel passes each R'G'B' pixel through here on its way to the store layer.
vec4 finish_pixel(vec4 colour, ivec2 pixel) {
  colour = convert_and_dither(colour, pixel);
  if (APPLIES_OPACITY) colour.a = A.depth == 0 ? opacity : colour.a * opacity;
  if (HAS_BORDER && (any(lessThan(pixel, inside.xy)) || any(greaterThanEqual(pixel, inside.zw)))) colour = vec4(0.0);
  return colour;
}

vec4 clamped_result(vec4 colour) { return KEEPS_LIGHT || KEEPS_OVERSHOOT ? colour : clamped(colour); }

// A format without alpha is opaque exactly, whatever scaling has added up.
bool is_opaque() { return A.depth == 0 && !APPLIES_OPACITY; }

vec4 in_stored_order(vec4 colour) {
  if (is_opaque()) colour.a = 1.0;
  return SWAP_RED_BLUE ? colour.bgra : colour;
}

bool is_one_word() { return ENCODING == UNORM8 || ENCODING == PACKED_UNORM10 || ENCODING == PACKED_FLOATS; }

// Only the compute stage is asked for the packed encodings.
#ifndef DRAWN
const vec4 TOP_OF_UNORM10 = vec4(1023.0, 1023.0, 1023.0, 3.0);
const float LARGEST_PACKED_FLOAT = 64512.0;
const uvec3 BITS_DROPPED_FROM_HALF = uvec3(4u, 4u, 5u);

vec4 unorm10_codes(vec4 colour) { return roundEven(clamp(colour, 0.0, 1.0) * TOP_OF_UNORM10); }

// The packed floats are half floats without the sign and the lowest bits. Devices may cut those off, so this rounds.
uvec3 packed_float_codes(vec4 colour) {
  vec3 value = clamp(clamped_result(colour).rgb, 0.0, LARGEST_PACKED_FLOAT);
  uint red_green = packHalf2x16(value.rg);
  uvec3 halves = uvec3(red_green, red_green >> 16, packHalf2x16(value.bb)) & 0x7fffu;
  return (halves + (uvec3(1u) << (BITS_DROPPED_FROM_HALF - 1u))) >> BITS_DROPPED_FROM_HALF;
}

vec4 rounded_to_packed(vec4 colour) {
  if (ENCODING == PACKED_UNORM10) return unorm10_codes(colour) / TOP_OF_UNORM10;
  uvec3 halves = packed_float_codes(colour) << BITS_DROPPED_FROM_HALF;
  return vec4(unpackHalf2x16(halves.r | halves.g << 16), unpackHalf2x16(halves.b).x, 1.0);
}

uint as_packed_word(vec4 colour) {
  if (ENCODING == PACKED_UNORM10) {
    uvec4 codes = uvec4(unorm10_codes(colour));
    return codes.r | codes.g << 10 | codes.b << 20 | codes.a << 30;
  }
  uvec3 codes = packed_float_codes(colour);
  return codes.r | codes.g << 11 | codes.b << 22;
}
#endif

// For a destination that converts by itself. The specifications let it round either way, so it gets a value that
// needs no rounding.
vec4 as_normalised(vec4 colour) {
  colour = in_stored_order(colour);
#ifndef DRAWN
  if (ENCODING == PACKED_UNORM10 || ENCODING == PACKED_FLOATS) return rounded_to_packed(colour);
#endif
  if (ENCODING == HALF) return clamped_result(colour);
  if (STORES_ROUND_TO_NEAREST) return colour;
  float top = ENCODING == UNORM8 ? 255.0 : 65535.0;
  return roundEven(clamp(colour, 0.0, 1.0) * top) * (1.0 / top);
}

uint as_word(vec4 colour) {
#ifndef DRAWN
  if (ENCODING == PACKED_UNORM10 || ENCODING == PACKED_FLOATS) return as_packed_word(in_stored_order(colour));
#endif
  uvec4 codes = codes_in_low_bits(clamp(in_stored_order(colour), 0.0, 1.0), 255.0);
  uint alpha = is_opaque() ? 0xff000000u : codes.a << 24;
  return (is_opaque() ? codes.r : codes.r & 255u) | codes.g << 8 | codes.b << 16 | alpha;
}

// Four 16-bit channels.
uvec4 as_codes16(vec4 colour) {
  colour = clamped_result(in_stored_order(colour));
#if defined(GL_ES) || __VERSION__ >= 420
  if (ENCODING == HALF) {
    uvec2 pairs = uvec2(packHalf2x16(colour.rg), packHalf2x16(colour.ba));
    return uvec4(pairs.x & 0xffffu, pairs.x >> 16, pairs.y & 0xffffu, pairs.y >> 16);
  }
#endif
  if (ENCODING == WIDE_GAMUT16) colour = clamp((colour * WIDE_GAMUT_ONE + WIDE_GAMUT_ZERO) * (1.0 / 65535.0), 0.0, 1.0);
  return codes_in_low_bits(colour, 65535.0) & 0xffffu;
}

// The colour stage magnifies errors, and so does dividing by alpha, so the picture that they read is kept in 24 bits.
const float FINE_CODE_OF_ONE = 16777216.0;
const float LARGEST_FINE_VALUE = 127.0;

// For an integer image.
#ifdef STORE_CODES32
uvec4 as_codes(vec4 colour) {
  vec2 limits = UNCLAMPED || KEEPS_OVERSHOOT ? vec2(-LARGEST_FINE_VALUE, LARGEST_FINE_VALUE) : vec2(0.0, 1.0);
  return uvec4(ivec4(clamp(in_stored_order(colour), limits[0], limits[1]) * FINE_CODE_OF_ONE));
}
#else
uvec4 as_codes(vec4 colour) { return as_codes16(colour); }
#endif

uvec2 as_two_words(vec4 colour) {
  uvec4 codes = as_codes16(colour);
  return codes.rb | codes.ga << 16;
}
