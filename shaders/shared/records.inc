// The types of RECORD constants. This text is both GLSL and C++. A record has four members, all of them ints.

// Where the samples of Y, U, V or alpha lie in a row.
struct Component {
  int plane;
  int first_bit;
  int step;   // Bits from one sample to the next.
  int depth;  // 0 if the format lacks the component.
};

// How a plane's rows are cut into texels.
struct Texels {
  int bytes;          // Of a texel...
  int channel_bytes;  // ...and of each of its channels.
  int group_pixels;   // A row is a whole number of groups, each covering this many pixels...
  int group_bytes;    // ...in this many bytes.
};
