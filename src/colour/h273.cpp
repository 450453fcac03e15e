#include "colour/h273.hpp"

#include <array>
#include <yuvgpu/h273.hpp>

#include "base/numbers.hpp"

namespace yuvgpu {

Matrix matrix_from_h273(int coefficients) {
  Description description;
  describe_matrix(description, coefficients);
  if (is_reserved_matrix(coefficients)) description.unsupported_matrix = "reserved";
  if (coefficients == 0) {
    fail(ErrorCode::unsupported,
         "the H.273 matrix 0 (RGB) is often stated by mistake; if the planes do hold G, B and R, use the matrix rgb");
  }
  if (!description.unsupported_matrix.empty()) {
    fail(ErrorCode::unsupported, "yuvgpu cannot apply the H.273 matrix {} ({})", coefficients,
         description.unsupported_matrix);
  }
  return description.matrix.value;
}

Siting siting_from_h273(int location) {
  constexpr std::array sitings{Siting::left, Siting::center,      Siting::top_left,
                               Siting::top,  Siting::bottom_left, Siting::bottom};
  if (to_size(location) >= sitings.size()) refuse("{} is no H.273 chroma location; they are 0 to 5", location);
  return sitings[to_size(location)];
}

}  // namespace yuvgpu
