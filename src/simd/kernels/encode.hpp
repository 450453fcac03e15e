// From the pixels of each RGB format towards YUV.

/// Reads pixels of 8 bits as codes from 0 to 255.
template <std::size_t pixel_bytes>
class PixelReader {
 public:
  static constexpr Access access{.in_bytes = pixel_bytes, .excess = excess_for(pixel_bytes)};

  HWY_INLINE explicit PixelReader(RgbFormat format)
      : PixelReader(stores_blue_first(format) ? 2U : 0U, stores_blue_first(format) ? 0U : 2U) {}

  static HWY_INLINE Octets pixels_at(const std::uint8_t* in) {
    if constexpr (pixel_bytes == 4) return hn::LoadU(u8, in);
    return load_blocks(u8, [=](std::size_t block) YUVGPU_STEP { return in + 12 * block; });
  }

  [[nodiscard]] HWY_INLINE Colour colour(Octets pixels) const {
    const auto channel = [=](Octets order)
                             YUVGPU_STEP { return to_float(hn::BitCast(i32, hn::TableLookupBytesOr0(pixels, order))); };
    return {channel(red_), channel(green_), channel(blue_)};
  }

  [[nodiscard]] HWY_INLINE Shorts red_and_blue(Octets pixels) const {
    return hn::BitCast(i16, hn::TableLookupBytesOr0(pixels, red_and_blue_));
  }
  [[nodiscard]] HWY_INLINE Shorts green_twice(Octets pixels) const {
    return hn::BitCast(i16, hn::TableLookupBytesOr0(pixels, green_twice_));
  }

  static HWY_INLINE Floats alpha(Octets pixels) {
    if constexpr (pixel_bytes == 3) return splat(255);
    return to_float(hn::BitCast(i32, hn::ShiftRight<24>(hn::BitCast(u32, pixels))));
  }

 private:
  HWY_INLINE PixelReader(std::size_t red, std::size_t blue)
      : red_(picking({red})),
        green_(picking({1})),
        blue_(picking({blue})),
        red_and_blue_(picking({red, blue})),
        green_twice_(picking({1, 1})) {}

  /// The shuffle that puts these bytes of each pixel into the halves of a lane, with zeros elsewhere.
  static HWY_INLINE Octets picking(std::initializer_list<std::size_t> bytes) {
    constexpr std::uint8_t zero = 0x80;
    ByteOrder order;
    order.fill(zero);
    for (std::size_t pixel = 0; pixel < 4; ++pixel) {
      for (std::size_t half = 0; half < bytes.size(); ++half)
        order[4 * pixel + 2 * half] = static_cast<std::uint8_t>(pixel * pixel_bytes + bytes.begin()[half]);
    }
    return in_each_block(order);
  }

  Octets red_;
  Octets green_;
  Octets blue_;
  Octets red_and_blue_;
  Octets green_twice_;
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
  if (!stores_alpha(format)) return load_8_bits<3>(in, format, count, out);
  load_8_bits<4>(in, format, count, out);
}

/// Pairs of 16-bit numbers, in each lane.
HWY_INLINE Shorts pairs_of(long first, long second) {
  return hn::OddEven(hn::Set(i16, static_cast<std::int16_t>(second)), hn::Set(i16, static_cast<std::int16_t>(first)));
}

/// Luma stays within its codes by itself, as it is a mean of values that do.
template <std::size_t pixel_bytes>
HWY_NOINLINE void encode_to_codes(const std::uint8_t* in, RgbFormat format, const Encoding how, std::size_t count) {
  using Reader = PixelReader<pixel_bytes>;
  const Reader reader(format);
  for_each_step<Reader::access>(in, nullptr, count, [&](std::size_t x, const std::uint8_t* bytes, auto) YUVGPU_STEP {
    const Octets pixels = Reader::pixels_at(bytes);
    store_bytes(reader.red_and_blue(pixels) - reader.green_twice(pixels), how.differences + x);
    store_narrowed<Code>(rounded(weighted(how.luma, reader.colour(pixels)) + splat(how.luma[3])), how.luma_codes + x);
  });
}

