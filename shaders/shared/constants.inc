// What a pipeline is specialized for. This list is the only definition, for C++ (plan::Constants) and for GLSL.
// Each line gives a type, the name in C++ and the name in GLSL. To add a constant, add a line.
//
// kernels.inc says which groups each kernel reads. No other constant makes a difference to its pipeline, and on GL no
// other is declared.

// Which bits are Y, U, V and alpha.
GROUP(components)
RECORD(Component, y, Y)
RECORD(Component, u, U)
RECORD(Component, v, V)
RECORD(Component, a, A)

// How the samples lie in memory, for the kernels that fetch them unfiltered.
GROUP(memory)
CHOICE(Packing, packing, PACKING)
CHOICE(Arrangement, arrangement, ARRANGEMENT)
NUMBER(tile_bytes, TILE_BYTES)
NUMBER(luma_tile_rows, LUMA_TILE_ROWS)
NUMBER(chroma_tile_rows, CHROMA_TILE_ROWS)
RECORD(Texels, plane0, PLANE_0)
RECORD(Texels, plane1, PLANE_1)
RECORD(Texels, plane2, PLANE_2)
RECORD(Texels, plane3, PLANE_3)
FLAG(bottom_up, BOTTOM_UP)
FLAG(unaligned_buffer, UNALIGNED_BUFFER)  // A texel may lie across two words of its buffer.
FLAG(gathers, GATHERS)

// How chroma and fields are reconstructed exactly.
GROUP(chroma)
NUMBER(sub_x, SUB_X)                // The chroma block.
NUMBER(sub_y, SUB_Y)
CHOICE(Filter, filter, CHROMA_FILTER)
CHOICE(Field, field, FIELD)
NUMBER(matrix_kind, MATRIX_KIND)  // YUVGPU_COLOUR_DIFFERENCES or one of those after it.
FLAG(skips_first_chroma, SKIPS_FIRST_CHROMA)  // There is padding on the left or above.

// The share of one invocation of blocks.comp or to_yuv.comp.
GROUP(strips)
NUMBER(block_width, BLOCK_WIDTH)    // blocks.comp converts this many columns...
NUMBER(bands, BANDS)                // ...of this many bands.
NUMBER(unrolled_bands, UNROLLED_BANDS)  // All of those, or 1 if they are to stay a loop.
NUMBER(unrolled_rows, UNROLLED_ROWS)    // Likewise for the rows of a band. Rows that are gathered together stay so.
FLAG(gathers_row_pairs, GATHERS_ROW_PAIRS)  // Each gather of luma serves two rows of a band.

// How a compute kernel may store.
GROUP(stores)
FLAG(whole_blocks, WHOLE_BLOCKS)    // The crop starts and ends between two blocks.
FLAG(wide_stores, WIDE_STORES)      // Four pixels in a row start on a 16-byte boundary of the buffer.

// Exact scaling.
GROUP(scaling)
FLAG(scales_width, SCALES_WIDTH)
FLAG(scales_height, SCALES_HEIGHT)
FLAG(only_enlarges, ONLY_ENLARGES)  // It scales, and neither side shrinks.
NUMBER(taps_across, TAPS_ACROSS)    // The most that stretch.comp needs for any column.
NUMBER(column_rows, COLUMN_ROWS)    // An invocation makes this many rows of a scaled result.
CHOICE(Encoding, work_encoding, WORK_ENCODING)  // Of what an earlier pass has left.

// Scaling with any scaler and region.
GROUP(resampling)
CHOICE(Scaler, scaler, SCALER)
FLAG(multiplies_by_alpha, MULTIPLIES_BY_ALPHA)  // The first pass weighs colour by alpha...
FLAG(divides_by_alpha, DIVIDES_BY_ALPHA)        // ...and the last makes it straight again.
NUMBER(run_pixels, RUN_PIXELS)      // An invocation of resample.comp makes this many pixels along the scaled axis...
NUMBER(run_lines, RUN_LINES)        // ...in each of this many lines.

// Quality::display.
GROUP(display)
FLAG(clamps_coordinates, CLAMPS_COORDINATES)  // Coordinates are in samples, and must be kept within their limits.
FLAG(shares_coordinates, SHARES_COORDINATES)  // Chroma's coordinates are luma's, so Mali can sample both planes at once.
FLAG(averages_cells, AVERAGES_CELLS)          // The picture shrinks by more than 2, so one tap would alias.

// The colour stage.
GROUP(colour)
FLAG(converts_colour, CONVERTS_COLOUR)
CHOICE(Transfer, transfer, FROM_CURVE)
CHOICE(Transfer, to_transfer, TO_CURVE)
FLAG(converts_primaries, CONVERTS_PRIMARIES)
FLAG(maps_tones, MAPS_TONES)
FLAG(keeps_light, KEEPS_LIGHT)      // The result is linear floats, which may be negative or above 1.
FLAG(makes_grey, MAKES_GREY)
FLAG(dithers, DITHERS)
FLAG(rows_go_up, ROWS_GO_UP)        // It dithers into a destination whose first row is the bottom one.

// Deinterlacing. The pass fills one plane, whose samples Y describes.
GROUP(fields)
CHOICE(FieldMethod, field_method, FIELD_METHOD)
FLAG(single_field, SINGLE_FIELD)
FLAG(keeps_layout, KEEPS_LAYOUT)    // Its rows are laid out as the source's are. If not, they are 16-bit codes of Y.
NUMBER(stored_bytes, STORED_BYTES)  // Of each texel that is written.

// The RGB side: the result, or for to_yuv.comp the source.
GROUP(rgb)
CHOICE(Encoding, encoding, ENCODING)
FLAG(swap_red_blue, SWAP_RED_BLUE)
FLAG(transpose, TRANSPOSE)
FLAG(mirror_x, MIRROR_X)
FLAG(mirror_y, MIRROR_Y)
FLAG(undo_srgb, UNDO_SRGB)          // The attachment is to be given the light of an sRGB signal, as it may encode that.
FLAG(stores_round_to_nearest, STORES_ROUND_TO_NEAREST)
FLAG(keeps_overshoot, KEEPS_OVERSHOOT)  // The other axis is still to be scaled, so nothing is clamped yet.
FLAG(applies_opacity, APPLIES_OPACITY)  // Alpha is multiplied by the opacity, even if the format has none.
FLAG(has_border, HAS_BORDER)        // Some pixels of the result may lie outside the picture.
FLAG(blends, BLENDS)                // The fragment is premultiplied, and goes over what the attachment holds.

// The elements of a tensor.
GROUP(elements)
NUMBER(element_bytes, ELEMENT_BYTES)  // 4 and 2 are floats, and 1 is an integer.
FLAG(interleaves, INTERLEAVES)      // The three channels of a pixel are neighbours in memory.
FLAG(whole_words, WHOLE_WORDS)      // Each row starts on a word.

// What interface.glsl itself reads. All but the first are what the driver is known to do; see plan::Traits.
GROUP(every_kernel)
FLAG(unclamped, UNCLAMPED)
FLAG(adds_round_to_nearest, ADDS_ROUND_TO_NEAREST)
FLAG(texels_are_exact, TEXELS_ARE_EXACT)
FLAG(stores_lane_by_lane, STORES_LANE_BY_LANE)
