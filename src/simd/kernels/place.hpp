// Copies finished pixels to their place in the result, mirrored or transposed.

constexpr std::ptrdiff_t as_step(std::size_t count) { return static_cast<std::ptrdiff_t>(count); }

/// Copies a rectangle of the placement, a pixel at a time.
template <std::size_t pixel_bytes>
HWY_INLINE void place_one_by_one(const Placement& how, std::size_t first_pixel, std::size_t first_row,
                                 std::size_t end_row) {
  constexpr std::size_t from_bytes = pixel_bytes == 8 ? 8 : 4;
  for (std::size_t x = first_pixel; x < how.pixels; ++x) {
    for (std::size_t y = first_row; y < end_row; ++y) {
      std::memcpy(how.to + as_step(x) * how.to_pixel_step + as_step(y) * how.to_row_step,
                  how.from + x * from_bytes + as_step(y) * how.from_row_step, pixel_bytes);
    }
  }
}

/// Stores four pixels, of which the first goes to `to` and the others follow it in the direction that it was made for.
template <std::size_t pixel_bytes>
class FourPixels {
 public:
  HWY_INLINE explicit FourPixels(std::ptrdiff_t step) : start_(std::min<std::ptrdiff_t>(3 * step, 0)) {
    ByteOrder order{};
    for (std::size_t byte = 0; byte < 4 * pixel_bytes; ++byte) {
      const std::size_t pixel = byte / pixel_bytes;
      order[byte] = static_cast<std::uint8_t>(4 * (step < 0 ? 3 - pixel : pixel) + byte % pixel_bytes);
    }
    order_ = hn::LoadU(block_u8, order.data());
  }

  template <class Vector>
  HWY_INLINE void store(Vector pixels, std::uint8_t* to) const {
    const Block ordered = hn::TableLookupBytes(hn::BitCast(block_u8, pixels), order_);
    if constexpr (pixel_bytes == 4) {
      store_bytes(ordered, to + start_);
    } else if constexpr (pixel_bytes == 1) {
      store_bytes(hn::LowerHalf(hn::LowerHalf(ordered)), to + start_);
    } else {
      store_bytes(hn::LowerHalf(ordered), to + start_);
    }
    if constexpr (pixel_bytes == 3)
      store_bytes(hn::LowerHalf(hn::LowerHalf(hn::ShiftRightBytes<8>(block_u8, ordered))), to + start_ + 8);
  }

 private:
  std::ptrdiff_t start_;
  Block order_;
};

template <std::size_t pixel_bytes>
HWY_NOINLINE void place_along_rows(const Placement how) {
  const FourPixels<pixel_bytes> four(how.to_pixel_step);
  const std::size_t whole_pixels = how.pixels / 4 * 4;
  for (std::size_t y = 0; y < how.rows; ++y) {
    const std::uint8_t* from = how.from + as_step(y) * how.from_row_step;
    std::uint8_t* to = how.to + as_step(y) * how.to_row_step;
    for (std::size_t x = 0; x < whole_pixels; x += 4)
      four.store(hn::LoadU(block_u8, from + 4 * x), to + as_step(x) * how.to_pixel_step);
  }
  place_one_by_one<pixel_bytes>(how, whole_pixels, 0, how.rows);
}

/// Transposes the 4x4 pixels from column x and row y.
template <std::size_t pixel_bytes>
HWY_INLINE void transpose_square(const Placement& how, const FourPixels<pixel_bytes>& four, std::size_t x,
                                 std::size_t y) {
  const hn::Full128<std::uint32_t> pixels;
  const std::uint8_t* from = how.from + 4 * x + as_step(y) * how.from_row_step;
  auto a = load_bytes(pixels, from);
  auto b = load_bytes(pixels, from + how.from_row_step);
  auto c = load_bytes(pixels, from + 2 * how.from_row_step);
  auto d = load_bytes(pixels, from + 3 * how.from_row_step);
  transpose_blocks(a, b, c, d);
  std::uint8_t* to = how.to + as_step(x) * how.to_pixel_step + as_step(y) * how.to_row_step;
  four.store(a, to);
  four.store(b, to + how.to_pixel_step);
  four.store(c, to + 2 * how.to_pixel_step);
  four.store(d, to + 3 * how.to_pixel_step);
}

/// The inner loop goes along the rows of the result.
template <std::size_t pixel_bytes>
HWY_NOINLINE void place_transposed(const Placement how) {
  const FourPixels<pixel_bytes> four(how.to_row_step);
  const std::size_t whole_pixels = how.pixels / 4 * 4;
  const std::size_t whole_rows = how.rows / 4 * 4;
  for (std::size_t x = 0; x < whole_pixels; x += 4) {
    for (std::size_t y = 0; y < whole_rows; y += 4) transpose_square(how, four, x, y);
  }
  place_one_by_one<pixel_bytes>(how, whole_pixels, 0, whole_rows);
  if (whole_rows < how.rows) place_one_by_one<pixel_bytes>(how, 0, whole_rows, how.rows);
}

/// The inner loop takes the shorter step.
template <std::size_t pixel_bytes>
HWY_NOINLINE void place_without_vectors(const Placement how) {
  if (std::abs(how.to_row_step) < std::abs(how.to_pixel_step))
    return place_one_by_one<pixel_bytes>(how, 0, 0, how.rows);
  for (std::size_t y = 0; y < how.rows; ++y) place_one_by_one<pixel_bytes>(how, 0, y, y + 1);
}

void place(const Placement& how) {
  if (how.to_pixel_bytes == 8) return place_without_vectors<8>(how);
  const bool keeps_rows = std::abs(how.to_pixel_step) == as_step(how.to_pixel_bytes);
  const bool transposes = std::abs(how.to_row_step) == as_step(how.to_pixel_bytes);
  as_constant<1U, 2U, 3U, 4U>(how.to_pixel_bytes, [&](auto pixel_bytes) HWY_ATTR {
    if (keeps_rows) return place_along_rows<pixel_bytes>(how);
    if (transposes) return place_transposed<pixel_bytes>(how);
    place_without_vectors<pixel_bytes>(how);
  });
}
