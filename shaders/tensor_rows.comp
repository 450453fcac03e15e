// The first pass of a tensor that is antialiased. It scales the height of just the columns that the second pass needs.
#include "interface.glsl"
#include "encode.glsl"
#include "tensor.glsl"

layout(DESTINATION, INTEGER_FORMAT) writeonly uniform highp uimage2D destination;

void main() {
  read_parameters();
  read_region();
  ivec2 at = ivec2(gl_GlobalInvocationID.xy);
  if (at.x >= column_count || at.y >= inside.w - inside.y) return;
  int column = first_column + at.x;
  vec4 sum = vec4(0.0);
  add_column(sum, column, 1.0, taps_of(at.y, 1));
  imageStore(destination, work_texel(column, at.y), uvec4(ivec3(sum.rgb * (FINE_CODE_OF_ONE / sum.a)), 0));
}