/// Stores four vectors of codes as one of bytes.
class ByteStore {
 public:
  static constexpr std::size_t codes = 4 * lanes;

  HWY_INLINE ByteStore() : in_order_(undoing_packing()) {}

  /// codes_from(first) gives each vector.
  template <class CodesFrom>
  HWY_INLINE void operator()(const CodesFrom& codes_from, std::uint8_t* out) const {
    const Ints a = codes_from(0);
    const Ints b = codes_from(lanes);
    const Ints c = codes_from(2 * lanes);
    const Ints d = codes_from(3 * lanes);
    store_bytes(hn::TableLookupLanes(hn::BitCast(i32, pack_blocks(a, b, c, d)), in_order_), out);
  }

 private:
  using Indices = decltype(hn::IndicesFromVec(i32, Ints()));

  static HWY_INLINE Indices undoing_packing() {
    std::array<std::int32_t, lanes> from_lane;
    for (std::size_t lane = 0; lane < lanes; ++lane)
      from_lane[lane] = static_cast<std::int32_t>(lane % blocks * 4 + lane / blocks);
    return hn::SetTableIndices(i32, from_lane.data());
  }

  Indices in_order_;
};

/// With 16 bits of fraction in each gain, luma is within 0.003 of a code before it is rounded. Green's gain is too
/// large for 16 bits, so it is applied in two halves.
template <std::size_t pixel_bytes>
HWY_NOINLINE void encode_to_bytes(const std::uint8_t* in, RgbFormat format, const Encoding how, std::size_t count) {
  using Reader = PixelReader<pixel_bytes>;
  const Reader reader(format);
  constexpr double one = 1 << 16;
  std::array<long, 3> gains{};
  double offset = (how.luma[3] + 0.5) * one;
  for (std::size_t c = 0; c < 3; ++c) {
    gains[c] = std::lround(how.luma[c] * one);
    offset += 127.5 * (how.luma[c] * one - static_cast<double>(gains[c]));
  }
  const Shorts red_and_blue_gains = pairs_of(gains[0], gains[2]);
  const Shorts green_gains = pairs_of(gains[1] / 2, gains[1] - gains[1] / 2);
  const Ints offsets = hn::Set(i32, static_cast<int>(offset));

  const ByteStore store;
  constexpr Access access{ByteStore::codes, pixel_bytes, 1, excess_for(pixel_bytes)};
  for_each_step<access>(in, how.luma_bytes, count,
                        [&](std::size_t x, const std::uint8_t* bytes, std::uint8_t* luma) YUVGPU_STEP {
                          const auto codes_from = [&](std::size_t first) YUVGPU_STEP {
                            const Octets pixels = Reader::pixels_at(bytes + first * pixel_bytes);
                            const Shorts red_and_blue = reader.red_and_blue(pixels);
                            const Shorts green = reader.green_twice(pixels);
                            store_bytes(red_and_blue - green, how.differences + x + first);
                            return hn::ShiftRight<16>(sum_of_pairs(i32, red_and_blue, red_and_blue_gains) +
                                                      sum_of_pairs(i32, green, green_gains) + offsets);
                          };
                          store(codes_from, luma);
                        });
}

void encode(const std::uint8_t* in, RgbFormat format, const Encoding& how, std::size_t count) {
  as_constant<3U, 4U>(channel_count(format), [&](auto pixel_bytes) HWY_ATTR {
    if (how.luma_bytes != nullptr) return encode_to_bytes<pixel_bytes>(in, format, how, count);
    encode_to_codes<pixel_bytes>(in, format, how, count);
  });
}

