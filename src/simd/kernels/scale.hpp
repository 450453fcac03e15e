// Weighted sums down the picture and across it. For the sums across, a vector holds one column of several rows, so that
// its lanes share their weights and need no shuffling.

template <std::size_t taps>
HWY_NOINLINE void blend_with(const float* const* given_rows, const float* given_weights, std::size_t count,
                             float* out) {
  std::array<const float*, taps> rows;
  std::array<Floats, taps> weights;
  for (std::size_t tap = 0; tap < taps; ++tap) {
    rows[tap] = given_rows[tap];
    weights[tap] = splat(given_weights[tap]);
  }
  HWY_UNROLL(2)
  for (std::size_t x = 0; x < count; x += lanes) {
    Floats sum = hn::LoadU(f32, rows[0] + x) * weights[0];
    HWY_UNROLL(8)
    for (std::size_t tap = 1; tap < taps; ++tap) sum = hn::MulAdd(hn::LoadU(f32, rows[tap] + x), weights[tap], sum);
    hn::StoreU(sum, f32, out + x);
  }
}

void blend(std::span<const float* const> rows, const float* weights, std::size_t count, float* out) {
  const bool is_done = as_constant<1U, 2U, 3U, 4U, 5U, 6U, 7U, 8U>(
      rows.size(), [&](auto taps) HWY_ATTR { blend_with<taps>(rows.data(), weights, count, out); });
  for (std::size_t x = 0; x < count && !is_done; x += lanes) {
    Floats sum = splat(0);
    for (std::size_t tap = 0; tap < rows.size(); ++tap)
      sum = hn::MulAdd(hn::LoadU(f32, rows[tap] + x), splat(weights[tap]), sum);
    hn::StoreU(sum, f32, out + x);
  }
}

HWY_INLINE Floats weighed(Floats values, Floats weight) { return values * weight; }
HWY_INLINE Shorts weighed(Shorts values, Shorts weight) { return hn::MulFixedPoint15(values, weight); }
HWY_INLINE Floats plus_weighed(Floats sum, Floats values, Floats weight) { return hn::MulAdd(values, weight, sum); }
HWY_INLINE Shorts plus_weighed(Shorts sum, Shorts values, Shorts weight) {
  return hn::SaturatedAdd(sum, hn::MulFixedPoint15(values, weight));
}

HWY_INLINE Floats plus(Floats a, Floats b) { return a + b; }
HWY_INLINE Shorts plus(Shorts a, Shorts b) { return hn::SaturatedAdd(a, b); }

template <class Sample>
constexpr std::size_t columns_in_run = BandTaps<Sample>::run_vectors * sizeof(Floats) / sizeof(Sample);

/// Turns a run of a band's rows into a vector for each column, and gives each to store(column, vector). Row y starts
/// at row_at(y).
template <class RowAt, class Store>
HWY_INLINE void transpose_floats(const RowAt& row_at, const Store& store) {
  constexpr std::size_t run_columns = columns_in_run<float>;
  HWY_UNROLL(2)
  for (std::size_t x = 0; x < run_columns; x += 4) {
    const auto four_columns_of = [&](std::size_t row) YUVGPU_STEP {
      return load_blocks(f32, [&](std::size_t block) YUVGPU_STEP { return row_at(4 * block + row) + x; });
    };
    std::array<Floats, 4> columns{four_columns_of(0), four_columns_of(1), four_columns_of(2), four_columns_of(3)};
    transpose_blocks(columns[0], columns[1], columns[2], columns[3]);
    HWY_UNROLL(4)
    for (std::size_t i = 0; i < 4; ++i) store(x + i, columns[i]);
  }
}

template <class Store>
HWY_INLINE void transpose_run(const float* rows, const Store& store) {
  transpose_floats([=](std::size_t y) YUVGPU_STEP { return rows + y * columns_in_run<float>; }, store);
}

