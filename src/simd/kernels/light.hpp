// The colour stage, constant luminance, and weighting by alpha. All work in place on rows of floats.

/// Where some numbers lie in a table. The bits of a float say which cubic it needs, and where in that cubic it lies.
struct TablePlaces {
  static constexpr int fraction_bits = 23 - CurveTable::part_bits;

  HWY_INLINE void find(const CurveTable& curve, Floats x) {
    const Floats lowest = splat(curve.lowest);
    const Ints bits = hn::BitCast(i32, clamped(x, splat(0), splat(curve.highest)) + lowest) - hn::BitCast(i32, lowest);
    fraction = to_float(hn::And(bits, hn::Set(i32, (1 << fraction_bits) - 1))) * splat(1.0F / (1 << fraction_bits));
    hn::StoreU(hn::ShiftLeft<2>(hn::ShiftRight<fraction_bits>(hn::BitCast(u32, bits))), u32, first_float.data());
  }

  /// Each cubic is fetched as one block, since gathering its four numbers one by one takes several times as long.
  [[nodiscard]] HWY_INLINE Floats values_in(const CurveTable& curve) const {
    const auto* floats = reinterpret_cast<const float*>(curve.cubics);
    const auto cubics_of = [&](std::size_t lane) YUVGPU_STEP {
      return load_blocks(f32, [&](std::size_t block) YUVGPU_STEP { return floats + first_float[4 * block + lane]; });
    };
    Floats constant = cubics_of(0);
    Floats linear = cubics_of(1);
    Floats square = cubics_of(2);
    Floats cube = cubics_of(3);
    transpose_blocks(constant, linear, square, cube);
    return hn::MulAdd(hn::MulAdd(hn::MulAdd(cube, fraction, square), fraction, linear), fraction, constant);
  }

  Floats fraction;
  std::array<std::uint32_t, lanes> first_float;
};

HWY_INLINE Floats look_up(const CurveTable& curve, Floats x) {
  TablePlaces places;
  places.find(curve, x);
  return places.values_in(curve);
}

/// The colour stage works on this many pixels at a time, which stay in the nearest cache.
constexpr std::size_t light_run = 256;

/// All the places are found first. They are then read from memory, which is quicker than taking them out of a vector.
HWY_NOINLINE void apply_curve(const CurveTable curve, std::size_t count, float* values) {
  std::array<TablePlaces, light_run / lanes> places;
  for (std::size_t x = 0; x < count; x += lanes) places[x / lanes].find(curve, hn::LoadU(f32, values + x));
  for (std::size_t x = 0; x < count; x += lanes) hn::StoreU(places[x / lanes].values_in(curve), f32, values + x);
}

template <class Weights>
HWY_INLINE Floats weighted(const Weights& weights, const Colour& colour) {
  return hn::MulAdd(colour.red, splat(weights[0]),
                    hn::MulAdd(colour.green, splat(weights[1]), colour.blue * splat(weights[2])));
}

HWY_INLINE Colour times(Floats gain, const Colour& colour) {
  return {colour.red * gain, colour.green * gain, colour.blue * gain};
}

/// Multiplies each pixel by the curve's value for measure(pixel).
template <class Measure>
HWY_INLINE void apply_gain(const CurveTable& curve, std::size_t count, const Planes& planes, const Measure& measure) {
  if (curve.cubics == nullptr) return;
  std::array<float, light_run> gains;
  for (std::size_t x = 0; x < count; x += lanes) hn::StoreU(measure(load_colour(planes, x)), f32, &gains[x]);
  apply_curve(curve, count, gains.data());
  for (std::size_t x = 0; x < count; x += lanes)
    store_colour(times(hn::LoadU(f32, &gains[x]), load_colour(planes, x)), planes, x);
}

void convert_light(const LightStage& given, std::size_t pixels, const Planes& rows) {
  const LightStage stage = given;
  for (std::size_t first = 0; first < pixels; first += light_run) {
    const std::size_t count = std::min(light_run, pixels - first);
    const Planes planes{rows[0] + first, rows[1] + first, rows[2] + first};
    for (std::size_t c = 0; c < 3; ++c) apply_curve(stage.to_light, count, planes[c]);
    apply_gain(stage.hlg_gain, count, planes,
               [&](const Colour& scene) YUVGPU_STEP { return weighted(stage.luminance, scene); });
    for (std::size_t x = 0; x < count; x += lanes) {
      const Colour light = load_colour(planes, x);
      store_colour({weighted(stage.primaries[0], light), weighted(stage.primaries[1], light),
                    weighted(stage.primaries[2], light)},
                   planes, x);
    }
    apply_gain(stage.tone_gain, count, planes,
               [](const Colour& light) YUVGPU_STEP { return hn::Max(hn::Max(light.red, light.green), light.blue); });
    for (std::size_t c = 0; c < 3 && stage.to_signal.cubics != nullptr; ++c)
      apply_curve(stage.to_signal, count, planes[c]);
  }
}

