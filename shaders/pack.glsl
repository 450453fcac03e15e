// Gathers one row of a strip into the words of each plane, and stores those, for to_yuv.comp.

layout(PLANE_DESTINATION(0), std430) buffer Destination0 { uint destination0[]; };
layout(PLANE_DESTINATION(1), std430) buffer Destination1 { uint destination1[]; };
layout(PLANE_DESTINATION(2), std430) buffer Destination2 { uint destination2[]; };
layout(PLANE_DESTINATION(3), std430) buffer Destination3 { uint destination3[]; };

int strip = 0;  // Which strip of the picture this is.

// MAX_STRIP_WORDS for each plane.
uint words[4 * MAX_STRIP_WORDS];

int words_in_strip(int plane) { return BLOCK_WIDTH / OF_PLANE(plane, group_pixels) * OF_PLANE(plane, group_bytes) / 4; }

void clear_words() {
  UNROLL for (int i = 0; i < MAX_STRIP_WORDS; ++i) {
    words[i] = words[MAX_STRIP_WORDS + i] = words[2 * MAX_STRIP_WORDS + i] = words[3 * MAX_STRIP_WORDS + i] = 0u;
  }
}

// Sample `i` of the strip's row.
void put_sample(Component component, int i, float code) {
  int bit = sample_bit(component, i);
  uint bits = uint(int(code + 0.5));
  if (PACKING == BIG_ENDIAN_BITS) {
    uint word = bits << (16 - bit % 16 - component.depth);
    bits = word >> 8 | (word & 255u) << 8;
    bit -= bit % 16;
  }
  words[component.plane * MAX_STRIP_WORDS + bit / 32 % MAX_STRIP_WORDS] |= bits << (bit % 32);
}

void store_word(int plane, int index, uint word) {
  if (plane == 0) destination0[index] = word;
  if (plane == 1) destination1[index] = word;
  if (plane == 2) destination2[index] = word;
  if (plane == 3) destination3[index] = word;
}

// The rest of the word is padding, or is being written by another invocation.
#define STORE_PART(destination) { atomicAnd(destination[index], ~mask); atomicOr(destination[index], word & mask); }
void store_part(int plane, int index, uint word, uint mask) {
  if (plane == 0) STORE_PART(destination0)
  if (plane == 1) STORE_PART(destination1)
  if (plane == 2) STORE_PART(destination2)
  if (plane == 3) STORE_PART(destination3)
}

// The first `count` bytes of a word, at any address.
void store_bytes(int plane, int address, uint word, int count) {
  if (count >= 4 && !UNALIGNED_BUFFER) {
    store_word(plane, address >> 2, word);
  } else if (count > 0) {
    uint mask = 0xffffffffu >> (32 - 8 * min(count, 4));
    int skipped_bits = UNALIGNED_BUFFER ? 8 * (address & 3) : 0;
    store_part(plane, address >> 2, word << skipped_bits, mask << skipped_bits);
    // What spills into the next word is shifted in two steps, as a shift by all 32 bits is undefined.
    uint spilled = mask >> 1 >> (31 - skipped_bits);
    if (UNALIGNED_BUFFER && spilled != 0u) store_part(plane, (address >> 2) + 1, word >> 1 >> (31 - skipped_bits), spilled);
  }
}

void store_plane(int plane, int row) {
  int column = 4 * strip * words_in_strip(plane);
  int address = byte_address(plane, column, upright(plane, row));
  int bytes_left = row_bytes(plane) - column;
  UNROLL for (int i = 0; i < MAX_STRIP_WORDS; ++i) {
    if (i < words_in_strip(plane)) store_bytes(plane, address + 4 * i, words[plane * MAX_STRIP_WORDS + i], WHOLE_BLOCKS ? 4 : bytes_left - 4 * i);
  }
}

// Chroma that shares luma's plane has a row for each of luma's, so it is in those words by now.
void store_luma_planes(int row) {
  store_plane(Y.plane, row);
  if (A.depth != 0 && A.plane != Y.plane) store_plane(A.plane, row);
}

void store_chroma_planes(int row) {
  if (U.depth != 0 && U.plane != Y.plane) store_plane(U.plane, row);
  if (V.depth != 0 && V.plane != U.plane) store_plane(V.plane, row);
}
