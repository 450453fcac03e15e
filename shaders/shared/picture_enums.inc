// The numbers of yuvgpu::Filter, Field and Channel. This text is both GLSL and C++, and src/plan/interface.hpp holds
// the enums to it.
const int YUVGPU_BILINEAR = 0;
const int YUVGPU_NEAREST = 1;
const int YUVGPU_BICUBIC = 2;

const int YUVGPU_PROGRESSIVE = 0;
const int YUVGPU_WOVEN = 1;
const int YUVGPU_TOP_FIELD_STORED_FIRST = 2;
const int YUVGPU_BOTTOM_FIELD_STORED_FIRST = 3;

// These are older names for the last two. They tell which field is stored first, and not which was taken first.
const int YUVGPU_TOP_FIELD_FIRST = YUVGPU_TOP_FIELD_STORED_FIRST;
const int YUVGPU_BOTTOM_FIELD_FIRST = YUVGPU_BOTTOM_FIELD_STORED_FIRST;

// How Y, U and V become R, G and B.
const int YUVGPU_COLOUR_DIFFERENCES = 0;
const int YUVGPU_CONSTANT_LUMINANCE = 1;
const int YUVGPU_YCGCO = 2;
const int YUVGPU_GBR = 3;

const int YUVGPU_Y = 0;
const int YUVGPU_U = 1;
const int YUVGPU_V = 2;
const int YUVGPU_A = 3;
