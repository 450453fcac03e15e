// The vector types, and the few operations that Highway 1.0 lacks or makes slower than we need. Like each file in this
// folder, it is included once for each instruction set, inside that set's namespace.
//
// A block is 16 bytes of a vector. Shuffles within blocks are quick everywhere, and those across blocks are not.

namespace hn = hwy::HWY_NAMESPACE;

#if HWY_TARGET == HWY_AVX3
constexpr const char* instruction_set = "AVX-512";
#elif HWY_TARGET == HWY_AVX2
constexpr const char* instruction_set = "AVX2";
#elif HWY_TARGET == HWY_SSE4
constexpr const char* instruction_set = "SSE4.2";
#else
constexpr const char* instruction_set = "NEON";
#endif

// Highway's tags, which each name a type of vector.
constexpr hn::ScalableTag<float> f32;
constexpr hn::ScalableTag<std::int32_t> i32;
constexpr hn::ScalableTag<std::uint32_t> u32;
constexpr hn::ScalableTag<std::int16_t> i16;
constexpr hn::ScalableTag<std::uint16_t> u16;
constexpr hn::ScalableTag<std::uint8_t> u8;
constexpr hn::Full128<std::uint8_t> block_u8;

using Floats = hn::Vec<decltype(f32)>;
using Ints = hn::Vec<decltype(i32)>;
using Shorts = hn::Vec<decltype(i16)>;
using Octets = hn::Vec<decltype(u8)>;
using Block = hn::Vec<decltype(block_u8)>;

constexpr std::size_t lanes = hn::MaxLanes(f32);
constexpr std::size_t blocks = lanes / 4;

using ByteOrder = std::array<std::uint8_t, 16>;

HWY_INLINE Octets in_each_block(const ByteOrder& bytes) { return hn::LoadDup128(u8, bytes.data()); }

/// A vector of the tag's type from bytes at any address.
template <class Tag>
HWY_INLINE hn::Vec<Tag> load_bytes(Tag tag, const void* bytes) {
  return hn::BitCast(tag, hn::LoadU(hn::Repartition<std::uint8_t, Tag>(), static_cast<const std::uint8_t*>(bytes)));
}

template <class Vector>
HWY_INLINE void store_bytes(Vector vector, void* bytes) {
  const hn::Repartition<std::uint8_t, hn::DFromV<Vector>> tag;
  hn::StoreU(hn::BitCast(tag, vector), tag, static_cast<std::uint8_t*>(bytes));
}

/// One number of type `Narrow` for each 32-bit lane.
template <class Narrow>
HWY_INLINE Ints load_widened(const void* bytes) {
  return hn::PromoteTo(i32, load_bytes(hn::Rebind<Narrow, decltype(i32)>(), bytes));
}

/// It saturates.
template <class Narrow>
HWY_INLINE void store_narrowed(Ints values, void* bytes) {
  store_bytes(hn::DemoteTo(hn::Rebind<Narrow, decltype(i32)>(), values), bytes);
}

/// Block i comes from address_of(first + i).
template <class Tag, class AddressOf>
HWY_INLINE hn::Vec<Tag> load_blocks(Tag tag, const AddressOf& address_of, std::size_t first = 0) {
  constexpr std::size_t count = hn::MaxLanes(Tag()) * sizeof(hn::TFromD<Tag>) / 16;
  if constexpr (count == 1) {
    return load_bytes(tag, address_of(first));
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_blocks(half, address_of, first + count / 2), load_blocks(half, address_of, first));
  }
}

/// Block i goes to `bytes + i * step`, in that order.
template <class Vector>
HWY_INLINE void store_blocks(Vector vector, std::uint8_t* bytes, std::ptrdiff_t step) {
  constexpr std::ptrdiff_t count = sizeof(Vector) / 16;
  if constexpr (count == 1) {
    store_bytes(vector, bytes);
  } else {
    const hn::Half<hn::DFromV<Vector>> half;
    store_blocks(hn::LowerHalf(half, vector), bytes, step);
    store_blocks(hn::UpperHalf(half, vector), bytes + count / 2 * step, step);
  }
}

/// Transposes the 4x4 lanes of 32 bits in each block.
template <class Vector>
HWY_INLINE void transpose_blocks(Vector& a, Vector& b, Vector& c, Vector& d) {
  const hn::DFromV<Vector> tag;
  const hn::Repartition<std::uint64_t, decltype(tag)> pairs;
  const auto ab_low = hn::BitCast(pairs, hn::InterleaveLower(tag, a, b));
  const auto ab_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, a, b));
  const auto cd_low = hn::BitCast(pairs, hn::InterleaveLower(tag, c, d));
  const auto cd_high = hn::BitCast(pairs, hn::InterleaveUpper(tag, c, d));
  a = hn::BitCast(tag, hn::InterleaveLower(pairs, ab_low, cd_low));
  b = hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_low, cd_low));
  c = hn::BitCast(tag, hn::InterleaveLower(pairs, ab_high, cd_high));
  d = hn::BitCast(tag, hn::InterleaveUpper(pairs, ab_high, cd_high));
}

