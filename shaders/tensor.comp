// Writes the elements of a tensor, from the frame or from what tensor_rows.comp has left. An invocation makes as many
// pixels of a row as a word has elements, and so one word for each channel:
//
//   uint8, nchw    R0 R1 R2 R3  ...  G0 G1 G2 G3  ...  B0 B1 B2 B3
//   uint8, nhwc    R0 G0 B0 R1   G1 B1 R2 G2   B2 R3 G3 B3
#include "interface.glsl"
#include "encode.glsl"
#include "tensor.glsl"

layout(DESTINATION, std430) buffer Words { uint destination[]; };

const int WORD_ELEMENTS = 4 / ELEMENT_BYTES;
const int ELEMENT_BITS = 8 * ELEMENT_BYTES;
const int CHANNELS = MAKES_GREY ? 1 : 3;

// The pixel is counted from the first that is inside.
vec3 scaled_pixel(ivec2 pixel) {
  Taps across = taps_of(pixel.x, 0);
  Taps down = taps_of(pixel.y, 1);
  vec4 sum = vec4(0.0);
  int last = SCALER == NEAREST_SCALER ? across.first : across.last;
  for (int column = across.first; column <= last; ++column) {
#ifdef FETCH_WORK
    sum += weight_of(across, column) * vec4(source_pixel(work_texel(column, pixel.y)).rgb, 1.0);
#else
    add_column(sum, column, weight_of(across, column), down);
#endif
  }
  return clamp(sum.rgb * (1.0 / sum.a), 0.0, 1.0);
}

vec3 elements_at(ivec2 pixel) {
  if (any(lessThan(pixel, inside.xy)) || any(greaterThanEqual(pixel, inside.zw))) return fill_elements.xyz;
  vec3 colour = convert_and_dither(vec4(scaled_pixel(pixel - inside.xy), 1.0), pixel).rgb;
  return (SWAP_RED_BLUE ? colour.bgr : colour) * element_gains.xyz + element_offsets.xyz;
}

uint element_mask() { return 0xffffffffu >> (32 - ELEMENT_BITS); }

uvec3 bits_of(vec3 elements) {
  if (ELEMENT_BYTES == 4) return floatBitsToUint(elements);
  elements = clamp(elements, element_limits.x, element_limits.y);
  if (ELEMENT_BYTES == 1) return uvec3(ivec3(roundEven(elements))) & element_mask();
  uint first_two = packHalf2x16(elements.xy);
  return uvec3(first_two, first_two >> 16, packHalf2x16(elements.zz)) & element_mask();
}

int element_index(ivec2 pixel, int channel) {
  int item_pixels = scaled_size.x * scaled_size.y;
  int in_plane = pixel.y * scaled_size.x + pixel.x;
  int in_item = INTERLEAVES ? CHANNELS * in_plane + channel : channel * item_pixels + in_plane;
  return int(gl_WorkGroupID.z) * CHANNELS * item_pixels + in_item;
}

// Other invocations may be writing the rest of the word.
void store_element(int index, uint bits) {
  int word = first_word + quotient(index, WORD_ELEMENTS);
  int shift = ELEMENT_BITS * remainder(index, WORD_ELEMENTS);
  atomicAnd(destination[word], ~(element_mask() << shift));
  atomicOr(destination[word], bits << shift);
}

// Puts the elements of the invocation's nth pixel into its words.
uvec3 in_words(uvec3 bits, int n) {
  if (!INTERLEAVES) return bits << (ELEMENT_BITS * n);
  uvec3 words = uvec3(0u);
  UNROLL for (int channel = 0; channel < 3; ++channel) {
    int element = 3 * n + channel;
    uvec3 is_its_word = uvec3(equal(ivec3(quotient(element, WORD_ELEMENTS)), ivec3(0, 1, 2)));
    words |= is_its_word * (bits[channel] << (ELEMENT_BITS * remainder(element, WORD_ELEMENTS)));
  }
  return words;
}

void main() {
  read_parameters();
  read_region();
  ivec2 first = ivec2(gl_GlobalInvocationID.xy) * ivec2(WORD_ELEMENTS, 1);
  if (any(greaterThanEqual(first, scaled_size))) return;

  uvec3 words = uvec3(0u);
  int pixels = ELEMENT_BYTES == 4 ? 1 : min(WORD_ELEMENTS, scaled_size.x - first.x);
  for (int n = 0; n < pixels; ++n) {
    ivec2 pixel = first + ivec2(n, 0);
    uvec3 bits = bits_of(elements_at(pixel));
    if (WHOLE_WORDS) {
      words |= in_words(bits, n);
    } else {
      UNROLLED_FOR(channel, CHANNELS, store_element(element_index(pixel, channel), bits[channel]))
    }
  }
  if (!WHOLE_WORDS) return;

  int word = first_word + quotient(element_index(first, 0), WORD_ELEMENTS);
  int word_step = INTERLEAVES ? 1 : quotient(scaled_size.x * scaled_size.y, WORD_ELEMENTS);
  UNROLLED_FOR(channel, CHANNELS, destination[word + channel * word_step] = words[channel])
}
