// The deinterlacer of docs/deinterlacing.md. It is defined in whole numbers, so every backend gets the same codes.

HWY_INLINE Ints codes_at(const Code* row, std::size_t x) { return load_widened<Code>(row + x); }
HWY_INLINE Ints times(int weight, Ints values) { return hn::Mul(values, hn::Set(i32, weight)); }
HWY_INLINE Ints twice(Ints values) { return hn::Add(values, values); }

HWY_INLINE void store_codes(Ints codes, Ints largest, Code* out) { store_narrowed<Code>(hn::Min(codes, largest), out); }

void bob(const FieldRows& rows, std::size_t count, Code* out) {
  const Ints largest = hn::Set(i32, (1 << rows.depth) - 1);
  const auto shown = rows.shown;
  for (std::size_t x = 0; x < count; x += lanes) {
    const Ints near = codes_at(shown[1], x) + codes_at(shown[2], x);
    const Ints far = codes_at(shown[0], x) + codes_at(shown[3], x);
    store_codes(hn::ShiftRight<4>(hn::ShiftLeft<3>(near) + near - far + hn::Set(i32, 8)), largest, out + x);
  }
}

template <bool other_is_after>
void adaptive_with(const FieldRows& given, std::size_t count, Code* out) {
#define WEIGHT(name, with_successor, without) constexpr int name = other_is_after ? (with_successor) : (without);
#include "shared/deinterlace_weights.inc"
#undef WEIGHT
  const FieldRows rows = given;
  const Ints zero = hn::Zero(i32);
  const Ints largest = hn::Set(i32, (1 << rows.depth) - 1);
  const int own_weight = rows.single_field ? 2 * OWN_CHANGE : OWN_CHANGE;
  const int extra_bits = std::max(rows.depth - 8, 0);
  for (std::size_t x = 0; x < count; x += lanes) {
    const auto woven = [&](std::size_t row) YUVGPU_STEP {
      const Ints before = codes_at(rows.before[row], x);
      return before + (other_is_after ? codes_at(rows.other[row], x) : before);
    };
    const Ints above = codes_at(rows.shown[1], x);
    const Ints below = codes_at(rows.shown[2], x);
    const Ints curvature = above + below - codes_at(rows.shown[0], x) - codes_at(rows.shown[3], x);
    const Ints change_above = above - codes_at(rows.shown_before[0], x);
    const Ints change_below = below - codes_at(rows.shown_before[1], x);
    const Ints change_of_missing = codes_at(rows.before[2], x) - codes_at(rows.other[2], x);
    const Ints woven_above = woven(1);
    const Ints woven_here = woven(2);
    const Ints woven_below = woven(3);
    const Ints near_detail = twice(woven_here) - woven_above - woven_below;
    const Ints far_detail = twice(woven_here) - woven(0) - woven(4);

    const Ints moving = hn::ShiftLeft<6>(above + below) + times(SHARPEN, curvature) + times(NEAR_DETAIL, near_detail) +
                        times(FAR_DETAIL, far_detail);
    const Ints still = hn::ShiftLeft<6>(woven_here) + times(FOLLOW_CHANGE, change_above + change_below) +
                       times(AVERAGE_NOISE, change_of_missing);

    const Ints over_above = woven_here - twice(above);
    const Ints over_below = woven_here - twice(below);
    const Ints next_above = woven_above - twice(above);
    const Ints next_below = woven_below - twice(below);
    const Ints bright_comb = hn::Min(hn::Min(over_above, over_below), hn::Max(next_above, next_below));
    const Ints dark_comb = hn::Neg(hn::Max(hn::Max(over_above, over_below), hn::Min(next_above, next_below)));
    const Ints comb = hn::Max(hn::Max(bright_comb, dark_comb), zero);
    const Ints change = times(MISSING_CHANGE, hn::Abs(change_of_missing)) +
                        times(own_weight, hn::Abs(change_above) + hn::Abs(change_below));
    const Ints motion = hn::IfThenElseZero(change > zero, change + times(COMB, comb));
    const Ints detail = times(CURVATURE, hn::Abs(curvature)) + times(SLOPE, hn::Abs(above - below)) +
                        times(OTHER_CURVATURE, hn::Abs(near_detail));

    // The divisor has 15 bits at most, so a quotient below 16 is never rounded up to a whole number.
    const Floats quotient = to_float(hn::ShiftLeft<4>(hn::ShiftRightSame(motion, extra_bits))) /
                            to_float(hn::ShiftRightSame(detail, extra_bits) + hn::Set(i32, NOISE_FLOOR));
    const Ints sixteenths_moving = rounded(hn::Floor(hn::Min(quotient, splat(16))));
    const Ints mixed = hn::ShiftLeft<4>(still) + hn::Mul(sixteenths_moving, moving - still);
    store_codes(hn::ShiftRight<11>(mixed + hn::Set(i32, 1024)), largest, out + x);
  }
}

void adaptive(const FieldRows& rows, std::size_t count, Code* out) {
  if (rows.other_is_after) return adaptive_with<true>(rows, count, out);
  adaptive_with<false>(rows, count, out);
}
