// Where the planes of a frame lie, with a number for each plane. It is fixed for the life of a Planes: a uniform buffer
// on Vulkan, and uniforms on GL. This list is the only definition, for C++ (plan::PlaneGeometry) and for GLSL.
PARAMETER(ivec4, plane_offset)  // Bytes from the start of the plane's buffer or texture to its first sample.
PARAMETER(ivec4, plane_stride)  // Bytes from row to row; for COLUMNS, from column to column.
PARAMETER(ivec4, plane_line)    // Bytes in a line of a texture that holds tiles as they lie in memory.
PARAMETER(ivec4, plane_rows)
PARAMETER(ivec4, plane_line_bits)  // For planes in columns, whose lines are a power of two: its exponent.
