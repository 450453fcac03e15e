// The store layer of the compute kernels: writes pixels to an image (STORE_IMAGE, with IMAGE_FORMAT if the image is to
// have one), to an RGBA8 image that is bound as 32-bit words (STORE_WORDS), to an image of integers
// (STORE_CODES16 and STORE_CODES32), or to a buffer (STORE_BUFFER).

#if defined(STORE_IMAGE)
#ifdef IMAGE_FORMAT
layout(DESTINATION, IMAGE_FORMAT) writeonly uniform highp image2D destination;
#else
layout(DESTINATION) writeonly uniform highp image2D destination;
#endif

void store_finished(ivec2 pixel, vec4 colour) { imageStore(destination, place_of(pixel), as_normalised(colour)); }
#elif defined(STORE_WORDS)
layout(DESTINATION, INTEGER_FORMAT) writeonly uniform highp uimage2D destination;

void store_finished(ivec2 pixel, vec4 colour) { imageStore(destination, place_of(pixel), uvec4(as_word(colour))); }
#elif defined(STORE_CODES16) || defined(STORE_CODES32)

layout(DESTINATION, INTEGER_FORMAT) writeonly uniform highp uimage2D destination;

void store_finished(ivec2 pixel, vec4 colour) { imageStore(destination, place_of(pixel), as_codes(colour)); }
#else
// One buffer, seen in three widths.
layout(DESTINATION, std430) writeonly buffer Words { uint destination[]; };
layout(DESTINATION, std430) writeonly buffer Pairs { uvec2 destination_pairs[]; };
layout(DESTINATION, std430) writeonly buffer Quads { uvec4 destination_quads[]; };

int pixel_index(ivec2 pixel) {
  ivec2 at = place_of(pixel);
  return at.y * destination_pitch + at.x;
}

void store_finished(ivec2 pixel, vec4 colour) {
  if (is_one_word()) {
    destination[pixel_index(pixel)] = as_word(colour);
  } else {
    destination_pairs[pixel_index(pixel)] = as_two_words(colour);
  }
}
#endif

void store(ivec2 pixel, vec4 colour) { store_finished(pixel, finish_pixel(colour, pixel)); }

bool is_result_column(int x) { return WHOLE_BLOCKS || uint(x) < uint(scaled_size.x); }

// Four pixels in a row, of which those inside the result are written.
void store_four(ivec2 pixel, mat4 colours) {
  UNROLL for (int i = 0; i < 4; ++i) colours[i] = finish_pixel(colours[i], pixel + ivec2(i, 0));
#ifdef STORE_BUFFER
  if (WIDE_STORES) {
    if (!is_result_column(pixel.x)) return;
    if (is_one_word()) {
      uvec4 words = uvec4(as_word(colours[0]), as_word(colours[1]), as_word(colours[2]), as_word(colours[3]));
      destination_quads[pixel_index(pixel) >> 2] = keep_packing_vectorised(words);
    } else {
      int index = pixel_index(pixel) >> 1;
      destination_quads[index] = keep_packing_vectorised(uvec4(as_two_words(colours[0]), as_two_words(colours[1])));
      destination_quads[index + 1] = keep_packing_vectorised(uvec4(as_two_words(colours[2]), as_two_words(colours[3])));
    }
    return;
  }
#endif
  UNROLL for (int i = 0; i < 4; ++i) {
    if (is_result_column(pixel.x + i)) store_finished(pixel + ivec2(i, 0), colours[i]);
  }
}
