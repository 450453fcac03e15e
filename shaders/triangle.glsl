// The triangle filter for pixel `index` of a line of `from` pixels scaled to `to`. Distances are integers, in
// units of 1 / (2 * to) source pixels, as floats would misplace the taps of a long line.
struct Triangle {
  int centre;
  int radius;
  int pitch;  // From one source pixel to the next.
  int last_pixel;
};

Triangle triangle(int index, int from, int to) {
  return Triangle((2 * index + 1) * from - to, 2 * max(from, to), 2 * to, from - 1);
}

// The source pixel at or before a distance that is not negative. GPUs have no integer division, so this corrects a
// float's estimate, which is off by one at most.
int pixel_before(Triangle shape, int distance) {
  int estimate = int(float(distance) * (1.0 / float(shape.pitch)));
  int rest = distance - estimate * shape.pitch;
  return estimate + (rest >= shape.pitch ? 1 : 0) - (rest < 0 ? 1 : 0);
}

// Taps outside the line are dropped.
int first_tap(Triangle shape) { return pixel_before(shape, max(shape.centre - shape.radius + shape.pitch, 0)); }
int last_tap(Triangle shape) { return min(pixel_before(shape, shape.centre + shape.radius - 1), shape.last_pixel); }

// Not normalised, and 0 outside the triangle.
float tap_weight(Triangle shape, int tap) { return float(max(shape.radius - abs(tap * shape.pitch - shape.centre), 0)); }