/// This also undoes the order in which to_fixed() leaves the columns.
template <class Store>
HWY_INLINE void transpose_run(const Fixed* rows, const Store& store) {
  constexpr std::size_t run_columns = columns_in_run<Fixed>;
  for (std::size_t x = 0; x < run_columns; x += 8) {
    const auto eight_columns_of = [&](std::size_t row) YUVGPU_STEP {
      return load_blocks(i16,
                         [&](std::size_t block) YUVGPU_STEP { return rows + (8 * block + row) * run_columns + x; });
    };
    // With two rows in each lane of 32 bits, the rest is as for floats.
    std::array<std::array<Ints, 4>, 2> halves;
    HWY_UNROLL(4)
    for (std::size_t pair = 0; pair < 4; ++pair) {
      const Shorts even = eight_columns_of(2 * pair);
      const Shorts odd = eight_columns_of(2 * pair + 1);
      halves[0][pair] = hn::BitCast(i32, hn::InterleaveLower(i16, even, odd));
      halves[1][pair] = hn::BitCast(i32, hn::InterleaveUpper(i16, even, odd));
    }
    const std::size_t in_vector = x % (2 * lanes);
    HWY_UNROLL(2)
    for (std::size_t half = 0; half < 2; ++half) {
      auto& columns = halves[half];
      transpose_blocks(columns[0], columns[1], columns[2], columns[3]);
      HWY_UNROLL(4)
      for (std::size_t i = 0; i < 4; ++i) store(x - in_vector / 2 + half * lanes + i, hn::BitCast(i16, columns[i]));
    }
  }
}

/// A run of columns is summed for all the band's rows while its sources are in the nearest cache.
template <class Sample, bool adds>
HWY_NOINLINE void sum_down_with(const BandTaps<Sample>& taps, std::size_t offset, std::size_t count, Sample* out) {
  constexpr hn::ScalableTag<Sample> tag;
  using Vector = hn::Vec<decltype(tag)>;
  constexpr std::size_t band_rows = hn::MaxLanes(tag);
  constexpr std::size_t vectors = BandTaps<Sample>::run_vectors;
  constexpr std::size_t run_columns = columns_in_run<Sample>;
  HWY_ALIGN std::array<Sample, band_rows * run_columns> rows;
  for (std::size_t x = offset; x < offset + count; x += run_columns, out += run_columns * band_rows) {
    for (std::size_t y = 0; y < band_rows; ++y) {
      const auto& row = taps.rows[y];
      const Sample* const* sources = &taps.sources[row.first_source];
      std::array<Vector, vectors> sums;
      HWY_UNROLL(8)
      for (std::size_t i = 0; i < vectors; ++i) sums[i] = hn::Zero(tag);
      for (std::size_t tap = 0; tap < row.taps; ++tap) {
        const Vector weight = hn::Set(tag, row.weights[tap]);
        const Sample* source = sources[tap] + x;
        HWY_UNROLL(8)
        for (std::size_t i = 0; i < vectors; ++i)
          sums[i] = plus_weighed(sums[i], hn::Load(tag, source + i * band_rows), weight);
      }
      HWY_UNROLL(8)
      for (std::size_t i = 0; i < vectors; ++i) hn::Store(sums[i], tag, &rows[y * run_columns + i * band_rows]);
    }
    transpose_run(rows.data(), [=](std::size_t column, Vector sum) YUVGPU_STEP {
      Sample* place = out + column * band_rows;
      if constexpr (adds) sum = plus(sum, hn::Load(tag, place));
      hn::Store(sum, tag, place);
    });
  }
}

/// For a band whose rows are each one row of the source, as with `nearest`, or from 1080p to 360p without antialiasing.
HWY_NOINLINE void pick_rows(const BandTaps<float>& taps, std::size_t offset, std::size_t count, float* out) {
  std::array<const float*, lanes> rows;
  for (std::size_t y = 0; y < lanes; ++y) rows[y] = taps.sources[taps.rows[y].first_source] + offset;
  for (std::size_t x = 0; x < count; x += columns_in_run<float>) {
    transpose_floats([&](std::size_t y) YUVGPU_STEP { return rows[y] + x; },
                     [=](std::size_t column, Floats values)
                         YUVGPU_STEP { hn::Store(values, f32, out + (x + column) * lanes); });
  }
}

template <class Sample>
void sum_down(const BandTaps<Sample>& taps, std::size_t offset, std::size_t count, Sample* out) {
  if constexpr (std::is_same_v<Sample, float>) {
    if (taps.only_picks) return pick_rows(taps, offset, count, out);
  }
  if (taps.adds) return sum_down_with<Sample, true>(taps, offset, count, out);
  sum_down_with<Sample, false>(taps, offset, count, out);
}