HWY_INLINE void chroma_to_codes(const Differences* sums, const std::array<float, 3> gains, float largest,
                                std::size_t count, Code* out) {
  for (std::size_t x = 0; x < count; x += lanes) {
    const Ints both = load_bytes(i32, sums + x);
    const Floats red = to_float(hn::ShiftRight<16>(hn::ShiftLeft<16>(both)));
    const Floats blue = to_float(hn::ShiftRight<16>(both));
    const Floats code = hn::MulAdd(red, splat(gains[0]), hn::MulAdd(blue, splat(gains[1]), splat(gains[2])));
    store_narrowed<Code>(rounded(hn::Min(code, splat(largest))), out + x);
  }
}

/// With 22 bits of fraction in each gain, chroma is within 0.004 of a code before it is rounded. The gains are negated,
/// as the largest is 2^15, which 16 bits hold only as a negative number.
HWY_INLINE void chroma_to_bytes(const Differences* sums, const std::array<float, 3>& gains, std::size_t count,
                                std::uint8_t* out) {
  constexpr int fraction_bits = 22;
  const auto in_fixed_point = [](float value) { return std::lround(value * (1 << fraction_bits)); };
  const Shorts negated_gains = pairs_of(in_fixed_point(-gains[0]), in_fixed_point(-gains[1]));
  const Ints offset = hn::Set(i32, static_cast<int>(in_fixed_point(gains[2] + 0.5F)));
  const ByteStore store;
  constexpr Access access{.items = ByteStore::codes, .out_bytes = 1};
  for_each_step<access>(nullptr, out, count, [&](std::size_t x, auto, std::uint8_t* bytes) YUVGPU_STEP {
    const auto codes_from = [&](std::size_t first) YUVGPU_STEP {
      return hn::ShiftRight<fraction_bits>(offset -
                                           sum_of_pairs(i32, load_bytes(i16, sums + x + first), negated_gains));
    };
    store(codes_from, bytes);
  });
}

void halve(const Halving& given, std::size_t count, Differences* work) {
  const Halving how = given;
  Differences* sums = work + lanes;
  const auto weighed_row = [&](std::size_t tap, std::size_t x)
                               YUVGPU_STEP { return load_bytes(i16, how.rows[tap] + x) * hn::Set(i16, how.down[tap]); };
  HWY_UNROLL(4)
  for (std::size_t x = 0; x < count; x += lanes)
    store_bytes(weighed_row(0, x) + weighed_row(1, x) + weighed_row(2, x) + weighed_row(3, x), sums + x);
  sums[-1] = sums[0];
  sums[count + 1] = sums[count] = sums[count - 1];

  // Each two lanes get a sample's first and third taps, and its second and fourth.
  const auto in_turn = [](std::int16_t even, std::int16_t odd) YUVGPU_STEP {
    return hn::BitCast(i16, hn::OddEven(hn::BitCast(i32, hn::Set(i16, odd)), hn::BitCast(i32, hn::Set(i16, even))));
  };
  const Shorts early = in_turn(how.across[0], how.across[1]);
  const Shorts late = in_turn(how.across[2], how.across[3]);
  const auto halves_from = [&](std::size_t x) YUVGPU_STEP {
    return hn::BitCast(i32, load_bytes(i16, sums + x - 1) * early + load_bytes(i16, sums + x + 1) * late);
  };
  HWY_UNROLL(2)
  for (std::size_t x = 0; x < count; x += 2 * lanes) {
    const Ints first = halves_from(x);
    const Ints second = halves_from(x + lanes);
    store_bytes(
        hn::BitCast(i16, hn::ConcatEven(i32, second, first)) + hn::BitCast(i16, hn::ConcatOdd(i32, second, first)),
        work + x / 2);
  }

  const std::size_t samples = (count + 1) / 2;
  for (std::size_t channel = 0; channel < 2; ++channel) {
    if (how.bytes[channel] != nullptr) {
      chroma_to_bytes(work, how.chroma[channel], samples, how.bytes[channel]);
    } else {
      chroma_to_codes(work, how.chroma[channel], how.largest, samples, how.codes[channel]);
    }
  }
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
