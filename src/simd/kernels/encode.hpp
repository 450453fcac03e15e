// From the pixels of each RGB format towards YUV.

/// Reads pixels of 8 bits as codes from 0 to 255.
template <std::size_t pixel_bytes>
class PixelReader {
 public:
  static constexpr Access access{.in_bytes = pixel_bytes, .excess = excess_for(pixel_bytes)};

  HWY_INLINE explicit PixelReader(RgbFormat format)
      : red_(picking(format == RgbFormat::bgra8 ? 2 : 0)),
        green_(picking(1)),
        blue_(picking(format == RgbFormat::bgra8 ? 0 : 2)) {}

  static HWY_INLINE Octets pixels_at(const std::uint8_t* in) {
    if constexpr (pixel_bytes == 4) return hn::LoadU(u8, in);
    return load_blocks(u8, [=](std::size_t block) YUVGPU_STEP { return in + 12 * block; });
  }

  [[nodiscard]] HWY_INLINE Colour colour(Octets pixels) const {
    const auto channel = [=](Octets order)
                             YUVGPU_STEP { return to_float(hn::BitCast(i32, hn::TableLookupBytesOr0(pixels, order))); };
    return {channel(red_), channel(green_), channel(blue_)};
  }

  static HWY_INLINE Floats alpha(Octets pixels) {
    if constexpr (pixel_bytes == 3) return splat(255);
    return to_float(hn::BitCast(i32, hn::ShiftRight<24>(hn::BitCast(u32, pixels))));
  }

 private:
  /// The shuffle that leaves this byte of each pixel alone in a lane.
  static HWY_INLINE Octets picking(std::size_t byte) {
    constexpr std::uint8_t zero = 0x80;
    ByteOrder order;
    order.fill(zero);
    for (std::size_t pixel = 0; pixel < 4; ++pixel)
      order[4 * pixel] = static_cast<std::uint8_t>(pixel * pixel_bytes + byte);
    return in_each_block(order);
  }

  Octets red_;
  Octets green_;
  Octets blue_;
};

template <std::size_t pixel_bytes>
HWY_NOINLINE void load_8_bits(const std::uint8_t* in, RgbFormat format, std::size_t count, const Planes out) {
  using Reader = PixelReader<pixel_bytes>;
  const Reader reader(format);
  const Floats gain = splat(1.0F / 255);
  for_each_step<Reader::access>(in, nullptr, count, [&](std::size_t x, const std::uint8_t* bytes, auto) YUVGPU_STEP {
    const Octets pixels = Reader::pixels_at(bytes);
    store_colour(times(gain, reader.colour(pixels)), out, x);
    if (out[3] != nullptr) hn::StoreU(Reader::alpha(pixels) * gain, f32, out[3] + x);
  });
}

/// Clamps to 0..1, where a NaN counts as 0. That is done on the bits, as not every target converts those of a NaN.
HWY_INLINE Floats from_half_float(Ints bits) {
  constexpr int one = 0x3c00;
  constexpr int infinity = 0x7c00;
  const Ints within = hn::IfThenZeroElse(bits > hn::Set(i32, infinity), hn::Min(bits, hn::Set(i32, one)));
  const auto halves = hn::DemoteTo(hn::Rebind<Code, decltype(f32)>(), within);
  return hn::PromoteTo(f32, hn::BitCast(hn::Rebind<hwy::float16_t, decltype(f32)>(), halves));
}

