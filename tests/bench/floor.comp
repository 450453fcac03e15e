// Follows interface.glsl and store.glsl. It stores what the block kernel stores, in the same order, and does no more.
void main() {
  read_parameters();
  int rows = BANDS * SUB_Y;
  ivec2 corner = ivec2(gl_GlobalInvocationID.xy) * ivec2(BLOCK_WIDTH, rows);
  if (corner.x >= crop.z) return;
  for (int y = corner.y; y < min(corner.y + rows, crop.w); ++y) {
    UNROLL for (int x = 0; x < BLOCK_WIDTH; x += 4) store_four(ivec2(corner.x + x, y), mat4(picture.gains, picture.gains, picture.gains, picture.gains));
  }
}
