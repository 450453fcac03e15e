// What every kernel is told. src/kernel/program.hpp is the other side of this file.
//
// Vulkan gets SPIR-V for each fetch and store layer, and specializes the constants. GL gets this text after a
// prelude that defines the same macros and an array `constants`.
precision highp float;
precision highp int;

#ifdef VULKAN
#define CONSTANT(id, name) layout(constant_id = id) const int name = 1
#define SOURCE(slot) set = 0, binding = slot
#define DESTINATION set = 1, binding = 0
#define UNROLL [[unroll]]
layout(local_size_x_id = 0, local_size_y_id = 1) in;
layout(push_constant) uniform Parameters { ivec4 words[8]; };
#else
#define CONSTANT(id, name) const int name = constants[id]
#define SOURCE(slot) binding = slot
#define DESTINATION binding = 3
#define UNROLL
layout(local_size_x = GROUP_WIDTH, local_size_y = GROUP_HEIGHT) in;
layout(location = 0) uniform ivec4 words[8];
#endif

CONSTANT(2, BLOCK_WIDTH);  // The block kernel converts this many columns...
CONSTANT(3, BANDS);        // ...of this many chroma rows in one invocation.
CONSTANT(4, PACKING);
CONSTANT(5, ARRANGEMENT);
CONSTANT(6, TILE);  // Bytes: its width in bytes, its luma rows, its chroma rows.
CONSTANT(7, SUB_X);  // The chroma block.
CONSTANT(8, SUB_Y);
CONSTANT(9, Y);  // Bytes: plane, first bit, bits between samples, depth. 0 if the format lacks it.
CONSTANT(10, U);
CONSTANT(11, V);
CONSTANT(12, A);
CONSTANT(13, PLANE_0);  // Bytes: the size of a texel and of its channels, the pixels and bytes of a group.
CONSTANT(14, PLANE_1);
CONSTANT(15, PLANE_2);
CONSTANT(16, PLANE_3);
CONSTANT(17, CHROMA_FILTER);
CONSTANT(18, FIELD);
CONSTANT(19, ENCODING);  // Of the result; see store.glsl.
CONSTANT(20, FLAGS);

const int TRANSPOSE = 1;
const int MIRROR_X = 2;
const int MIRROR_Y = 4;
const int SWAP_RED_BLUE = 8;
const int UNCLAMPED = 16;
const int CONSTANT_LUMINANCE = 32;
const int ROUND_IN_SHADER = 64;  // The driver is not known to round to nearest.
const int UNALIGNED_BUFFER = 128;
const int WHOLE_BLOCKS = 256;  // The crop starts and ends on block boundaries.
const int WIDE_STORES = 512;   // Four pixels in a row are an aligned uvec4 of the destination buffer.

bool flag(int bit) { return (FLAGS & bit) != 0; }
int byte_of(int constant, int index) { return (constant >> (8 * index)) & 255; }

// The nearest codes to values from 0 to 1. Adding 2^23 leaves a whole number in the low bits of a float, which is
// quicker than a conversion: Mesa 25's software drivers do those one lane at a time.
uvec4 nearest_codes(vec4 value, float top) {
  vec4 scaled = flag(ROUND_IN_SHADER) ? floor(value * top + 0.5) : value * top;
  return floatBitsToUint(scaled + 8388608.0) & 0xffffffu;
}

#include "chroma.glsl"
#include "colour.glsl"

YuvgpuPicture picture;
ivec4 crop;         // x, y, width, height
ivec2 origin;       // Where the pixel 0,0 of the kernel's own space lands in the destination.
ivec2 scaled_size;  // Before rotation.
ivec3 plane_offset;
int destination_pitch;  // In pixels.
ivec3 plane_stride;
int tile_row_counts;  // 16 bits for each of two planes.

// Read once, so that no loop reads them again.
void read_parameters() {
  picture = yuvgpu_picture(words[0], words[1], words[2], words[3]);
  crop = words[4];
  origin = words[5].xy;
  scaled_size = words[5].zw;
  plane_offset = words[6].xyz;
  destination_pitch = words[6].w;
  plane_stride = words[7].xyz;
  tile_row_counts = words[7].w;
}
