// The fetch layer: the bytes of a plane, from integer texels (FETCH_PACKED), from ordinary normalised texels
// (FETCH_PLAIN, and FETCH_EXTERNAL for GL's external textures) or from a buffer (FETCH_BUFFER).
// Nothing is filtered, as texture units weigh too coarsely.
#include "address.glsl"

int channel_bits(int plane) { return 8 * OF_PLANE(plane, channel_bytes); }

// A Texel holds its bytes in its channels, low bytes first.
#if defined(FETCH_PLAIN) || defined(FETCH_EXTERNAL)
#define Texel vec4

float top_code(int bits) { return bits == 8 ? 255.0 : 65535.0; }

// A kernel that defines TAKES_NORMALISED_SAMPLES gets a sample that fills its channel as it was fetched, from 0 to 1, and
// not as a code. It folds codes_per_unit() into its gains, which saves a multiplication for each sample.
#ifdef TAKES_NORMALISED_SAMPLES
const bool LEAVES_NORMALISED = TEXELS_ARE_EXACT;
#else
const bool LEAVES_NORMALISED = false;
#endif

float codes_per_unit(Component component) {
  bool fills_channel = component.depth == channel_bits(component.plane);
  return LEAVES_NORMALISED && fills_channel ? top_code(component.depth) : 1.0;
}

// `count` bits from bit `first` of each channel.
vec4 bits_of(int plane, vec4 channels, int first, int count) {
  int bits = channel_bits(plane);
  vec4 codes = codes_of_texel(channels, top_code(bits));
  if (count == bits) return LEAVES_NORMALISED ? channels : codes;
  return vec4((ivec4(codes + 0.5) >> first) & ((1 << count) - 1));
}
#else
#define Texel uvec4

float codes_per_unit(Component component) { return 1.0; }

vec4 bits_of(int plane, uvec4 channels, int first, int count) {
  return vec4((channels >> first) & uint((1 << count) - 1));
}
#endif

// `count` bits of a texel, from bit `first`. They lie within one channel.
float texel_bits(int plane, Texel texel, int first, int count) {
  bool one_channel = OF_PLANE(plane, bytes) == OF_PLANE(plane, channel_bytes);
  Texel channel = Texel(one_channel ? texel.x : texel[quotient(first, channel_bits(plane))]);
  return bits_of(plane, channel, remainder(first, channel_bits(plane)), count).x;
}

#ifdef FETCH_BUFFER
SOURCE(0) readonly restrict buffer Plane0 { uint plane0[]; };
SOURCE(1) readonly restrict buffer Plane1 { uint plane1[]; };
SOURCE(2) readonly restrict buffer Plane2 { uint plane2[]; };

uint buffer_word(int plane, int index) {
  if (plane == 0) return plane0[min(index, plane0.length() - 1)];
  if (plane == 1) return plane1[min(index, plane1.length() - 1)];
  return plane2[min(index, plane2.length() - 1)];
}

// Texel number `index` of a row of the picture.
Texel fetch_texel(int plane, int index, int row) {
  int address = byte_address(plane, index * OF_PLANE(plane, bytes), upright(plane, row));
  uint word = buffer_word(plane, address >> 2);
  int skipped_bits = 8 * (address & 3);
  if (!UNALIGNED_BUFFER) return Texel(OF_PLANE(plane, bytes) == 4 ? word : word >> skipped_bits);
  // The next word fills the top. It is shifted in two steps, as a shift by all 32 bits is undefined.
  return Texel(word >> skipped_bits | buffer_word(plane, (address >> 2) + 1) << 1 << (31 - skipped_bits));
}
#else
#if defined(FETCH_PACKED)
#define Sampler usampler2D
#elif defined(FETCH_PLAIN)
#define Sampler sampler2D
#else
#define Sampler samplerExternalOES
#endif
SOURCE(0) uniform highp Sampler plane0;
SOURCE(1) uniform highp Sampler plane1;
SOURCE(2) uniform highp Sampler plane2;
SOURCE(3) uniform highp Sampler plane3;

#ifdef READS_EARLIER_FRAMES
EARLIER_SOURCE(1, 0) uniform highp Sampler plane4;
EARLIER_SOURCE(1, 1) uniform highp Sampler plane5;
EARLIER_SOURCE(1, 2) uniform highp Sampler plane6;
EARLIER_SOURCE(1, 3) uniform highp Sampler plane7;
EARLIER_SOURCE(2, 0) uniform highp Sampler plane8;
EARLIER_SOURCE(2, 1) uniform highp Sampler plane9;
EARLIER_SOURCE(2, 2) uniform highp Sampler plane10;
EARLIER_SOURCE(2, 3) uniform highp Sampler plane11;

Texel fetch_earlier(int plane, ivec2 at) {
  if (plane == 4) return texelFetch(plane4, at, 0);
  if (plane == 5) return texelFetch(plane5, at, 0);
  if (plane == 6) return texelFetch(plane6, at, 0);
  if (plane == 7) return texelFetch(plane7, at, 0);
  if (plane == 8) return texelFetch(plane8, at, 0);
  if (plane == 9) return texelFetch(plane9, at, 0);
  if (plane == 10) return texelFetch(plane10, at, 0);
  return texelFetch(plane11, at, 0);
}
#endif

Texel fetch_texel(int plane, int index, int row) {
  int in_frame = plane & (PLANES_IN_FRAME - 1);
  ivec2 at = texel_position(in_frame, index, upright(in_frame, row));
#ifdef READS_EARLIER_FRAMES
  if (plane >= PLANES_IN_FRAME) return fetch_earlier(plane, at);
#endif
  if (plane == 0) return texelFetch(plane0, at, 0);
  if (plane == 1) return texelFetch(plane1, at, 0);
  if (plane == 2) return texelFetch(plane2, at, 0);
  return texelFetch(plane3, at, 0);
}
#endif

bool has_one_sample_per_texel(Component component) { return 8 * OF_PLANE(component.plane, bytes) == component.step; }

// Whether gather_codes() works. GATHERS also says that the rows are in order.
bool can_gather(Component component) { return GATHERS && has_one_sample_per_texel(component); }

#if defined(HAS_GATHER) && (defined(FETCH_PACKED) || defined(FETCH_PLAIN))
// One channel of the four texels that meet at the far corner of the texel `first`.
Texel gather_texels(highp Sampler plane, vec2 first, int channel) {
  vec2 corner = (first + 1.0) / vec2(textureSize(plane, 0));
  #ifndef GATHERS_FIRST_CHANNEL_ONLY
  if (channel == 1) return textureGather(plane, corner, 1).wzxy;
  if (channel == 2) return textureGather(plane, corner, 2).wzxy;
  if (channel == 3) return textureGather(plane, corner, 3).wzxy;
#endif
  return textureGather(plane, corner, 0).wzxy;
}

// The codes of 2x2 samples in raster order, in one fetch. Past the texture's edge, that edge repeats.
vec4 gather_codes(Component component, vec2 first) {
  int plane = component.plane;
  int channel = quotient(component.first_bit, channel_bits(plane));
  Texel four;
  if (plane == 0) four = gather_texels(plane0, first, channel);
  if (plane == 1) four = gather_texels(plane1, first, channel);
  if (plane == 2) four = gather_texels(plane2, first, channel);
  if (plane == 3) four = gather_texels(plane3, first, channel);
  return bits_of(plane, four, remainder(component.first_bit, channel_bits(plane)), component.depth);
}
#else
// The plan never sets GATHERS here.
vec4 gather_codes(Component component, vec2 first) { return vec4(0.0); }
#endif
