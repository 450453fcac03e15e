#include <yuvgpu/names.hpp>
#include <yuvgpu/options.hpp>

#include "colour/fields.hpp"
#include "colour/limits.hpp"
#include "colour/scaling.hpp"
#include "colour/standards.hpp"
#include "format/extent.hpp"

namespace yuvgpu {
namespace {

/// The size of the result before it is scaled.
Size turned_size(const Options& resolved) {
  const Rect crop = resolved.crop.value();
  const Size size{crop.width, doubles_rows(resolved) ? 2 * crop.height : crop.height};
  return is_sideways(resolved.rotation) ? Size{size.height, size.width} : size;
}

/// Naming a value that is outside its enum throws.
template <class... Enums>
void check_values(Enums... values) {
  (name(values), ...);
}

void resolve_colour(Options& options) {
  options.primaries = options.primaries.value_or(usual_primaries(options.matrix, options.transfer));
  check_values(*options.primaries, options.transfer, options.tone_map);
  if (!is_possible_peak(options.peak))
    refuse("the peak is {} nits, and must be from {} to {}", options.peak, sdr_white, pq_white);
  if (!options.converts_colour()) return;
  options.to_primaries = options.to_primaries.value_or(Primaries::bt709);
  options.to_transfer = options.to_transfer.value_or(Transfer::srgb);
  check_values(*options.to_primaries, *options.to_transfer);
  if (is_for_sources_only(*options.to_transfer))
    refuse("{} is for input only; a result can be bt709, srgb, pq or linear", name(*options.to_transfer));
}

/// Sequential fields are left out, since each has padding of its own, and only V4L2 delivers them.
Rect visible_part(const Options& options, Size frame) {
  const auto holds = [](const Rect& outer, const Rect& inner) {
    return inner.x >= outer.x && inner.y >= outer.y &&
           std::int64_t{inner.x} + inner.width <= std::int64_t{outer.x} + outer.width &&
           std::int64_t{inner.y} + inner.height <= std::int64_t{outer.y} + outer.height;
  };
  const Rect whole{0, 0, frame.width, frame.height};
  const Rect visible = options.visible.value_or(whole);
  const bool is_sequential = options.field == Field::seq_tb || options.field == Field::seq_bt;
  return holds(whole, visible) && holds(visible, options.crop.value()) && !is_sequential ? visible : whole;
}

void resolve_fields(Options& options, Size frame) {
  check_values(options.deinterlace, options.field_order);
  if (options.deinterlace == Deinterlace::off) return;
  if (!options.single_field) {
    if (options.field == Field::none) options.field = Field::woven;
    return;
  }
  if (options.field != Field::none) refuse("a frame that holds a single field cannot be {}", name(options.field));
  check_size({frame.width, 2 * frame.height}, "the deinterlaced frame");
  options.second_field = false;
}

}  // namespace

Options resolve(const Options& options, Size frame) {
  check_size(frame, "the frame");
  check_values(options.matrix, options.range, options.siting, options.filter, options.field, options.rotation,
               options.flip, options.quality, options.scaler);
  check_adjustments(options);
  Options result = options;
  resolve_fields(result, frame);
  const int rows = doubles_rows(result) ? 2 * frame.height : frame.height;
  if (result.matrix == Matrix::automatic) result.matrix = rows > 576 ? Matrix::bt709 : Matrix::bt601;
  resolve_colour(result);
  if (is_xvycc(result.matrix)) result.range = Range::limited;

  const Rect crop = options.crop.value_or(Rect{0, 0, frame.width, frame.height});
  check_size({crop.width, crop.height}, "the crop");
  if (crop.x < 0 || crop.y < 0 || crop.x > frame.width - crop.width || crop.y > frame.height - crop.height) {
    refuse("the crop of {}x{} at {},{} leaves the {}x{} frame, as it is before any rotation", crop.width, crop.height,
           crop.x, crop.y, frame.width, frame.height);
  }
  result.crop = crop;
  result.visible = visible_part(result, frame);
  if (options.scale) check_size(*options.scale, "the scaled size");
  if (options.region) check_region(*options.region);
  if (options.region && !options.scale) refuse("a region needs a scale, which is the size of the result");
  if (!options.region && options.scale == turned_size(result)) result.scale.reset();
  return result;
}

Size output_size(const Options& options, Size frame) {
  const Options resolved = resolve(options, frame);
  return resolved.scale.value_or(turned_size(resolved));
}

}  // namespace yuvgpu
