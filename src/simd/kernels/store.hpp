// From floats to the pixels of each RGB format.

struct Colour {
  Floats red;
  Floats green;
  Floats blue;
};

HWY_INLINE Colour load_colour(const Planes& planes, std::size_t x) {
  return {hn::LoadU(f32, planes[0] + x), hn::LoadU(f32, planes[1] + x), hn::LoadU(f32, planes[2] + x)};
}

HWY_INLINE void store_colour(const Colour& colour, const Planes& planes, std::size_t x) {
  hn::StoreU(colour.red, f32, planes[0] + x);
  hn::StoreU(colour.green, f32, planes[1] + x);
  hn::StoreU(colour.blue, f32, planes[2] + x);
}

HWY_INLINE Colour clamped(const Colour& colour, Floats least, Floats most) {
  return {clamped(colour.red, least, most), clamped(colour.green, least, most), clamped(colour.blue, least, most)};
}

HWY_INLINE Floats to_grey(const Colour& colour) {
  const auto share = [](std::size_t channel) YUVGPU_STEP { return splat(static_cast<float>(grey_weights[channel])); };
  const Colour within = clamped(colour, splat(0), splat(1));
  return hn::MulAdd(within.red, share(0), hn::MulAdd(within.green, share(1), within.blue * share(2)));
}

/// The shuffle that turns the result of pack_blocks(red, green, blue, alpha) into four pixels.
HWY_INLINE Octets pixel_order(RgbFormat format) {
  if (format == RgbFormat::rgb8) return in_each_block({0, 4, 8, 1, 5, 9, 2, 6, 10, 3, 7, 11, 0, 0, 0, 0});
  if (format == RgbFormat::bgr8) return in_each_block({8, 4, 0, 9, 5, 1, 10, 6, 2, 11, 7, 3, 0, 0, 0, 0});
  if (format == RgbFormat::bgra8) return in_each_block({8, 4, 0, 12, 9, 5, 1, 13, 10, 6, 2, 14, 11, 7, 3, 15});
  return in_each_block({0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15});
}

/// Pixels of three bytes are moved in blocks, which are four bytes too long.
constexpr std::size_t excess_for(std::size_t pixel_bytes) { return pixel_bytes == 3 ? 2 : 0; }

/// The colour is in codes, and saturates.
template <std::size_t pixel_bytes>
HWY_INLINE void store_8_bits(const Colour& codes, Ints alpha, Octets order, std::uint8_t* out) {
  const Octets packed = pack_blocks(rounded(codes.red), rounded(codes.green), rounded(codes.blue), alpha);
  const Octets pixels = hn::TableLookupBytes(packed, order);
  if constexpr (pixel_bytes == 3) {
    store_blocks(pixels, out, 12);
  } else {
    store_bytes(pixels, out);
  }
}

/// Each lane has a channel in its low 16 bits, and zeros above them.
HWY_INLINE void store_16_bits(Ints red, Ints green, Ints blue, Ints alpha, std::uint8_t* out) {
  const Ints red_green = hn::Or(red, hn::ShiftLeft<16>(green));
  const Ints blue_alpha = hn::Or(blue, hn::ShiftLeft<16>(alpha));
  store_blocks(hn::InterleaveLower(i32, red_green, blue_alpha), out, 32);
  store_blocks(hn::InterleaveUpper(i32, red_green, blue_alpha), out + 16, 32);
}

HWY_INLINE Ints half_float_bits(Floats values) {
  const auto halves = hn::DemoteTo(hn::Rebind<hwy::float16_t, decltype(f32)>(), values);
  return hn::PromoteTo(i32, hn::BitCast(hn::Rebind<Code, decltype(f32)>(), halves));
}

void store(const Planes& given, const Storing& how, std::size_t count, std::uint8_t* out) {
  const Planes in = given;
  const Floats zero = splat(0);
  const Floats one = splat(1);
  const Floats opacity = splat(how.opacity);
  const auto alpha_at = [=](std::size_t x) YUVGPU_STEP {
    return in[3] != nullptr ? clamped(hn::LoadU(f32, in[3] + x), zero, one) * opacity : opacity;
  };

  if (how.format == RgbFormat::rgba16) {
    const auto code = [=](Floats value) YUVGPU_STEP { return rounded(value * splat(65535)); };
    for_each_step<Access{.out_bytes = 8}>(
        nullptr, out, count, [=](std::size_t x, auto, std::uint8_t* pixels) YUVGPU_STEP {
          const Colour colour = clamped(load_colour(in, x), zero, one);
          store_16_bits(code(colour.red), code(colour.green), code(colour.blue), code(alpha_at(x)), pixels);
        });
    return;
  }
  if (how.format == RgbFormat::rgba16f) {
    const Floats least = splat(how.limits.least);
    const Floats most = splat(how.limits.most);
    for_each_step<Access{.out_bytes = 8}>(
        nullptr, out, count, [=](std::size_t x, auto, std::uint8_t* pixels) YUVGPU_STEP {
          const Colour colour = clamped(load_colour(in, x), least, most);
          store_16_bits(half_float_bits(colour.red), half_float_bits(colour.green), half_float_bits(colour.blue),
                        half_float_bits(alpha_at(x)), pixels);
        });
    return;
  }

  static constexpr std::array<float, Storing::dither_period> no_dither{};
  const float* dither = how.dither != nullptr ? how.dither : no_dither.data();
  const Octets order = pixel_order(how.format);
  const Floats white = splat(255);
  if (how.is_grey) {
    as_constant<1U, 4U>(channel_count(how.format), [&](auto pixel_bytes) HWY_ATTR {
      constexpr Access access{.out_bytes = pixel_bytes, .may_overlap = false};
      for_each_step<access>(nullptr, out, count, [=](std::size_t x, auto, std::uint8_t* pixels) YUVGPU_STEP {
        const Floats offset = hn::LoadU(f32, dither + x % Storing::dither_period);
        const Ints code = hn::Min(rounded(hn::MulAdd(to_grey(load_colour(in, x)), white, offset)), hn::Set(i32, 255));
        if constexpr (access.out_bytes == 1) {
          store_narrowed<std::uint8_t>(code, pixels);
        } else {
          store_bytes(code, pixels);
        }
      });
    });
    return;
  }
  as_constant<3U, 4U>(channel_count(how.format), [&](auto pixel_bytes) HWY_ATTR {
    constexpr Access access{.out_bytes = pixel_bytes, .excess = excess_for(pixel_bytes), .may_overlap = false};
    for_each_step<access>(nullptr, out, count, [=](std::size_t x, auto, std::uint8_t* pixels) YUVGPU_STEP {
      const Colour colour = load_colour(in, x);
      const Floats offset = hn::LoadU(f32, dither + x % Storing::dither_period);
      const Colour codes{hn::MulAdd(colour.red, white, offset), hn::MulAdd(colour.green, white, offset),
                         hn::MulAdd(colour.blue, white, offset)};
      store_8_bits<access.out_bytes>(codes, rounded(alpha_at(x) * white), order, pixels);
    });
  });
}
