// Reads the rows of one strip of the picture, BLOCK_WIDTH pixels wide, for blocks.comp.
//
// Every loop across a strip has constant bounds. Unrolled, each texel is fetched once and no array remains in memory.

// The strip is handled four pixels at a time, and we call those a quad. This is how many quads it has.
const int QUADS = BLOCK_WIDTH / 4;
#define QUAD_ARRAY ARRAY_LENGTH(QUADS, MAX_BLOCK_WIDTH / 4)

// Whether a texel holds nothing but one sample, so that only a gather can fetch several.
bool worth_gathering(Component component) {
  return can_gather(component) && component.step == channel_bits(component.plane);
}

int last_texel(int plane) { return quotient(row_bytes(plane) - 1, OF_PLANE(plane, bytes)); }

// Sample `i` of the `count` that strip number `strip` has in a row. They are read in order from `first`, which is negative for
// neighbours on the left, and `texel` carries the last fetch over. The result is the sample's code over codes_per_unit().
// Past the ends of the row, it is some other sample or padding.
float next_sample(Component component, int strip, int count, int first, int i, int row, inout Texel texel) {
  // Packed texels hold all the samples that they can, so their kernels are spared compiling the gathers.
#ifdef FETCH_PLAIN
  // For a single sample, gathers would fetch mostly what is not wanted, and hold registers for it.
  if (count > 1 && worth_gathering(component)) {
    // Compilers merge the two gathers of a pair.
    int in_pair = (i - first) & 1;
    return gather_codes(component, vec2(strip * count, row) + vec2(i - in_pair, 0))[in_pair];
  }
#endif
  int plane = component.plane;
  int texel_width = 8 * OF_PLANE(plane, bytes);
  // Counting from a few texels before the strip keeps the bits of its left neighbours from being negative.
  const int LEAD_TEXELS = 8;
  int bit = LEAD_TEXELS * texel_width + component.first_bit + i * component.step;
  bool enters_texel = i == first || bit / texel_width != (bit - component.step) / texel_width;
  if (enters_texel) {
    int in_strip = bit / texel_width - LEAD_TEXELS;
    int index = strip * (count * component.step / texel_width) + in_strip;
    if (in_strip < 0) index = max(index, 0);
    if (in_strip > 0 && (!WHOLE_BLOCKS || i >= count)) index = min(index, last_texel(plane));
    texel = fetch_texel(plane, index, row);
  }
  int byte_in_texel = bit / 8 % OF_PLANE(plane, bytes);
  return texel_bits(plane, texel, 8 * byte_in_texel + bit % 8, component.depth);
}

const int SAMPLES = BLOCK_WIDTH / SUB_X;

// Room for two neighbours on each side of the strip's own chroma samples.
const int MARGIN = 2;

// How many neighbours the filter needs on each side.
const int REACH = CHROMA_FILTER == YUVGPU_NEAREST || SUB_X == 1 ? 0 : CHROMA_FILTER == YUVGPU_BICUBIC ? 2 : 1;

// One chroma row of the strip, as it is being read.
struct ChromaRow {
  vec2 uv[ARRAY_LENGTH(SAMPLES, MAX_BLOCK_WIDTH) + 2 * MARGIN];
  Texel last_u_texel;
  Texel last_v_texel;
};

// Reads four samples of a row from `first` on, or as many of them as the strip needs. The picture's right edge repeats.
void read_four(inout ChromaRow chroma, int strip, int row, int first) {
  int last = quotient(frame_size.x - 1, SUB_X) - strip * SAMPLES;
  UNROLL for (int n = 0; n < 4; ++n) {
    int i = first + n;
    // With `continue` in place of this condition, Mesa's GL compiler leaves the loop rolled.
    if (i < SAMPLES + REACH) {
      vec2 fetched = vec2(next_sample(U, strip, SAMPLES, -REACH, i, row, chroma.last_u_texel),
                          next_sample(V, strip, SAMPLES, -REACH, i, row, chroma.last_v_texel));
      bool may_be_outside = REACH > 0 && i >= (WHOLE_BLOCKS ? SAMPLES : 1);
      chroma.uv[MARGIN + i] = may_be_outside && i > last ? chroma.uv[max(MARGIN + i - 1, 0)] : fetched;
    }
  }
}

void read_chroma(inout ChromaRow chroma, int strip, int row) {
  // Compilers inline every call before they drop what is not used, so all samples are read by this one.
  const int FOURS = (SAMPLES + 2 * REACH + 3) / 4;
  UNROLLED_FOR(n, FOURS, read_four(chroma, strip, row, 4 * n - REACH))
  // The picture's left edge repeats too. Fetches repeat the first texel, which is enough if that is one sample.
  if (has_one_sample_per_texel(U) && has_one_sample_per_texel(V)) return;
  UNROLL for (int i = -1; i >= -REACH; --i) {
    chroma.uv[MARGIN + i] = strip * SAMPLES + i < 0 ? chroma.uv[MARGIN + i + 1] : chroma.uv[MARGIN + i];
  }
}

// That row at the four columns of a quad, counted from neutral.
mat4x2 widened_quad(ChromaRow chroma, int quad, vec2 neutral) {
  int taps = yuvgpu_tap_count(CHROMA_FILTER, SUB_X);
  mat4x2 widened;
  UNROLL for (int n = 0; n < 4; ++n) {
    int x = 4 * quad + n;
    int own = MARGIN + x / SUB_X;  // The sample of the column's own block.
    float distance_from_own = (float(x % SUB_X) - chroma_phase.x) / float(SUB_X);
    // No siting is right of a block's centre, so the column's side is known beforehand for all but one column of four.
    bool on_left = x % SUB_X == 0 || (2 * (x % SUB_X) < SUB_X && distance_from_own < 0.0);
    vec2 sum = chroma.uv[own] - neutral;
    if (taps == 2) {
      sum += distance_from_own * (on_left ? chroma.uv[own] - chroma.uv[own - 1] : chroma.uv[own + 1] - chroma.uv[own]);
    } else if (taps == 4) {
      vec4 weights = yuvgpu_weights(4, on_left ? distance_from_own + 1.0 : distance_from_own);
      sum = -neutral;
      UNROLL for (int i = 0; i < 4; ++i) sum += weights[i] * (on_left ? chroma.uv[own - 2 + i] : chroma.uv[own - 1 + i]);
    }
    widened[n] = sum;
  }
  return widened;
}
