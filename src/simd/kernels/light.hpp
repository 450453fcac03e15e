// The colour stage, constant luminance, and weighting by alpha. All work in place on rows of floats.

/// The bits of a float say which cubic it needs, and where within that cubic's part of an octave it lies. Each cubic is
/// fetched as one block, since gathering its four numbers one by one takes several times as long.
HWY_INLINE Floats look_up(const CurveTable& curve, Floats x) {
  constexpr int fraction_bits = 23 - CurveTable::part_bits;
  const Floats lowest = splat(curve.lowest);
  const Ints bits = hn::BitCast(i32, clamped(x, splat(0), splat(curve.highest)) + lowest) - hn::BitCast(i32, lowest);
  const Floats fraction =
      to_float(hn::And(bits, hn::Set(i32, (1 << fraction_bits) - 1))) * splat(1.0F / (1 << fraction_bits));

  HWY_ALIGN std::array<std::uint32_t, lanes> index;
  hn::Store(hn::ShiftRight<fraction_bits>(hn::BitCast(u32, bits)), u32, index.data());
  const auto cubics_of = [&](std::size_t lane) YUVGPU_STEP {
    return load_blocks(f32, [&](std::size_t block) YUVGPU_STEP { return &curve.cubics[index[4 * block + lane]]; });
  };
  Floats constant = cubics_of(0);
  Floats linear = cubics_of(1);
  Floats square = cubics_of(2);
  Floats cube = cubics_of(3);
  transpose_blocks(constant, linear, square, cube);
  return hn::MulAdd(hn::MulAdd(hn::MulAdd(cube, fraction, square), fraction, linear), fraction, constant);
}

template <class Weights>
HWY_INLINE Floats weighted(const Weights& weights, const Colour& colour) {
  return hn::MulAdd(colour.red, splat(weights[0]),
                    hn::MulAdd(colour.green, splat(weights[1]), colour.blue * splat(weights[2])));
}

HWY_INLINE Colour times(Floats gain, const Colour& colour) {
  return {colour.red * gain, colour.green * gain, colour.blue * gain};
}

HWY_NOINLINE void apply_curve(const CurveTable curve, std::size_t count, float* values) {
  for (std::size_t x = 0; x < count; x += lanes)
    hn::StoreU(look_up(curve, hn::LoadU(f32, values + x)), f32, values + x);
}

/// Each step is a loop of its own. In one loop, each look-up would have to wait for the one before it.
void convert_light(const LightStage& given, std::size_t count, const Planes& given_planes) {
  const LightStage stage = given;
  const Planes planes = given_planes;
  for (std::size_t c = 0; c < 3; ++c) apply_curve(stage.to_light, count, planes[c]);

  for (std::size_t x = 0; x < count && stage.hlg_gain.cubics != nullptr; x += lanes) {
    const Colour scene = load_colour(planes, x);
    store_colour(times(look_up(stage.hlg_gain, weighted(stage.luminance, scene)), scene), planes, x);
  }
  for (std::size_t x = 0; x < count; x += lanes) {
    const Colour light = load_colour(planes, x);
    store_colour(
        {weighted(stage.primaries[0], light), weighted(stage.primaries[1], light), weighted(stage.primaries[2], light)},
        planes, x);
  }
  for (std::size_t x = 0; x < count && stage.tone_gain.cubics != nullptr; x += lanes) {
    const Colour light = load_colour(planes, x);
    const Floats largest = hn::Max(hn::Max(light.red, light.green), light.blue);
    store_colour(times(look_up(stage.tone_gain, largest), light), planes, x);
  }
  for (std::size_t c = 0; c < 3 && stage.to_signal.cubics != nullptr; ++c)
    apply_curve(stage.to_signal, count, planes[c]);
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
