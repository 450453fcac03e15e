// What the two passes of a tensor share. Both count pixels in the upright picture, and the third dimension of a
// dispatch counts the items of the batch.
#include "resample.glsl"

// The table of regions; see plan::TensorRegion. A frame's planes and the tensor may take all four storage buffers that
// Vulkan guarantees, and GLES 3.1 has no texel buffers.
#ifdef VULKAN
layout(set = 2, binding = 0) uniform highp isamplerBuffer regions;
ivec4 region_texel(int index) { return texelFetch(regions, index); }
#else
layout(binding = REGIONS_BINDING, std430) readonly buffer Regions { ivec4 regions[]; };
ivec4 region_texel(int index) { return regions[index]; }
#endif

int first_column;  // Of the picture, that any tap of this item reaches...
int column_count;  // ...and how many they reach.
int first_work_texel;

// This replaces some of the parameters. The centres count from the first pixel that is `inside`.
void read_region() {
  int first = int(gl_WorkGroupID.z) * REGION_TEXELS;
  centre_pixels = region_texel(first);
  centre_rests = intBitsToFloat(region_texel(first + 1));
  kernel_widths = intBitsToFloat(region_texel(first + 2));
  inside = region_texel(first + 3);
  step_fractions = region_texel(first + 4).xy;
  ivec4 work = region_texel(first + 5);
  first_column = work.x;
  column_count = work.y;
  first_work_texel = work.z;
}

// Where the first pass leaves a column of the picture, once it is scaled to a row that is inside.
ivec2 work_texel(int column, int row) {
  int index = first_work_texel + row * column_count + column - first_column;
  return ivec2(index & ((1 << WORK_LINE_BITS) - 1), index >> WORK_LINE_BITS);
}

#ifndef FETCH_WORK
// Adds one column of the picture to a sum of colours, whose fourth member is the sum of their weights. The turn of this
// pass leads from the picture back to the frame.
void add_column(inout vec4 sum, int column, float column_weight, Taps down) {
  int last = SCALER == NEAREST_SCALER ? down.first : down.last;
  for (int row = down.first; row <= last; ++row)
    sum += column_weight * weight_of(down, row) * vec4(source_pixel(place_of(ivec2(column, row))).rgb, 1.0);
}
#endif