template <bool is_float>
HWY_NOINLINE void load_16_bits(const std::uint8_t* in, std::size_t count, const Planes out) {
  const auto value_of = [](hn::Vec<decltype(u32)> bits) YUVGPU_STEP {
    if constexpr (is_float) return from_half_float(hn::BitCast(i32, bits));
    return to_float(hn::BitCast(i32, bits)) * splat(1.0F / 65535);
  };
  for_each_step<Access{.in_bytes = 8}>(
      in, nullptr, count, [&](std::size_t x, const std::uint8_t* bytes, auto) YUVGPU_STEP {
        const auto first = load_bytes(u32, bytes);
        const auto second = load_bytes(u32, bytes + 4 * lanes);
        const auto red_green = hn::ConcatEven(u32, second, first);
        const auto blue_alpha = hn::ConcatOdd(u32, second, first);
        const auto low = hn::Set(u32, 0xffff);
        store_colour({value_of(hn::And(red_green, low)), value_of(hn::ShiftRight<16>(red_green)),
                      value_of(hn::And(blue_alpha, low))},
                     out, x);
        if (out[3] != nullptr) hn::StoreU(value_of(hn::ShiftRight<16>(blue_alpha)), f32, out[3] + x);
      });
}

void load(const std::uint8_t* in, RgbFormat format, std::size_t count, const Planes& out) {
  if (format == RgbFormat::rgba16f) return load_16_bits<true>(in, count, out);
  if (format == RgbFormat::rgba16) return load_16_bits<false>(in, count, out);
  if (format == RgbFormat::rgb8) return load_8_bits<3>(in, format, count, out);
  load_8_bits<4>(in, format, count, out);
}

/// Luma stays within its codes by itself, as it is a mean of values that do.
template <std::size_t pixel_bytes, bool to_bytes>
HWY_NOINLINE void encode_with(const std::uint8_t* in, RgbFormat format, const Encoding how, std::size_t count) {
  using Reader = PixelReader<pixel_bytes>;
  const Reader reader(format);
  const Floats gain = splat(how.luma.gain);
  const Floats offset = splat(how.luma.offset);
  constexpr Access access{.in_bytes = pixel_bytes, .out_bytes = to_bytes ? 1 : 0, .excess = excess_for(pixel_bytes)};
  for_each_step<access>(in, how.luma_bytes, count,
                        [&](std::size_t x, const std::uint8_t* bytes, std::uint8_t* luma) YUVGPU_STEP {
                          const Colour colour = reader.colour(Reader::pixels_at(bytes));
                          const Floats y = weighted(how.weights, colour);
                          hn::StoreU(colour.blue - y, f32, how.blue_difference + x);
                          hn::StoreU(colour.red - y, f32, how.red_difference + x);
                          const Ints codes = rounded(hn::MulAdd(y, gain, offset));
                          if constexpr (to_bytes) {
                            store_narrowed<std::uint8_t>(codes, luma);
                          } else {
                            store_narrowed<Code>(codes, how.luma_codes + x);
                          }
                        });
}

void encode(const std::uint8_t* in, RgbFormat format, const Encoding& how, std::size_t count) {
  as_constant<3U, 4U>(format == RgbFormat::rgb8 ? 3U : 4U, [&](auto pixel_bytes) HWY_ATTR {
    if (how.luma_bytes != nullptr) return encode_with<pixel_bytes, true>(in, format, how, count);
    encode_with<pixel_bytes, false>(in, format, how, count);
  });
}

void split_even_odd(const float* in, std::size_t count, float* even, float* odd) {
  for (std::size_t x = 0; x < count; x += lanes) {
    const Floats first = hn::LoadU(f32, in + 2 * x);
    const Floats second = hn::LoadU(f32, in + 2 * x + lanes);
    hn::StoreU(hn::ConcatEven(f32, second, first), f32, even + x);
    hn::StoreU(hn::ConcatOdd(f32, second, first), f32, odd + x);
  }
}

void quantise(const float* in, const Quantising& how, std::size_t count, Code* out) {
  const Floats gain = splat(how.gain);
  const Floats offset = splat(how.offset);
  const Floats largest = splat(how.largest);
  for (std::size_t x = 0; x < count; x += lanes)
    store_narrowed<Code>(rounded(hn::Min(hn::MulAdd(hn::LoadU(f32, in + x), gain, offset), largest)), out + x);
}
