#pragma once

#include <yuvgpu/description.hpp>

// Fills in a description from the code points of ITU-T H.273. An unspecified or reserved code changes nothing, and one
// that we cannot apply is named in the description.
namespace yuvgpu {

constexpr bool is_reserved_matrix(int coefficients) {
  return coefficients < 0 || coefficients == 3 || coefficients > 17;
}

/// Whether a source that states this matrix can only be mistaken. H.273 allows RGB only where U and V are not
/// subsampled. Some encoders leave every code 0, and 0 is not a code of any primaries.
constexpr bool is_impossible_matrix(int coefficients, int primaries, Size chroma_block) {
  const bool can_be_rgb = chroma_block == Size{1, 1} && primaries != 0;
  return is_reserved_matrix(coefficients) || (coefficients == 0 && !can_be_rgb);
}

void describe_matrix(Description& description, int coefficients);
void describe_primaries(Description& description, int primaries);
void describe_transfer(Description& description, int characteristics);

/// Takes the content's stated peak (MaxCLL) if it is plausible, and else the mastering display's. Either may be 0.
void describe_peak(Description& description, double content_nits, double mastering_nits);

/// Where the primaries are not stated, HDR and the BT.2020 matrices imply BT.2020's.
void assume_primaries(Description& description);

/// From the numbers 1 to 8 that EXIF and TIFF use. Any other changes nothing.
void describe_orientation(Description& description, int exif_orientation);

}  // namespace yuvgpu
