#include <yuvgpu/description.hpp>

#include "base/fail.hpp"

namespace yuvgpu {

Options Description::options() const {
  if (!unsupported_matrix.empty())
    fail(ErrorCode::unsupported, "the frame's matrix is {}, which yuvgpu cannot apply", unsupported_matrix);
  Options result{.matrix = matrix.value, .range = range.value, .siting = siting.value, .field = field.value};
  if (crop.value != Rect{}) result.crop = crop.value;
  return result;
}

}  // namespace yuvgpu
