// The deinterlacer of docs/deinterlacing.md. It is defined in whole numbers, so every backend gets the same codes.
// Codes of up to 8 bits are worked on in lanes of 16 bits, and deeper ones in lanes of 32.

HWY_INLINE Shorts load_codes(decltype(i16) /*tag*/, const Code* codes) { return load_bytes(i16, codes); }
HWY_INLINE Ints load_codes(decltype(i32) /*tag*/, const Code* codes) { return load_widened<Code>(codes); }

HWY_INLINE void store_codes(Shorts codes, Shorts largest, Code* out) {
  store_bytes(hn::Min(hn::Max(codes, hn::Zero(i16)), largest), out);
}
HWY_INLINE void store_codes(Ints codes, Ints largest, Code* out) { store_narrowed<Code>(hn::Min(codes, largest), out); }

template <class Tag>
HWY_INLINE hn::Vec<Tag> whole(Tag tag, int value) {
  return hn::Set(tag, static_cast<hn::TFromD<Tag>>(value));
}

template <class Tag>
HWY_NOINLINE void bob_with(Tag tag, const FieldRows rows, std::size_t count, Code* out) {
  for (std::size_t x = 0; x < count; x += hn::MaxLanes(tag)) {
    const auto near = load_codes(tag, rows.shown[1] + x) + load_codes(tag, rows.shown[2] + x);
    const auto far = load_codes(tag, rows.shown[0] + x) + load_codes(tag, rows.shown[3] + x);
    store_codes(hn::ShiftRight<4>(hn::ShiftLeft<3>(near) + near - far + whole(tag, 8)),
                whole(tag, (1 << rows.depth) - 1), out + x);
  }
}

void bob(const FieldRows& rows, std::size_t count, Code* out) {
  if (rows.depth <= 8) return bob_with(i16, rows, count, out);
  bob_with(i32, rows, count, out);
}

/// 16 * motion / detail, rounded down, and 16 at most. The divisor has 15 bits at most, so a quotient of floats that is
/// below 16 is never rounded up to a whole number.
HWY_INLINE Ints sixteenths(Ints motion, Ints detail) {
  const Floats quotient = to_float(hn::ShiftLeft<4>(motion)) / to_float(detail);
  return rounded(hn::Floor(hn::Min(quotient, splat(16))));
}

/// This is long division, a bit at a time.
HWY_INLINE Shorts sixteenths(Shorts motion, Shorts detail) {
  const auto divisor = hn::BitCast(u16, detail);
  auto remainder = hn::BitCast(u16, hn::Min(motion, detail));
  Shorts missing_bits = hn::Zero(i16);  // Each 0 in the quotient counts -1 here.
  HWY_UNROLL(4)
  for (int bit = 0; bit < 4; ++bit) {
    const auto doubled = remainder + remainder;
    const auto reduced = doubled - divisor;
    missing_bits = missing_bits + missing_bits + hn::ShiftRight<15>(hn::BitCast(i16, reduced));
    remainder = hn::Min(doubled, reduced);
  }
  return missing_bits + hn::Set(i16, 16) + hn::VecFromMask(i16, detail > motion);
}

/// (a * a_weight + b * b_weight) / 64, rounded down.
HWY_INLINE Ints sixty_fourth_of_sum(Ints a, Ints a_weight, Ints b, Ints b_weight) {
  return hn::ShiftRight<6>(a * a_weight + b * b_weight);
}

HWY_INLINE Shorts sixty_fourth_of_sum(Shorts a, Shorts a_weight, Shorts b, Shorts b_weight) {
  const Ints lower = sum_of_pairs(i32, hn::InterleaveLower(i16, a, b), hn::InterleaveLower(i16, a_weight, b_weight));
  const Ints upper = sum_of_pairs(i32, hn::InterleaveUpper(i16, a, b), hn::InterleaveUpper(i16, a_weight, b_weight));
  return pack_blocks(hn::ShiftRight<6>(lower), hn::ShiftRight<6>(upper));
}

