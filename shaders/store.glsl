// The store layer: clamps, rounds, turns and writes a pixel, to an image (STORE_IMAGE, with IMAGE_FORMAT if the
// image is to have one) or to a buffer (STORE_BUFFER).

// The values of kernel::Encoding.
const int UNORM8 = 0;
const int UNORM16 = 1;
const int HALF = 2;
const int BETWEEN_PASSES = 3;  // Signed 16-bit fractions of PASS_RANGE, which holds all of xvYCC.
const float PASS_RANGE = 4.0;

vec4 clamped(vec4 colour) { return flag(UNCLAMPED) ? colour : clamp(colour, 0.0, 1.0); }
vec4 in_stored_order(vec4 colour) { return flag(SWAP_RED_BLUE) ? colour.bgra : colour; }
uvec4 codes_of(vec4 colour, float top) { return nearest_codes(clamp(colour, 0.0, 1.0), top); }

ivec2 place(ivec2 pixel) {
  ivec2 direction = ivec2(flag(MIRROR_X) ? -1 : 1, flag(MIRROR_Y) ? -1 : 1);
  return origin + direction * (flag(TRANSPOSE) ? pixel.yx : pixel);
}

#ifdef STORE_IMAGE
#ifdef IMAGE_FORMAT
layout(DESTINATION, IMAGE_FORMAT) writeonly uniform highp image2D destination;
#else
layout(DESTINATION) writeonly uniform highp image2D destination;
#endif

void store(ivec2 pixel, vec4 colour) {
  // A normalised image clamps by itself, but the specifications let it round either way.
  if (ENCODING == HALF) {
    colour = clamped(colour);
  } else if (flag(ROUND_IN_SHADER)) {
    float top = ENCODING == UNORM8 ? 255.0 : 65535.0;
    colour = vec4(codes_of(colour, top)) / top;
  }
  imageStore(destination, place(pixel), in_stored_order(colour));
}
#else
layout(DESTINATION, std430) writeonly buffer Words { uint destination[]; };
layout(DESTINATION, std430) writeonly buffer Quads { uvec4 destination_quads[]; };

int pixel_index(ivec2 pixel) {
  ivec2 at = place(pixel);
  return at.y * destination_pitch + at.x;
}

uint pack_unorm8(vec4 colour) {
  uvec4 codes = codes_of(in_stored_order(colour), 255.0);
  return codes.r | codes.g << 8 | codes.b << 16 | codes.a << 24;
}

uvec2 pack_16(vec4 colour) {
  if (ENCODING == UNORM16) {
    uvec4 codes = codes_of(colour, 65535.0);
    return codes.rb | codes.ga << 16;
  }
  colour = clamped(colour);
  if (ENCODING == HALF) return uvec2(packHalf2x16(colour.rg), packHalf2x16(colour.ba));
  return uvec2(packSnorm2x16(colour.rg / PASS_RANGE), packSnorm2x16(colour.ba / PASS_RANGE));
}

void store(ivec2 pixel, vec4 colour) {
  int index = pixel_index(pixel);
  if (ENCODING == UNORM8) {
    destination[index] = pack_unorm8(colour);
  } else {
    uvec2 halves = pack_16(colour);
    destination[2 * index] = halves.x;
    destination[2 * index + 1] = halves.y;
  }
}
#endif

// Four pixels in a row, of which those inside the crop are written.
void store_four(ivec2 pixel, mat4 colours) {
#ifdef STORE_BUFFER
  if (flag(WIDE_STORES)) {
    uvec4 quad = uvec4(pack_unorm8(colours[0]), pack_unorm8(colours[1]), pack_unorm8(colours[2]), pack_unorm8(colours[3]));
    // This changes no opaque pixel. It keeps llvmpipe from moving the packing into its loop over single lanes.
    quad = max(quad, uint(destination_pitch));
    if (flag(WHOLE_BLOCKS) || uint(pixel.x - crop.x) < uint(crop.z)) destination_quads[pixel_index(pixel) >> 2] = quad;
    return;
  }
#endif
  UNROLL for (int i = 0; i < 4; ++i) {
    if (flag(WHOLE_BLOCKS) || uint(pixel.x + i - crop.x) < uint(crop.z)) store(pixel + ivec2(i, 0), colours[i]);
  }
}
