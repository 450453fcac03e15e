// One sample of any format, found by its packing. src/format/samples.cpp does the same on the CPU.
//
// Each packing only says where a sample's bits are, and fetch_code() alone fetches them. Vulkan drivers inline every call
// before they drop the packings that are not used, so a fetch in each would take them seconds.

// Bits that lie within one channel of a texel. `bit` counts from the start of the row.
float fetch_bits(int plane, int bit, int row, int count) {
  int texel_width = 8 * OF_PLANE(plane, bytes);
  return texel_bits(plane, fetch_texel(plane, quotient(bit, texel_width), row), remainder(bit, texel_width), count);
}

// Each place is a bit of a row, and that row.
struct SamplePlace {
  ivec2 bits;       // A run of bits that takes no notice of bytes. In no format does it span more than two.
  ivec2 high_byte;  // For the packings that keep the top 8 bits apart from that run.
};

// A group is the high byte of each of its pixels, and then all their low bits.
SamplePlace mipi_place(int depth, int x, int row) {
  int group_start = quotient(x, PLANE_0.group_pixels) * PLANE_0.group_bytes;
  int index = remainder(x, PLANE_0.group_pixels);
  return SamplePlace(ivec2(8 * (group_start + PLANE_0.group_pixels) + index * (depth - 8), row), ivec2(8 * (group_start + index), row));
}

// A MediaTek part holds 16x4 samples in 80 bytes. We address those as four rows of a tile that is 20 bytes wide.
ivec2 mediatek_bit(int index, int row, int bit_of_part) {
  return ivec2(quotient(index, 16) * 160 + remainder(bit_of_part, 160), (row & ~3) + quotient(bit_of_part, 160));
}

// The first 16 bytes of a part hold two low bits of each sample, and the other 64 hold the high bits.
SamplePlace mediatek_place(int index, int row) {
  ivec2 in_part = ivec2(remainder(index, 16), remainder(row, 4));
  int raster_index = 16 * in_part.y + in_part.x;
  int low_index = PACKING == MEDIATEK_COLUMN ? 4 * in_part.x + in_part.y : raster_index;
  return SamplePlace(mediatek_bit(index, row, 2 * low_index), mediatek_bit(index, row, 8 * (16 + raster_index)));
}

const bool HAS_HIGH_BYTE = PACKING == MIPI || PACKING == MEDIATEK_COLUMN || PACKING == MEDIATEK_RASTER;

SamplePlace place_of_sample(Component component, int x, int row) {
  int bit = sample_bit(component, x);
  if (PACKING == MIPI) return mipi_place(component.depth, x, row);
  if (HAS_HIGH_BYTE) return mediatek_place(quotient(bit, 10), row);
  return SamplePlace(ivec2(bit, row), ivec2(0));
}

bool lies_in_one_word(Component component) {
  int word_bits = min(channel_bits(component.plane), component.depth > 8 || component.first_bit % 8 != 0 ? 16 : 8);
  return PACKING == LITTLE_ENDIAN_BITS && component.step % word_bits == 0 && component.first_bit % word_bits + component.depth <= word_bits;
}

float fetch_code(Component component, int x, int row) {
  int plane = component.plane;
  SamplePlace place = place_of_sample(component, x, row);
  if (lies_in_one_word(component)) return fetch_bits(plane, place.bits.x, row, component.depth);

  int count = HAS_HIGH_BYTE ? max(component.depth - 8, 0) : component.depth;
  int first = int(fetch_bits(plane, place.bits.x & ~7, place.bits.y, 8) + 0.5);
  int last = int(fetch_bits(plane, (place.bits.x + count - 1) & ~7, place.bits.y, 8) + 0.5);
  int skipped = place.bits.x & 7;
  int shifted = PACKING == BIG_ENDIAN_BITS ? (first << 8 | last) >> (16 - count - skipped) : (first | last << 8) >> skipped;
  int code = shifted & ((1 << count) - 1);
  if (HAS_HIGH_BYTE) code |= int(fetch_bits(plane, place.high_byte.x, place.high_byte.y, 8) + 0.5) << count;
  return float(code);
}
