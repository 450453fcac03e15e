// Blends rows of chroma and applies the matrix, on the way to pixels or to rows of floats.

/// A YuvRow, with its numbers in vectors.
template <std::size_t luma_bytes, std::size_t taps>
class Decoder {
 public:
  HWY_INLINE explicit Decoder(const YuvRow& row)
      : u_(row.u),
        v_(row.v),
        luma_mask_(hn::Set(i32, ((1 << row.luma.depth) - 1) << row.luma.shift)),
        // The sample's bits are masked where they lie, and the gain makes up for that.
        luma_gain_(splat(luma_bytes == 1 ? row.matrix->luma_gain
                                         : row.matrix->luma_gain / static_cast<float>(1 << row.luma.shift))),
        offset_(splat(row.matrix->offset)),
        red_from_v_(splat(row.matrix->red_from_v)),
        green_from_u_(splat(row.matrix->green_from_u)),
        green_from_v_(splat(row.matrix->green_from_v)),
        blue_from_u_(splat(row.matrix->blue_from_u)) {
    for (std::size_t tap = 1; tap < taps; ++tap) weights_[tap - 1] = splat(row.weights[tap]);
  }

  HWY_INLINE Colour operator()(std::size_t x, const std::uint8_t* luma) const {
    const Ints codes =
        luma_bytes == 1 ? load_widened<std::uint8_t>(luma) : hn::And(load_widened<Code>(luma), luma_mask_);
    const Floats y = hn::MulAdd(to_float(codes), luma_gain_, offset_);
    const Floats u = blended(u_, x);
    const Floats v = blended(v_, x);
    return {hn::MulAdd(v, red_from_v_, y), hn::MulAdd(v, green_from_v_, hn::MulAdd(u, green_from_u_, y)),
            hn::MulAdd(u, blue_from_u_, y)};
  }

 private:
  [[nodiscard]] HWY_INLINE Floats blended(const std::array<const float*, 4>& rows, std::size_t x) const {
    Floats sum = hn::LoadU(f32, rows[0] + x);
    for (std::size_t tap = 1; tap < taps; ++tap)
      sum = hn::MulAdd(hn::LoadU(f32, rows[tap] + x), weights_[tap - 1], sum);
    return sum;
  }

  std::array<const float*, 4> u_;
  std::array<const float*, 4> v_;
  std::array<Floats, taps - 1> weights_;
  Ints luma_mask_;
  Floats luma_gain_;
  Floats offset_;
  Floats red_from_v_;
  Floats green_from_u_;
  Floats green_from_v_;
  Floats blue_from_u_;
};

/// Calls use(luma_bytes, taps) with the row's two numbers as constants.
template <class Use>
HWY_INLINE void with_shape_of(const YuvRow& row, const Use& use) {
  as_constant<1, 2>(row.luma.word_bytes, [&](auto luma_bytes) HWY_ATTR {
    as_constant<1, 2, 4>(row.chroma_taps, [&](auto taps) HWY_ATTR { use(luma_bytes, taps); });
  });
}

template <std::size_t luma_bytes, std::size_t taps, std::size_t pixel_bytes>
HWY_NOINLINE void to_pixels_with(const YuvRow& row, RgbFormat format, int alpha, std::size_t count, std::uint8_t* out) {
  const Decoder<luma_bytes, taps> decode(row);
  const Octets order = pixel_order(format);
  const Ints alphas = hn::Set(i32, alpha);
  constexpr Access access{.in_bytes = luma_bytes, .out_bytes = pixel_bytes, .excess = excess_for(pixel_bytes)};
  for_each_step<access>(row.luma.bytes, out, count,
                        [&](std::size_t x, const std::uint8_t* luma, std::uint8_t* pixels)
                            YUVGPU_STEP { store_8_bits<pixel_bytes>(decode(x, luma), alphas, order, pixels); });
}

void to_pixels(const YuvRow& row, RgbFormat format, int alpha, std::size_t count, std::uint8_t* out) {
  with_shape_of(row, [&](auto luma_bytes, auto taps) HWY_ATTR {
    if (!stores_alpha(format)) return to_pixels_with<luma_bytes, taps, 3>(row, format, alpha, count, out);
    to_pixels_with<luma_bytes, taps, 4>(row, format, alpha, count, out);
  });
}

template <std::size_t luma_bytes, std::size_t taps>
HWY_NOINLINE void to_planes_with(const YuvRow& row, Limits limits, std::size_t count, const Planes out) {
  const Decoder<luma_bytes, taps> decode(row);
  const Floats least = splat(limits.least);
  const Floats most = splat(limits.most);
  for_each_step<Access{.in_bytes = luma_bytes}>(row.luma.bytes, nullptr, count,
                                                [&](std::size_t x, const std::uint8_t* luma, auto) YUVGPU_STEP {
                                                  store_colour(clamped(decode(x, luma), least, most), out, x);
                                                });
}

void to_planes(const YuvRow& row, Limits limits, std::size_t count, const Planes& out) {
  with_shape_of(
      row, [&](auto luma_bytes, auto taps) HWY_ATTR { to_planes_with<luma_bytes, taps>(row, limits, count, out); });
}

/// Packing saturates at black, so only white needs a clamp. It also leaves each block with four columns from the first
/// half of the vector, and four from the second.
template <std::size_t luma_bytes, std::size_t taps>
HWY_NOINLINE void to_fixed_with(YuvRow row, std::size_t count, const PlanesOf<Fixed> out) {
  const YuvMatrix& codes = *row.matrix;
  const YuvMatrix fixed{256 * codes.luma_gain,    256 * (codes.offset - 128), 256 * codes.red_from_v,
                        256 * codes.green_from_u, 256 * codes.green_from_v,   256 * codes.blue_from_u};
  row.matrix = &fixed;
  const Decoder<luma_bytes, taps> decode(row);
  const Shorts white = hn::Set(i16, (255 - 128) * 256);
  constexpr Access access{.items = 2 * lanes, .in_bytes = luma_bytes, .may_overlap = false};
  for_each_step<access>(row.luma.bytes, nullptr, count, [&](std::size_t x, const std::uint8_t* luma, auto) YUVGPU_STEP {
    const Colour first = decode(x, luma);
    const Colour second = decode(x + lanes, luma + lanes * luma_bytes);
    hn::StoreU(hn::Min(pack_blocks(rounded(first.red), rounded(second.red)), white), i16, out[0] + x);
    hn::StoreU(hn::Min(pack_blocks(rounded(first.green), rounded(second.green)), white), i16, out[1] + x);
    hn::StoreU(hn::Min(pack_blocks(rounded(first.blue), rounded(second.blue)), white), i16, out[2] + x);
  });
}

void to_fixed(const YuvRow& row, std::size_t count, const PlanesOf<Fixed>& out) {
  with_shape_of(row, [&](auto luma_bytes, auto taps) HWY_ATTR { to_fixed_with<luma_bytes, taps>(row, count, out); });
}
