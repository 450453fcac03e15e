// Where each value lies among the 28 words of YuvgpuSampling. This text is both GLSL and C++. Hosts have compiled these
// places into their own shaders, so they never move.
const int YUVGPU_ZERO_WORDS = 0;  // Three floats.
const int YUVGPU_PHASE_X_WORD = 3;
const int YUVGPU_SCALE_WORDS = 4;  // Three floats.
const int YUVGPU_PHASE_Y_WORD = 7;
const int YUVGPU_GAINS_WORDS = 8;       // Four floats.
const int YUVGPU_KR_KB_WORDS = 12;      // Two floats, which only shaders built with release 0.1 read.
const int YUVGPU_SIZE_WORDS = 14;       // Two ints.
const int YUVGPU_COMPONENT_WORDS = 16;  // One each for Y, U, V and alpha. 0 if the format lacks it.
const int YUVGPU_BLOCK_WORDS = 20;      // Two ints.
const int YUVGPU_FILTER_WORD = 22;
const int YUVGPU_FIELD_WORD = 23;
const int YUVGPU_TEXTURE_WORDS = 24;  // One each for three planes.
const int YUVGPU_MATRIX_KIND_WORD = 27;

// The bit at which each byte of a component's word starts.
const int YUVGPU_PLANE_SHIFT = 0;
const int YUVGPU_FIRST_BIT_SHIFT = 8;
const int YUVGPU_STEP_SHIFT = 16;
const int YUVGPU_DEPTH_SHIFT = 24;

// This bit says that a fourth plane holds alpha, laid out as luma is. Alpha's own word is then 0, so a shader that has
// only three planes takes the format to be opaque. No word is free, so it is the lowest bit of Kb, worth less than 1e-8.
const int YUVGPU_ALPHA_PLANE_WORD = 13;
const int YUVGPU_ALPHA_PLANE_BIT = 1;

// The same for a texture's word. Its top half is 0, unless a line of the texture holds two rows, as the luma of an
// imported M420 frame does. Then it is the texel at which the second row starts.
const int YUVGPU_CHANNELS_SHIFT = 0;
const int YUVGPU_CHANNEL_BITS_SHIFT = 8;
const int YUVGPU_SECOND_ROW_SHIFT = 16;
