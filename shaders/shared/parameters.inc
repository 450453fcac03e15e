// What may change from one conversion to the next without a new pipeline: push constants on Vulkan, and uniforms on GL.
// This list is the only definition, for C++ (plan::Parameters) and for GLSL.
PARAMETER(vec4, gains)              // As in YuvgpuPicture.
PARAMETER(ivec4, crop)              // The part of this pass's source that is used: x, y, width, height.
PARAMETER(ivec4, field_plane)       // For deinterlacing: the shown parity, the stored rows, and the last stored column.
PARAMETER(vec2, luma_range)         // The code of black, and the worth of one code.
PARAMETER(vec2, chroma_scale)       // The worth of one code of U, and of V.
PARAMETER(vec2, chroma_phase)       // Where the first chroma sample lies, in pixels.
PARAMETER(ivec2, frame_size)        // Without any padding on the right and below.
PARAMETER(ivec2, first_chroma)      // The first chroma sample that is not padding.
PARAMETER(ivec2, scaled_size)       // What this pass makes of the crop, before it is turned.
PARAMETER(ivec2, origin)            // Where the first pixel of that lands in the destination.
PARAMETER(int, destination_pitch)   // In pixels, if the destination is a buffer.
PARAMETER(float, opacity)
PARAMETER(vec4, fill_colour)        // For a bar, as the attachment is to be given it.