/// Each of the two estimates is 64 times a sum of two rows, plus a correction. Those parts are mixed separately, so
/// that neither needs more than 16 bits for codes of 8.
template <bool other_is_after, class Tag>
HWY_NOINLINE void adaptive_with(Tag tag, const FieldRows rows, const FieldWeights& weights, std::size_t count,
                                Code* out) {
  using Vector = hn::Vec<Tag>;
  // Were the weights constants, the compiler would turn each product into several shifts and sums, which is slower.
#define WEIGHT(name, with_successor, without) const Vector name = whole(tag, weights.name);
#include "shared/deinterlace_weights.inc"
#undef WEIGHT
  const auto twice = [](Vector values) YUVGPU_STEP { return values + values; };
  const Vector zero = hn::Zero(tag);
  const int extra_bits = std::is_same_v<Vector, Shorts> ? 0 : rows.depth - 8;
  const auto as_8_bits = [=](Vector values) YUVGPU_STEP {
    return std::is_same_v<Vector, Shorts> ? values : hn::ShiftRightSame(values, extra_bits);
  };
  for (std::size_t x = 0; x < count; x += hn::MaxLanes(tag)) {
    HWY_UNROLL(4)
    for (const Code* row : rows.needed_next) hwy::Prefetch(row + x);
    const auto at = [=](const Code* row) YUVGPU_STEP { return load_codes(tag, row + x); };
    const auto woven = [&](std::size_t row) YUVGPU_STEP {
      const Vector before = at(rows.before[row]);
      return before + (other_is_after ? at(rows.other[row]) : before);
    };
    const Vector above = at(rows.shown[1]);
    const Vector below = at(rows.shown[2]);
    const Vector curvature = above + below - at(rows.shown[0]) - at(rows.shown[3]);
    const Vector change_above = above - at(rows.shown_before[0]);
    const Vector change_below = below - at(rows.shown_before[1]);
    const Vector change_of_missing = at(rows.before[2]) - at(rows.other[2]);
    const Vector woven_above = woven(1);
    const Vector woven_here = woven(2);
    const Vector woven_below = woven(3);
    const Vector near_detail = twice(woven_here) - woven_above - woven_below;
    const Vector far_detail = twice(woven_here) - woven(0) - woven(4);

    const Vector moving_correction = SHARPEN * curvature + NEAR_DETAIL * near_detail + FAR_DETAIL * far_detail;
    const Vector still_correction = FOLLOW_CHANGE * (change_above + change_below) + AVERAGE_NOISE * change_of_missing;

    const Vector over_above = woven_here - twice(above);
    const Vector over_below = woven_here - twice(below);
    const Vector next_above = woven_above - twice(above);
    const Vector next_below = woven_below - twice(below);
    const Vector bright_comb = hn::Min(hn::Min(over_above, over_below), hn::Max(next_above, next_below));
    const Vector dark_comb = hn::Neg(hn::Max(hn::Max(over_above, over_below), hn::Min(next_above, next_below)));
    const Vector comb = hn::Max(hn::Max(bright_comb, dark_comb), zero);
    const Vector change =
        MISSING_CHANGE * hn::Abs(change_of_missing) + OWN_CHANGE * (hn::Abs(change_above) + hn::Abs(change_below));
    const Vector motion = hn::IfThenElseZero(change > zero, change + COMB * comb);
    const Vector detail =
        CURVATURE * hn::Abs(curvature) + SLOPE * hn::Abs(above - below) + OTHER_CURVATURE * hn::Abs(near_detail);

    const Vector moving = sixteenths(as_8_bits(motion), as_8_bits(detail) + NOISE_FLOOR);
    const Vector still = whole(tag, 16) - moving;
    const Vector mixed = moving * (above + below) + still * woven_here +
                         sixty_fourth_of_sum(moving_correction, moving, still_correction, still);
    store_codes(hn::ShiftRight<5>(mixed + whole(tag, 16)), whole(tag, (1 << rows.depth) - 1), out + x);
  }
}

void adaptive(const FieldRows& rows, const FieldWeights& weights, std::size_t count, Code* out) {
  as_constant<false, true>(rows.other_is_after, [&](auto other_is_after) HWY_ATTR {
    if (rows.depth <= 8) return adaptive_with<other_is_after>(i16, rows, weights, count, out);
    adaptive_with<other_is_after>(i32, rows, weights, count, out);
  });
}