/// Calls use(column, sums). `known_taps` is 0 for a number of taps that has no loop of its own.
template <std::size_t planes, std::size_t known_taps, class Sample, class Use>
HWY_NOINLINE void sum_columns_with(const ColumnTaps<Sample> how, const PlanesOf<Sample> in, std::size_t count,
                                   const Use use) {
  constexpr hn::ScalableTag<Sample> tag;
  constexpr std::size_t band_rows = hn::MaxLanes(tag);
  const std::size_t taps = known_taps != 0 ? known_taps : how.taps;
  const Sample* weights = how.weights;
  const int origin = how.first[0];
  for (std::size_t x = 0; x < count; ++x, weights += taps) {
    const std::size_t first = static_cast<std::size_t>(how.first[x] - origin) * band_rows;
    std::array<hn::Vec<decltype(tag)>, planes> sums;
    HWY_UNROLL(4)
    for (std::size_t c = 0; c < planes; ++c) sums[c] = weighed(hn::Load(tag, in[c] + first), hn::Set(tag, weights[0]));
    HWY_UNROLL(6)
    for (std::size_t tap = 1; tap < taps; ++tap) {
      const auto weight = hn::Set(tag, weights[tap]);
      HWY_UNROLL(4)
      for (std::size_t c = 0; c < planes; ++c)
        sums[c] = plus_weighed(sums[c], hn::Load(tag, in[c] + first + tap * band_rows), weight);
    }
    use(x, sums);
  }
}

template <class Sample, class Use>
HWY_INLINE void sum_colours(const ColumnTaps<Sample>& taps, const PlanesOf<Sample>& in, std::size_t count,
                            const Use& use) {
  const bool is_done = as_constant<1U, 2U, 3U, 4U, 6U>(
      taps.taps, [&](auto known_taps) HWY_ATTR { sum_columns_with<3, known_taps>(taps, in, count, use); });
  if (!is_done) sum_columns_with<3, 0>(taps, in, count, use);
}

template <class Sample>
void sum_across(const ColumnTaps<Sample>& taps, const PlanesOf<Sample>& planes, RgbFormat format, int alpha,
                std::size_t count, std::uint8_t* out) {
  PlanesOf<Sample> in = planes;
  if (format == RgbFormat::bgra8) std::swap(in[0], in[2]);
  if constexpr (std::is_same_v<Sample, float>) {
    const Ints alphas = hn::Set(i32, alpha);
    const Octets order = pixel_order(RgbFormat::rgba8);
    sum_colours(taps, in, count, [=](std::size_t x, const std::array<Floats, 3>& sums) YUVGPU_STEP {
      store_8_bits<4>({sums[0], sums[1], sums[2]}, alphas, order, out + 4 * lanes * x);
    });
  } else {
    sum_colours(taps, in, count, [=](std::size_t x, const std::array<Shorts, 3>& sums) YUVGPU_STEP {
      // The rounded code is then in the high byte.
      const auto offset = [](Shorts sum) YUVGPU_STEP { return hn::BitCast(u16, sum) + hn::Set(u16, 128 * 256 + 128); };
      const auto red_green = hn::Or(hn::ShiftRight<8>(offset(sums[0])), hn::And(offset(sums[1]), hn::Set(u16, 0xff00)));
      const auto blue_alpha = hn::Or(hn::ShiftRight<8>(offset(sums[2])), hn::Set(u16, static_cast<Code>(alpha << 8)));
      store_blocks(hn::InterleaveLower(u16, red_green, blue_alpha), out + 8 * lanes * x, 32);
      store_blocks(hn::InterleaveUpper(u16, red_green, blue_alpha), out + 8 * lanes * x + 16, 32);
    });
  }
}

void sum_across_to_planes(const ColumnTaps<float>& taps, const Planes& in, std::size_t count, const Planes& out) {
  const auto store_sums = [out](std::size_t x, const auto& sums) YUVGPU_STEP {
    constexpr std::size_t planes = sizeof sums / sizeof(Floats);
    HWY_UNROLL(4)
    for (std::size_t c = 0; c < planes; ++c) hn::Store(sums[c], f32, out[c] + x * lanes);
  };
  if (in[3] != nullptr) return sum_columns_with<4, 0>(taps, in, count, store_sums);
  sum_colours(taps, in, count, store_sums);
}
