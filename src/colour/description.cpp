#include <yuvgpu/description.hpp>

#include "base/fail.hpp"
#include "colour/standards.hpp"

namespace yuvgpu {

Options Description::options() const {
  if (!unsupported_matrix.empty())
    fail(ErrorCode::unsupported, "the frame's matrix is {}, which yuvgpu cannot apply", unsupported_matrix);
  Options result{.matrix = matrix.value, .range = range.value, .siting = siting.value, .field = field.value};
  if (crop.value != Rect{}) result.crop = result.visible = crop.value;
  if (primaries.stated) result.primaries = primaries.value;
  result.transfer = transfer.value;
  if (is_possible_peak(peak.value)) result.peak = peak.value;
  result.field_order = field_order.value;
  result.single_field = single_field;
  return result;
}

}  // namespace yuvgpu
