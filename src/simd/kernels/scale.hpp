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

void to_columns(const float* rows, std::size_t stride, std::size_t count, float* out) {
  for (std::size_t x = 0; x < count; x += 4, out += 4 * lanes) {
    const auto four_columns_of = [&](std::size_t row) YUVGPU_STEP {
      return load_blocks(f32, [&](std::size_t block) YUVGPU_STEP { return rows + (4 * block + row) * stride + x; });
    };
    Floats a = four_columns_of(0);
    Floats b = four_columns_of(1);
    Floats c = four_columns_of(2);
    Floats d = four_columns_of(3);
    transpose_blocks(a, b, c, d);
    hn::StoreU(a, f32, out);
    hn::StoreU(b, f32, out + lanes);
    hn::StoreU(c, f32, out + 2 * lanes);
    hn::StoreU(d, f32, out + 3 * lanes);
  }
}

/// `fixed_taps` is 0 for a number of taps that has no loop of its own.
template <std::size_t planes, std::size_t fixed_taps>
HWY_NOINLINE void scale_columns_with(const ColumnTaps how, const Planes in, std::size_t count, const Planes out) {
  const std::size_t taps = fixed_taps != 0 ? fixed_taps : how.taps;
  const float* weights = how.weights;
  for (std::size_t x = 0; x < count; ++x, weights += taps) {
    const std::size_t first = static_cast<std::size_t>(how.first[x] - how.origin) * lanes;
    std::array<Floats, planes> sums;
    HWY_UNROLL(4)
    for (std::size_t c = 0; c < planes; ++c) sums[c] = hn::LoadU(f32, in[c] + first) * splat(weights[0]);
    HWY_UNROLL(6)
    for (std::size_t tap = 1; tap < taps; ++tap) {
      const Floats weight = splat(weights[tap]);
      HWY_UNROLL(4)
      for (std::size_t c = 0; c < planes; ++c)
        sums[c] = hn::MulAdd(hn::LoadU(f32, in[c] + first + tap * lanes), weight, sums[c]);
    }
    HWY_UNROLL(4)
    for (std::size_t c = 0; c < planes; ++c) hn::StoreU(sums[c], f32, out[c] + x * lanes);
  }
}

void scale_columns(const ColumnTaps& taps, const Planes& in, std::size_t count, const Planes& out) {
  if (in[3] != nullptr) return scale_columns_with<4, 0>(taps, in, count, out);
  const bool is_done = as_constant<1U, 2U, 3U, 4U, 6U>(
      taps.taps, [&](auto fixed_taps) HWY_ATTR { scale_columns_with<3, fixed_taps>(taps, in, count, out); });
  if (!is_done) scale_columns_with<3, 0>(taps, in, count, out);
}
