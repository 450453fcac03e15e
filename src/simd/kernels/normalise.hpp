// From floats to the elements of a tensor.

template <TensorType type>
HWY_INLINE Ints element_bits(Floats values, Limits limits) {
  if constexpr (type == TensorType::float32) return hn::BitCast(i32, values);
  const Floats saturated = clamped(values, splat(limits.least), splat(limits.most));
  if constexpr (type == TensorType::float16) return half_float_bits(saturated);
  return hn::And(rounded(saturated), hn::Set(i32, 0xff));
}

template <TensorType type>
HWY_NOINLINE void normalise_to(const Normalising how, std::size_t count, const Planes planes) {
  const auto element = [&](Floats c, std::size_t channel) YUVGPU_STEP {
    return element_bits<type>(hn::MulAdd(c, splat(how.gains[channel]), splat(how.offsets[channel])), how.limits);
  };
  if (how.channels == TensorChannels::grey) {
    for (std::size_t x = 0; x < count; x += lanes)
      store_bytes(element(to_grey(load_colour(planes, x)), 0), planes[0] + x);
    return;
  }

  Planes in = planes;
  if (how.channels == TensorChannels::bgr) std::swap(in[0], in[2]);
  for (std::size_t x = 0; x < count; x += lanes) {
    const Colour colour = clamped(load_colour(in, x), splat(0), splat(1));
    const Ints first = element(colour.red, 0);
    const Ints second = element(colour.green, 1);
    const Ints third = element(colour.blue, 2);
    if (how.packs_bytes) {
      store_bytes(hn::Or3(first, hn::ShiftLeft<8>(second), hn::ShiftLeft<16>(third)), planes[0] + x);
    } else {
      store_bytes(first, planes[0] + x);
      store_bytes(second, planes[1] + x);
      store_bytes(third, planes[2] + x);
    }
  }
}

// The two kinds of integer differ only in their limits.
void normalise(const Normalising& how, std::size_t count, const Planes& planes) {
  if (how.type == TensorType::float32) return normalise_to<TensorType::float32>(how, count, planes);
  if (how.type == TensorType::float16) return normalise_to<TensorType::float16>(how, count, planes);
  normalise_to<TensorType::uint8>(how, count, planes);
}
