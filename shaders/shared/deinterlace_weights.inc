// The weights of the adaptive deinterlacer, for C++ and for GLSL. docs/deinterlacing.md explains each term. They were
// fitted to natural footage for the least squared error. The first column is for a field whose successor is in the same
// frame, and the second for a field that has only predecessors.

// The estimate for a moving picture, in 128ths.
WEIGHT(SHARPEN, 12, 12)          // The field's rows at distance 1, less those at distance 3.
WEIGHT(NEAR_DETAIL, 7, 3)        // The other field's row, less its neighbours at distance 2...
WEIGHT(FAR_DETAIL, -3, -2)       // ...and at distance 4.

// The estimate for a still picture, in 128ths.
WEIGHT(FOLLOW_CHANGE, 10, 23)    // How the field's own rows have changed in one frame.
WEIGHT(AVERAGE_NOISE, 0, -18)    // How the missing row has changed in one frame.

// The evidence of motion, in 16ths.
WEIGHT(MISSING_CHANGE, 9, 18)
WEIGHT(OWN_CHANGE, 10, 10)
WEIGHT(COMB, 5, 3)

// The vertical detail that interpolating would lose, in 16ths.
WEIGHT(CURVATURE, 6, 8)
WEIGHT(SLOPE, 9, 6)
WEIGHT(OTHER_CURVATURE, 4, 5)
WEIGHT(NOISE_FLOOR, 32, 32)
