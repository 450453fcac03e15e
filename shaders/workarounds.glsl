// Each line of the kernels that is there for a driver's sake is defined here, with its reason. Which driver gets
// which trait is decided in src/plan/drivers.cpp.

// Runs a statement for each `k` below a constant count of at most 8, with no loop left. GL has no way to ask for a loop
// to be unrolled, and its compilers leave a long one rolled, with its arrays in memory.
#ifdef VULKAN
#define REPEAT(count, statement) UNROLL for (int k = 0; k < (count); ++k) { statement; }
#else
#define TURN(turn, count, statement) if (turn < (count)) { const int k = turn; statement; }
#define TWO_TURNS(turn, count, statement) TURN(turn, count, statement) TURN(turn + 1, count, statement)
#define FOUR_TURNS(turn, count, statement) TWO_TURNS(turn, count, statement) TWO_TURNS(turn + 2, count, statement)
#define REPEAT(count, statement) FOUR_TURNS(0, count, statement) FOUR_TURNS(4, count, statement)
#endif

// The same for the first column `x` of each four in a block.
#define EACH_QUAD(statement) REPEAT(BLOCK_WIDTH / 4, int x = 4 * k; statement)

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
