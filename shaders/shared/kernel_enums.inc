// The numbers of the enums that only the kernels see. This text is both GLSL and C++, and src/plan/interface.hpp holds
// the enums to it.

// Packing and Arrangement, which src/format/storage.hpp explains.
const int LITTLE_ENDIAN_BITS = 0;
const int BIG_ENDIAN_BITS = 1;
const int IPU3 = 2;
const int V210 = 3;
const int Y41P = 4;
const int MIPI = 5;
const int MEDIATEK_COLUMN = 6;
const int MEDIATEK_RASTER = 7;
const int UYYVYY = 8;

const int LINEAR_ROWS = 0;
const int M420_ROWS = 1;
const int TILES = 2;
const int Z_TILES = 3;
const int COLUMNS = 4;

// Encoding: how a result holds a channel.
const int UNORM8 = 0;
const int UNORM16 = 1;
const int HALF = 2;
const int WIDE_GAMUT16 = 3;  // 16 bits from -4 to 4, which holds all of xvYCC between the passes of scaling.
const int FINE32 = 4;        // Signed, with 24 bits after the point, for the same purpose.
const int PACKED_UNORM10 = 5;  // From the lowest bit: 10 bits each of red, green and blue, and 2 of alpha.
const int PACKED_FLOATS = 6;   // The same way: floats of 11, 11 and 10 bits, with no sign.

// Scaler.
const int BILINEAR_SCALER = 0;
const int NEAREST_SCALER = 1;
const int BICUBIC_SCALER = 2;
const int LANCZOS_SCALER = 3;

// The bits of a step's fraction that are kept as an integer. Times the index of any pixel, they still fit an int.
const int STEP_FRACTION_BITS = 15;

// Transfer.
const int BT1886_CURVE = 0;
const int SRGB_CURVE = 1;
const int PQ_CURVE = 2;
const int HLG_CURVE = 3;
const int LINEAR_CURVE = 4;
const int CAMERA_CURVE = 5;

// FieldMethod: which fields the deinterlacer reads.
const int BOB = 0;             // The shown field alone.
const int BETWEEN_FIELDS = 1;  // Also the field after it, and the two before it.
const int AFTER_FIELDS = 2;    // Also the fields before it.

// On Vulkan, in the set of the planes, after them.
const int GEOMETRY_BINDING = 4;
// On Vulkan, in the set of the destination.
const int BLOCK_BINDING = 5;

// The texels of 16 bytes that each region of a tensor has in its table.
const int REGION_TEXELS = 6;
// The rows that tensor_rows.comp leaves follow one another with no gaps, in lines of 2 to the power of this.
const int WORK_LINE_BITS = 11;

// The limits on constants that size arrays.
const int MAX_BLOCK_WIDTH = 16;
const int MAX_TAPS_ACROSS = 8;
const int MAX_RUN_PIXELS = 4;
const int MAX_RUN_LINES = 8;
const int MAX_STRIP_WORDS = 8;  // In one row of one plane, for to_yuv.comp.
