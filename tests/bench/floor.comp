// Stores as many pixels to an image as the block kernel does, in the same shape, and does no more.
#include "interface.glsl"
#include "encode.glsl"
#include "store.glsl"

void main() {
  read_parameters();
  int rows = BANDS * SUB_Y;
  ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * ivec2(BLOCK_WIDTH, rows);
  if (corner.x >= crop.z) return;
  for (int y = corner.y; y < min(corner.y + rows, crop.w); ++y) {
    UNROLL for (int x = 0; x < BLOCK_WIDTH; x += 4) store_four(ivec2(corner.x + x, y), mat4(gains, gains, gains, gains));
  }
}
