// The macros and functions that exist for some driver's sake, each with its reason. src/plan/drivers.cpp decides which
// driver gets which trait. Where a kernel is merely arranged to suit a compiler, a comment there says so.

// Runs a statement for each value of `counter` below a constant count of at most 8, with no loop left. GL has no way to
// ask for a loop to be unrolled, and its compilers leave a long one rolled, with its arrays in memory.
#ifdef VULKAN
#define UNROLLED_FOR(counter, count, statement) UNROLL for (int counter = 0; counter < (count); ++counter) { statement; }
#else
// The remainder keeps an array index in range in the turns that are not taken, since compilers check it there too.
#define TURN(turn, counter, count, statement) if (turn < (count)) { const int counter = (turn) % (count); statement; }
#define TWO_TURNS(turn, counter, count, statement) TURN(turn, counter, count, statement) TURN(turn + 1, counter, count, statement)
#define FOUR_TURNS(turn, counter, count, statement) TWO_TURNS(turn, counter, count, statement) TWO_TURNS(turn + 2, counter, count, statement)
#define UNROLLED_FOR(counter, count, statement) FOUR_TURNS(0, counter, count, statement) FOUR_TURNS(4, counter, count, statement)
#endif

// The length to declare an array with. SwiftShader corrupts its heap on one that a specialization constant sizes, so
// Vulkan gets the greatest length, and its compilers drop what is not used.
#ifdef VULKAN
#define ARRAY_LENGTH(needed, greatest) (greatest)
#else
#define ARRAY_LENGTH(needed, greatest) (needed)
#endif

// One of four constants, by an index that becomes a constant too. Mesa is slow to fold an array, and its GL compiler is
// slow to fold conditions. SwiftShader does not fold a vector, and its first frame then takes three times as long.
#ifdef VULKAN
int one_of_four(int index, int a, int b, int c, int d) { return index == 0 ? a : index == 1 ? b : index == 2 ? c : d; }
#define ONE_OF_FOUR one_of_four
#else
#define ONE_OF_FOUR(index, a, b, c, d) ivec4(a, b, c, d)[index]
#endif

// The nearest codes to values from 0 to 1, in the low 24 bits of each word. The top 8 bits hold anything.
// Floats from 2 to 4 are 2^-22 apart, so the addition rounds, and leaves the code in the low bits. That saves a
// conversion on GPUs, and Mesa 25's software drivers convert one lane at a time.
uvec4 codes_in_low_bits(vec4 value, float top) {
#if __VERSION__ >= 300
  if (ADDS_ROUND_TO_NEAREST) return floatBitsToUint(value * (top / 4194304.0) + 2.0);
#endif
  return uvec4(ivec4(value * top + 0.5));
}

// The code that a normalised texel holds. Some texture units, such as V3D's, return it as a half float.
vec4 codes_of_texel(vec4 texel, float top) { return TEXELS_ARE_EXACT ? texel * top : roundEven(texel * top); }

// Changes nothing, as the pitch is never negative. It keeps llvmpipe from moving the packing of pixels into the loop
// over single lanes with which it stores them.
uvec4 keep_packing_vectorised(uvec4 words) {
  return STORES_LANE_BY_LANE ? max(words, uint(min(destination_pitch, 0))) : words;
}
