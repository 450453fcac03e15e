#include <yuvgpu/names.hpp>
#include <yuvgpu/options.hpp>

#include "colour/standards.hpp"
#include "format/extent.hpp"

namespace yuvgpu {
namespace {

Size turned_size(const Rect& crop, Rotation rotation) {
  const bool sideways = rotation == Rotation::cw90 || rotation == Rotation::cw270;
  return sideways ? Size{crop.height, crop.width} : Size{crop.width, crop.height};
}

/// Naming a value that is outside its enum throws.
template <class... Enums>
void check_values(Enums... values) {
  (name(values), ...);
}

}  // namespace

Options resolve(const Options& options, Size frame) {
  check_size(frame, "the frame");
  check_values(options.matrix, options.range, options.siting, options.filter, options.field, options.rotation,
               options.flip, options.quality);
  Options result = options;
  if (result.matrix == Matrix::automatic) result.matrix = frame.height > 576 ? Matrix::bt709 : Matrix::bt601;
  if (is_xvycc(result.matrix)) result.range = Range::limited;

  const Rect crop = options.crop.value_or(Rect{0, 0, frame.width, frame.height});
  check_size({crop.width, crop.height}, "the crop");
  if (crop.x < 0 || crop.y < 0 || crop.x > frame.width - crop.width || crop.y > frame.height - crop.height) {
    refuse("the crop of {}x{} at {},{} leaves the {}x{} frame", crop.width, crop.height, crop.x, crop.y, frame.width,
           frame.height);
  }
  result.crop = crop;
  if (options.scale) check_size(*options.scale, "the scaled size");
  if (options.scale == turned_size(crop, options.rotation)) result.scale.reset();
  return result;
}

Size output_size(const Options& options, Size frame) {
  const Options resolved = resolve(options, frame);
  return resolved.scale.value_or(turned_size(*resolved.crop, resolved.rotation));
}

}  // namespace yuvgpu
