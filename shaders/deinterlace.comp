// The deinterlacer in the compute stage. An invocation writes a texel of a missing row, and the one of the shown field
// that lies beside it, which it has loaded anyway.
#include "interface.glsl"
#include "deinterlace.glsl"

layout(DESTINATION, INTEGER_FORMAT) writeonly uniform highp uimage2D destination;

void main() {
  read_parameters();
  int column = int(gl_GlobalInvocationID.x);
  int even_row = 2 * int(gl_GlobalInvocationID.y);
  if (column >= scaled_size.x || even_row >= scaled_size.y) return;

  int kept_row = even_row + shown_parity();
  int missing_row = even_row + 1 - shown_parity();
  Around around = load_around(column, missing_row);
  uvec4 kept = shown_parity() == 0 ? around.rows[SHOWN + 1] : around.rows[SHOWN + 2];
  if (kept_row < scaled_size.y) imageStore(destination, ivec2(column, kept_row), as_stored(kept));
  if (missing_row < scaled_size.y) imageStore(destination, ivec2(column, missing_row), as_stored(missing_texel(around)));
}
