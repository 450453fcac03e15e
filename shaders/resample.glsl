// The triangle filter for pixel `index` of a line of `from` pixels scaled to `to`. Distances are integers, in
// units of 1 / (2 * to) pixels, as floats would misplace the taps of a long line.
struct Triangle {
  int first;
  int last;
  int centre;
  int radius;
  int pitch;
};

Triangle triangle(int index, int from, int to) {
  int centre = (2 * index + 1) * from - to;
  int radius = 2 * max(from, to);
  int pitch = 2 * to;
  return Triangle(max(centre - radius + pitch, 0) / pitch, min((centre + radius - 1) / pitch, from - 1), centre, radius, pitch);
}

float tap_weight(Triangle shape, int tap) { return float(shape.radius - abs(tap * shape.pitch - shape.centre)); }
