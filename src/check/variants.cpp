#include "check/variants.hpp"

#include <yuvgpu/names.hpp>

#include "check/aspects.hpp"
#include "colour/scaling.hpp"
#include "colour/standards.hpp"
#include "format/extent.hpp"

namespace yuvgpu::check {
namespace {

/// Replaces each variant with one for each value. `set` takes a hypothesis and a value.
template <class Values, class Set>
void multiply(Variants& variants, const Values& values, const Set& set) {
  Variants product;
  for (const Hypothesis& variant : variants) {
    for (const auto& value : values) set(product.emplace_back(variant), value);
  }
  variants = std::move(product);
}

constexpr std::array no_and_yes{false, true};

void multiply_by_ranges(Variants& variants) {
  multiply(variants, all<Range>(), [](Hypothesis& h, Range range) { h.options.range = range; });
  std::erase_if(variants,
                [](const Hypothesis& h) { return is_xvycc(h.options.matrix) && h.options.range == Range::full; });
}

void append(Variants& variants, const Variants& more) { variants.insert(variants.end(), more.begin(), more.end()); }

}  // namespace

std::vector<Matrix> matrices(Matrix given, bool has_chroma) {
  std::vector<Matrix> found{given};
  for (const Matrix matrix : {Matrix::bt601, Matrix::bt709, Matrix::bt2020, Matrix::bt2020_cl, Matrix::smpte240m}) {
    const bool same = matrix == given || (is_xvycc(given) && luma_weights(matrix).red == luma_weights(given).red);
    if (has_chroma && !same) found.push_back(matrix);
  }
  return found;
}

VariantMaker::VariantMaker(const Hypothesis& asked, const FrameLayout& layout)
    : asked_(asked), block_(info(layout.format()).chroma_block), result_(output_size(asked.options, layout.size())) {}

Variants VariantMaker::encodings(const Hypothesis& from) const {
  Variants variants{from};
  multiply(variants, matrices(asked_.options.matrix, has_chroma()),
           [](Hypothesis& h, Matrix matrix) { h.options.matrix = matrix; });
  multiply_by_ranges(variants);
  if (!has_chroma()) return variants;
  multiply(variants, no_and_yes, [](Hypothesis& h, bool swapped) { h.swapped_uv = swapped; });
  multiply(variants, no_and_yes, [](Hypothesis& h, bool swapped) { h.swapped_red_blue = swapped; });
  return variants;
}

Variants VariantMaker::curves(const Hypothesis& from) const {
  Variants variants{from};
  // Swapped channels may have been taken for a curve.
  if (from.swapped_uv && from.swapped_red_blue) variants.push_back(reverted(from, asked_, of_colours));
  multiply_by_ranges(variants);
  multiply(variants, no_and_yes, [](Hypothesis& h, bool clamps) { h.clamps_luma = clamps; });
  std::erase_if(variants, [](const Hypothesis& h) { return h.clamps_luma && h.options.range == Range::full; });
  multiply(variants, std::array{Levels::right, Levels::squeezed, Levels::stretched},
           [](Hypothesis& h, Levels levels) { h.levels = levels; });
  // Without chroma, one of those is the same as the wrong range.
  const Levels like_other_range = asked_.options.range == Range::limited ? Levels::squeezed : Levels::stretched;
  if (!has_chroma()) std::erase_if(variants, [&](const Hypothesis& h) { return h.levels == like_other_range; });
  multiply(variants, std::array{Gamma::once, Gamma::encoded_twice, Gamma::decoded},
           [](Hypothesis& h, Gamma gamma) { h.gamma = gamma; });
  return variants;
}

Variants VariantMaker::colour_stages(const Hypothesis& from) const {
  if (!asked_.options.converts_colour()) return {};
  const Hypothesis converted = reverted(from, asked_, Aspect::colour_stage);
  Hypothesis as_coded = converted;
  as_coded.options.to_primaries.reset();
  as_coded.options.to_transfer.reset();
  Variants variants{converted};
  if (is_hdr(asked_.options.transfer))
    multiply(variants, all<ToneMap>(), [](Hypothesis& h, ToneMap map) { h.options.tone_map = map; });
  variants.push_back(as_coded);

  // A curve or a matrix may have been taken for the missing conversion.
  variants.push_back(reverted(as_coded, asked_, of_colours));
  return variants;
}

Variants VariantMaker::with_sitings(const Hypothesis& from, Allowed allowed) const {
  const bool blends_across = from.options.filter != Filter::nearest && block_.width > 1;
  const bool blends_down = from.vertical_filter.value_or(from.options.filter) != Filter::nearest && block_.height > 1;
  const auto effect_of = [&](Siting siting) {
    const SitingFraction at = siting_fraction(siting);
    return std::pair(blends_across ? at.x : 0, blends_down ? at.y : 0);
  };
  Variants variants{reverted(from, asked_, aspects_of({Aspect::siting, Aspect::chroma_offset}))};
  for (const Siting siting : all<Siting>()) {
    const auto is_alike = [&](const Hypothesis& known) { return effect_of(known.options.siting) == effect_of(siting); };
    if (!allowed.siting || std::ranges::any_of(variants, is_alike)) continue;
    variants.push_back(variants.front());
    variants.back().options.siting = siting;
  }
  return variants;
}

Variants VariantMaker::reconstructions(const Hypothesis& from, Allowed allowed) const {
  if (area(block_) <= 1) return {};
  Hypothesis tried = reverted(from, asked_, Aspect::filter);
  Variants variants = with_sitings(tried, allowed);
  tried.vertical_filter.reset();
  for (const Filter filter : all<Filter>()) {
    tried.options.filter = filter;
    if (allowed.filter && has(differences(tried, asked_), Aspect::filter))
      append(variants, with_sitings(tried, allowed));
  }
  return variants;
}

// swscale repeats chroma across the picture and interpolates down it, and some shaders and libraries do the opposite.
Variants VariantMaker::mixed_filters(const Hypothesis& from, Allowed allowed) const {
  if (block_.width <= 1 || block_.height <= 1 || asked_.options.scale || !allowed.filter) return {};
  constexpr std::array<std::pair<Filter, Filter>, 3> pairs{
      {{Filter::nearest, Filter::bilinear}, {Filter::nearest, Filter::bicubic}, {Filter::bilinear, Filter::nearest}}};
  Variants variants;
  for (const auto& [across, down] : pairs) {
    Hypothesis tried = from;
    tried.options.filter = across;
    tried.vertical_filter = down;
    append(variants, with_sitings(tried, allowed));
  }
  return variants;
}

Variants VariantMaker::fields(const Hypothesis& from) const {
  Variants variants{from};
  // A filter or a siting may have been taken for a mistake about the fields.
  if ((differences(from, asked_) & of_chroma).any()) variants.push_back(reverted(from, asked_, of_chroma));
  multiply(variants, all<Field>(), [&](Hypothesis& h, Field field) { h.options.field = field; });
  return variants;
}

Variants VariantMaker::scalers(const Hypothesis& from) const {
  const Options& asked = asked_.options;
  if (!asked.scale) return {};
  const Size turned = output_size({.crop = asked.crop, .rotation = asked.rotation}, {max_side, max_side});
  const Region region = asked.region.value_or(whole_region(turned));
  const bool shrinks = region.width > result_.width || region.height > result_.height;

  const Hypothesis plain = reverted(from, asked_, Aspect::scaler);
  Variants variants{plain};
  for (const Scaler scaler : all<Scaler>()) {
    for (const bool antialias : {true, false}) {
      const bool antialiasing_matters = shrinks && scaler != Scaler::nearest;
      if (!antialiasing_matters && antialias != asked.antialias) continue;
      Hypothesis& variant = variants.emplace_back(plain);
      variant.options.scaler = scaler;
      variant.options.antialias = antialias;
      variant.other_scaler = OtherScaler::none;
    }
  }
  for (const OtherScaler other : {OtherScaler::area, OtherScaler::sharp_bicubic, OtherScaler::lanczos4,
                                  OtherScaler::corner_nearest, OtherScaler::corners_aligned}) {
    variants.emplace_back(plain).other_scaler = other;
  }
  return variants;
}

Variants VariantMaker::orientations(const Hypothesis& from) const {
  Variants variants{from};
  if (result_.width == result_.height)
    multiply(variants, no_and_yes, [](Hypothesis& h, bool is) { h.transposed = is; });
  multiply(variants, no_and_yes, [](Hypothesis& h, bool is) { h.mirrored = is; });
  multiply(variants, no_and_yes, [](Hypothesis& h, bool is) { h.upside_down = is; });
  return variants;
}

Variants VariantMaker::shifts(const Hypothesis& from) const {
  constexpr int furthest = 8;
  // A shift that uncovers much of the picture proves nothing.
  const Point reach{std::min(furthest, result_.width / 6), std::min(furthest, result_.height / 6)};
  Variants variants;
  for (int y = -reach.y; y <= reach.y; ++y) {
    for (int x = -reach.x; x <= reach.x; ++x) variants.emplace_back(from).shift = {x, y};
  }
  return variants;
}

Variants VariantMaker::chroma_offsets(const Hypothesis& from, double Hypothesis::*axis) const {
  if (!has_chroma() || asked_.options.scale) return {};
  constexpr int steps_in_pixel = 4;
  constexpr int furthest = 2 * steps_in_pixel;
  Hypothesis tried = reverted(from, asked_, Aspect::siting);
  if (tried.options.filter == Filter::nearest || tried.vertical_filter) {
    tried.options.filter = Filter::bilinear;
    tried.vertical_filter.reset();
  }
  Variants variants;
  for (int step = -furthest; step <= furthest; ++step)
    variants.emplace_back(tried).*axis = static_cast<double>(step) / steps_in_pixel;
  return variants;
}

}  // namespace yuvgpu::check