HWY_INLINE Floats splat(float value) { return hn::Set(f32, value); }
HWY_INLINE Floats to_float(Ints values) { return hn::ConvertTo(f32, values); }
HWY_INLINE Floats clamped(Floats value, Floats least, Floats most) { return hn::Min(hn::Max(value, least), most); }

/// For values that fit. On x86, Highway's own would spend three more instructions on those that do not.
HWY_INLINE Ints rounded(Floats values) {
#if HWY_TARGET == HWY_AVX3
  return Ints{_mm512_cvtps_epi32(values.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Ints{_mm256_cvtps_epi32(values.raw)};
#elif HWY_TARGET == HWY_SSE4
  return Ints{_mm_cvtps_epi32(values.raw)};
#else
  return hn::NearestInt(values);
#endif
}

/// Each block of the result has the saturated values from that block of `a`, and then those of `b`.
HWY_INLINE Shorts pack_blocks(Ints a, Ints b) {
#if HWY_TARGET == HWY_AVX3
  return Shorts{_mm512_packs_epi32(a.raw, b.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Shorts{_mm256_packs_epi32(a.raw, b.raw)};
#elif HWY_TARGET == HWY_SSE4
  return Shorts{_mm_packs_epi32(a.raw, b.raw)};
#else
  const hn::Half<decltype(i16)> half;
  return hn::Combine(i16, hn::DemoteTo(half, b), hn::DemoteTo(half, a));
#endif
}

HWY_INLINE Octets pack_blocks(Shorts a, Shorts b) {
#if HWY_TARGET == HWY_AVX3
  return Octets{_mm512_packus_epi16(a.raw, b.raw)};
#elif HWY_TARGET == HWY_AVX2
  return Octets{_mm256_packus_epi16(a.raw, b.raw)};
#elif HWY_TARGET == HWY_SSE4
  return Octets{_mm_packus_epi16(a.raw, b.raw)};
#else
  const hn::Half<decltype(u8)> half;
  return hn::Combine(u8, hn::DemoteTo(half, b), hn::DemoteTo(half, a));
#endif
}

HWY_INLINE Octets pack_blocks(Ints a, Ints b, Ints c, Ints d) {
  return pack_blocks(pack_blocks(a, b), pack_blocks(c, d));
}

/// a[2i] * b[2i] + a[2i + 1] * b[2i + 1], in 32 bits.
template <class Tag, class Vector>
HWY_INLINE hn::Vec<Tag> sum_of_pairs(Tag tag, Vector a, Vector b) {
  hn::Vec<Tag> second = hn::Zero(tag);
  const hn::Vec<Tag> first = hn::ReorderWidenMulAccumulate(tag, a, b, hn::Zero(tag), second);
  return hn::RearrangeToOddPlusEven(first, second);
}

// For a lambda that is the body of a loop.
#undef YUVGPU_STEP
#define YUVGPU_STEP HWY_ATTR YUVGPU_INLINED_LAMBDA

/// What a loop reads and writes in the caller's memory.
struct Access {
  std::size_t items = lanes;  ///< In each step.
  std::size_t in_bytes = 0;   ///< For each item.
  std::size_t out_bytes = 0;
  std::size_t excess = 0;   ///< How many items after its own a step may read or overwrite.
  bool may_overlap = true;  ///< Whether a step may start at any item.
};

/// Calls step(first item, its input, its output) for `count` items, and touches nothing past them. The last step may do
/// some items again. Where that is not possible, the last steps get copies.
template <Access access, class Step>
HWY_INLINE void for_each_step(const std::uint8_t* in, std::uint8_t* out, std::size_t count, const Step& step) {
  constexpr std::size_t reach = access.items + access.excess;
  const auto step_at = [&](std::size_t x)
                           YUVGPU_STEP { step(x, in + x * access.in_bytes, out + x * access.out_bytes); };
  std::size_t x = 0;
  HWY_UNROLL(2)
  for (; x + reach <= count; x += access.items) step_at(x);
  if (access.may_overlap && access.excess == 0 && x != 0 && x != count) return step_at(count - access.items);
  for (; x < count; x += access.items) {
    const std::size_t left = std::min(count - x, access.items);
    std::array<std::uint8_t, reach * access.in_bytes> in_copy{};
    std::array<std::uint8_t, reach * access.out_bytes> out_copy;
    if constexpr (access.in_bytes != 0) std::memcpy(in_copy.data(), in + x * access.in_bytes, left * access.in_bytes);
    step(x, in_copy.data(), out_copy.data());
    if constexpr (access.out_bytes != 0)
      std::memcpy(out + x * access.out_bytes, out_copy.data(), left * access.out_bytes);
  }
}

/// Turns a number into a constant: calls use(std::integral_constant) for the one of `values` that it equals. Returns
/// whether there was one.
template <auto... values, class Value, class Use>
HWY_INLINE bool as_constant(Value value, const Use& use) {
  return ((value == values && (use(std::integral_constant<decltype(values), values>()), true)) || ...);
}
