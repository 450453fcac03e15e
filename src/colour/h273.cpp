#include <array>
#include <yuvgpu/h273.hpp>

#include "base/numbers.hpp"

namespace yuvgpu {

Matrix matrix_from_h273(int coefficients) {
  switch (coefficients) {
    case 1: return Matrix::bt709;
    case h273_unspecified: return Matrix::automatic;
    case 5:
    case 6: return Matrix::bt601;
    case 7: return Matrix::smpte240m;
    case 9: return Matrix::bt2020;
    case 10: return Matrix::bt2020_cl;
    default: break;
  }
  constexpr std::array names{"RGB",
                             "",
                             "",
                             "reserved",
                             "FCC",
                             "",
                             "",
                             "",
                             "YCgCo",
                             "",
                             "",
                             "SMPTE 2085",
                             "chromaticity-derived",
                             "chromaticity-derived",
                             "ICtCp"};
  fail(ErrorCode::unsupported, "the H.273 matrix {} ({}) is none that yuvgpu has", coefficients,
       to_size(coefficients) < names.size() ? names[to_size(coefficients)] : "unknown");
}

Siting siting_from_h273(int location) {
  constexpr std::array sitings{Siting::left, Siting::center,      Siting::top_left,
                               Siting::top,  Siting::bottom_left, Siting::bottom};
  if (to_size(location) >= sitings.size()) refuse("{} is no H.273 chroma location; they are 0 to 5", location);
  return sitings[to_size(location)];
}

}  // namespace yuvgpu