// BT.709's curve, whose straight part continues below zero.
constexpr double bt709_slope = 4.5;

HWY_INLINE Floats linearised(const ConstantLuminance& how, Floats signal) {
  const auto is_straight = signal < splat(static_cast<float>(bt709_slope * bt709_beta));
  return hn::IfThenElse(is_straight, signal * splat(static_cast<float>(1 / bt709_slope)),
                        look_up(how.to_light, signal));
}

HWY_INLINE Floats encoded(const ConstantLuminance& how, Floats light) {
  const auto is_straight = light < splat(static_cast<float>(bt709_beta));
  return hn::IfThenElse(is_straight, light * splat(static_cast<float>(bt709_slope)), look_up(how.to_signal, light));
}

HWY_INLINE Floats scale_for(Floats difference, const std::array<float, 2>& scales) {
  return hn::IfThenElse(difference > splat(0), splat(scales[1]), splat(scales[0]));
}

void mix_channels(const ChannelMix& given, Limits limits, std::size_t count, const Planes& planes) {
  const ChannelMix how = given;
  for (std::size_t x = 0; x < count; x += lanes) {
    const Colour in = load_colour(planes, x);
    const Colour out{weighted(how.gains[0], in) + splat(how.offsets[0]),
                     weighted(how.gains[1], in) + splat(how.offsets[1]),
                     weighted(how.gains[2], in) + splat(how.offsets[2])};
    store_colour(clamped(out, splat(limits.least), splat(limits.most)), planes, x);
  }
}

/// The planes come with Y' + V, Y' and Y' + U, which the matrix kernel can make.
void decode_constant_luminance(const ConstantLuminance& given, Limits limits, std::size_t count, const Planes& planes) {
  const ConstantLuminance how = given;
  for (std::size_t x = 0; x < count; x += lanes) {
    const Colour sums = load_colour(planes, x);
    const Floats y = sums.green;
    const Floats v = sums.red - y;
    const Floats u = sums.blue - y;
    const Floats red = hn::MulAdd(v, scale_for(v, how.red_scale), y);
    const Floats blue = hn::MulAdd(u, scale_for(u, how.blue_scale), y);
    const Floats without_red = hn::NegMulAdd(linearised(how, red), splat(how.weights[0]), linearised(how, y));
    const Floats green_share = hn::NegMulAdd(linearised(how, blue), splat(how.weights[2]), without_red);
    const Floats green = encoded(how, green_share / splat(how.weights[1]));
    store_colour(clamped(Colour{red, green, blue}, splat(limits.least), splat(limits.most)), planes, x);
  }
}

/// From R', G' and B' to Y', U and V.
void encode_constant_luminance(const ConstantLuminance& given, std::size_t count, const Planes& planes) {
  const ConstantLuminance how = given;
  for (std::size_t x = 0; x < count; x += lanes) {
    const Colour signal = load_colour(planes, x);
    const Colour light{linearised(how, signal.red), linearised(how, signal.green), linearised(how, signal.blue)};
    const Floats y = encoded(how, weighted(how.weights, light));
    const Floats blue_difference = signal.blue - y;
    const Floats red_difference = signal.red - y;
    store_colour({y, blue_difference / scale_for(blue_difference, how.blue_scale),
                  red_difference / scale_for(red_difference, how.red_scale)},
                 planes, x);
  }
}

void multiply_by_alpha(std::size_t count, const Planes& planes) {
  for (std::size_t x = 0; x < count; x += lanes)
    store_colour(times(hn::LoadU(f32, planes[3] + x), load_colour(planes, x)), planes, x);
}

void divide_by_alpha(std::size_t count, const Planes& planes) {
  const Floats least = splat(static_cast<float>(least_alpha));
  for (std::size_t x = 0; x < count; x += lanes) {
    const Floats alpha = hn::LoadU(f32, planes[3] + x);
    const Floats gain = hn::IfThenElseZero(alpha > least, splat(1) / hn::Max(alpha, least));
    store_colour(times(gain, load_colour(planes, x)), planes, x);
  }
}
