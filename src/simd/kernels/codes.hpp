// Between the bytes of a frame and rows of codes.

void unpack(const Words& in, int zero, std::size_t count, Code* out) {
  constexpr std::size_t codes = 2 * lanes;
  const auto offset = hn::Set(u16, static_cast<Code>(zero));
  const auto mask = hn::Set(u16, static_cast<Code>((1U << in.depth) - 1));
  const int shift = in.shift;
  as_constant<1, 2, 4>(in.word_bytes, [&](auto word_bytes) HWY_ATTR {
    constexpr Access access{.items = codes, .in_bytes = word_bytes};
    for_each_step<access>(in.bytes, nullptr, count, [=](std::size_t x, const std::uint8_t* words, auto) YUVGPU_STEP {
      hn::Vec<decltype(u16)> samples;
      if constexpr (access.in_bytes == 1) {
        samples = hn::PromoteTo(u16, load_bytes(hn::Half<decltype(u8)>(), words));
      } else if constexpr (access.in_bytes == 2) {
        samples = hn::And(hn::ShiftRightSame(load_bytes(u16, words), shift), mask);
      } else {
        const auto first = hn::ShiftRightSame(load_bytes(u32, words), shift);
        const auto second = hn::ShiftRightSame(load_bytes(u32, words + 4 * lanes), shift);
        samples = hn::And(hn::ConcatEven(u16, hn::BitCast(u16, second), hn::BitCast(u16, first)), mask);
      }
      hn::StoreU(samples - offset, u16, out + x);
    });
  });
}

void move_bits(const BitProgram& given, const std::uint8_t* in, std::size_t groups, Code* out) {
  const hn::Full128<Code> words;
  const BitProgram program = given;
  std::uint32_t index = program.first_step[0];
  for (std::size_t group = 0; group < groups; ++group) {
    auto result = hn::Zero(words);
    for (const std::uint32_t end = program.first_step[group + 1]; index < end; ++index) {
      const BitStep step = program.steps[index];
      const BitPattern& pattern = program.patterns[step.pattern];
      const Block picked =
          hn::TableLookupBytes(hn::LoadU(block_u8, in + step.offset), hn::LoadU(block_u8, pattern.source.data()));
      const auto kept = hn::And(hn::BitCast(words, picked), hn::LoadU(words, pattern.mask.data()));
      // The two halves of a product with a power of two make a rotation.
      const auto rotation = hn::LoadU(words, pattern.rotation.data());
      result = hn::Or3(result, hn::Mul(kept, rotation), hn::MulHigh(kept, rotation));
    }
    hn::StoreU(result, words, out + 8 * group);
  }
}

void narrow(const Code* in, std::size_t count, std::uint8_t* out) {
  constexpr Access access{.items = 2 * lanes, .out_bytes = 1};
  for_each_step<access>(nullptr, out, count, [=](std::size_t x, auto, std::uint8_t* bytes) YUVGPU_STEP {
    store_bytes(hn::DemoteTo(hn::Half<decltype(u8)>(), load_bytes(i16, in + x)), bytes);
  });
}

void to_floats(const Code* in, float gain, float offset, std::size_t count, float* out) {
  for (std::size_t x = 0; x < count; x += lanes)
    hn::StoreU(hn::MulAdd(to_float(load_widened<std::int16_t>(in + x)), splat(gain), splat(offset)), f32, out + x);
}

/// Whole numbers are weighed and summed with no rounding. The samples of a run fill one block, which limits this loop
/// to vectors of eight lanes.
template <std::size_t pairs>
void widen_with(const Widening& widening, const Code* in, std::size_t count, float* out) {
  const hn::CappedTag<float, Widening::pixels> floats;
  const hn::RebindToSigned<decltype(floats)> sums;
  const hn::Repartition<std::int16_t, decltype(floats)> shorts;
  const hn::Repartition<std::uint8_t, decltype(floats)> bytes;
  constexpr std::size_t width = hn::MaxLanes(floats);
  constexpr std::size_t parts = Widening::pixels / width;

  std::array<std::array<hn::Vec<decltype(bytes)>, pairs>, parts> source;
  std::array<std::array<hn::Vec<decltype(shorts)>, pairs>, parts> weights;
  for (std::size_t part = 0; part < parts; ++part) {
    for (std::size_t pair = 0; pair < pairs; ++pair) {
      source[part][pair] = hn::LoadU(bytes, &widening.source[pair][4 * width * part]);
      weights[part][pair] = hn::LoadU(shorts, &widening.weights[pair][2 * width * part]);
    }
  }
  const int advance = widening.samples_per_run;
  HWY_UNROLL(4)
  for (std::size_t x = 0; x < count; x += Widening::pixels) {
    const auto samples = hn::LoadDup128(bytes, reinterpret_cast<const std::uint8_t*>(in));
    in += advance;
    for (std::size_t part = 0; part < parts; ++part) {
      auto sum = hn::Zero(sums);
      for (std::size_t pair = 0; pair < pairs; ++pair) {
        const auto taps = hn::BitCast(shorts, hn::TableLookupBytes(samples, source[part][pair]));
        sum = hn::Add(sum, sum_of_pairs(sums, taps, weights[part][pair]));
      }
      hn::StoreU(hn::ConvertTo(floats, sum), floats, out + x + part * width);
    }
  }
}

void widen(const Widening& widening, const Code* in, std::size_t count, float* out) {
  if (widening.pairs == 1) return widen_with<1>(widening, in, count, out);
  widen_with<2>(widening, in, count, out);
}

void weigh_pairs(const Code* in, const std::int16_t* weights, bool adds, std::size_t count, float* out) {
  for (std::size_t x = 0; x < count; x += lanes) {
    Floats sums = to_float(sum_of_pairs(i32, load_bytes(i16, in + 2 * x), hn::LoadU(i16, weights + 2 * x)));
    if (adds) sums = sums + hn::LoadU(f32, out + x);
    hn::StoreU(sums, f32, out + x);
  }
}
