// The parameters that do not fit among the push constants: a uniform block on Vulkan, and uniforms on GL. Only the passes
// that need them are given them. This list is the only definition, for C++ (plan::Block) and for GLSL.

// For display.glsl. Coordinates are in the units that its sampler takes: 0 to 1 for whole textures, or else samples.
PARAMETER(vec4, luma_steps)      // What luma's coordinates gain across the destination's area, and then down it.
PARAMETER(vec4, luma_start)      // Luma's coordinates at the first corner of that area, and then 1 over the area's size.
PARAMETER(vec4, chroma_of_luma)  // A factor and then an offset, from luma's coordinates to chroma's.
PARAMETER(vec4, luma_limits)     // The coordinates of the crop's first pixel, and then of its last.
PARAMETER(vec4, chroma_limits)   // Where the chroma of those two lies, short of any padding.
PARAMETER(vec4, shrink_window)   // The pixels that one result pixel covers each way, and then the size of a cell.
PARAMETER(vec4, sample_gains)    // As `gains`, for values as the sampler gives them.
PARAMETER(vec4, sample_offsets)  // What is added to red, green and blue, and then the gain of luma.

// For whole.glsl. The first two take the driver's RGB back to Y, U and V from 0 to 1.
PARAMETER(vec4, drivers_luma)    // The weights of red, green and blue, and then the span from black to white.
PARAMETER(vec4, drivers_levels)  // The gains of B - Y and of R - Y, and then the levels of black and of no colour.
PARAMETER(vec4, whole_chroma_limits)  // The least and greatest coordinates at which the driver blends in no padding.
PARAMETER(vec2, whole_pixel_size)  // 1 over the size of the frame.

// For resample.glsl. Each pair is across and down. Floats alone would misplace the taps of a long line.
PARAMETER(ivec4, centre_pixels)   // The whole pixels of the first result pixel's centre, and then of the step to the next.
PARAMETER(vec4, centre_rests)     // The fraction of that centre, and then what `step_fractions` leaves of the step.
PARAMETER(vec4, kernel_widths)    // How far the kernel reaches in source pixels, and then 1 over how much it is widened.
PARAMETER(ivec4, inside)          // The first pixel of the result that lies in the picture, and then the first past that.
PARAMETER(ivec2, step_fractions)  // The first STEP_FRACTION_BITS of the step's fraction.

// For tensor.comp, in the order of the tensor's channels. An element is c * gain + offset.
PARAMETER(vec4, element_gains)
PARAMETER(vec4, element_offsets)
PARAMETER(vec4, fill_elements)   // The elements of a bar.
PARAMETER(vec2, element_limits)  // The least and the greatest that the type holds.
PARAMETER(int, first_word)       // Of the tensor in its buffer.

// For light.glsl. Light is 1 at SDR white.
PARAMETER(vec4, to_red)  // The rows of the matrix between the two sets of primaries.
PARAMETER(vec4, to_green)
PARAMETER(vec4, to_blue)
PARAMETER(vec4, tone_range)       // A factor and an offset that take log2 of the knee to -1, and of the peak to 1.
PARAMETER(vec4, tone_low_terms)   // A polynomial in that, which gives log2 of the mapped light. The lowest power is first.
PARAMETER(vec4, tone_high_terms)
