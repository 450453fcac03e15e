// Bilinear interpolation of one component's codes, with full precision. Sample i lies at position i.

// The corners are in raster order.
float blend_corners(vec4 corners, vec2 position) {
  vec2 t = fract(position);
  vec2 rows = mix(corners.xz, corners.yw, t.x);
  return mix(rows.x, rows.y, t.y);
}

// For a component that can_gather() allows. At a whole position, the samples after it have no weight.
float gathered_bilinear(Component component, vec2 position) {
  return blend_corners(gather_codes(component, floor(position)), position);
}

// For any component. No sample past `last` is fetched.
float fetched_bilinear(Component component, vec2 position, ivec2 last) {
  ivec2 first = ivec2(position);
  ivec2 second = min(first + 1, last);
  vec4 corners;
  UNROLL for (int i = 0; i < 4; ++i) corners[i] = fetch_code(component, (i & 1) == 0 ? first.x : second.x, i < 2 ? first.y : second.y);
  return blend_corners(corners, position);
}
