#include <array>

#include "base/numbers.hpp"
#include "colour/h273.hpp"
#include "colour/standards.hpp"

namespace yuvgpu {

void describe_matrix(Description& description, int coefficients) {
  switch (coefficients) {
    case 0: description.matrix = Matrix::rgb; break;
    case 1: description.matrix = Matrix::bt709; break;
    case 4: description.unsupported_matrix = "FCC"; break;
    case 5:
    case 6: description.matrix = Matrix::bt601; break;
    case 7: description.matrix = Matrix::smpte240m; break;
    case 8: description.matrix = Matrix::ycgco; break;
    case 9: description.matrix = Matrix::bt2020; break;
    case 10: description.matrix = Matrix::bt2020_cl; break;
    case 11: description.unsupported_matrix = "SMPTE 2085"; break;
    case 12: description.matrix = Matrix::chroma_derived; break;
    case 13: description.unsupported_matrix = "chromaticity-derived constant luminance"; break;
    case 14: description.unsupported_matrix = "ICtCp"; break;
    case 15: description.unsupported_matrix = "IPT-C2"; break;
    case 16:
    case 17: description.unsupported_matrix = "YCgCo-R"; break;
    default: break;
  }
}

void describe_primaries(Description& description, int primaries) {
  switch (primaries) {
    case 1: description.primaries = Primaries::bt709; break;
    case 4: description.unsupported_colour = "the primaries of BT.470 System M"; break;
    case 5:
    case 22: description.primaries = Primaries::bt601_625; break;  // EBU 3213 has the same phosphors.
    case 6:
    case 7: description.primaries = Primaries::bt601_525; break;
    case 8: description.unsupported_colour = "the primaries of generic film"; break;
    case 9: description.primaries = Primaries::bt2020; break;
    case 10: description.unsupported_colour = "the XYZ primaries of SMPTE ST 428"; break;
    case 11: description.primaries = Primaries::dci_p3; break;
    case 12: description.primaries = Primaries::display_p3; break;
    default: break;
  }
}

void describe_transfer(Description& description, int characteristics) {
  switch (characteristics) {
    // These are the camera curves of SDR television, which are all made for the same kind of display.
    case 1:
    case 4:
    case 5:
    case 6:
    case 7:
    case 11:
    case 12:
    case 14:
    case 15: description.transfer = Transfer::bt709; break;
    case 8: description.transfer = Transfer::linear; break;
    case 9:
    case 10: description.unsupported_colour = "a logarithmic transfer curve"; break;
    case 13: description.transfer = Transfer::srgb; break;
    case 16: description.transfer = Transfer::pq; break;
    case 17: description.unsupported_colour = "the transfer curve of SMPTE ST 428"; break;
    case 18: description.transfer = Transfer::hlg; break;
    default: break;
  }
}

void describe_peak(Description& description, double content_nits, double mastering_nits) {
  for (const double nits : {mastering_nits, content_nits}) {
    if (is_possible_peak(nits)) description.peak = nits;
  }
}

void assume_primaries(Description& description) {
  if (description.primaries.stated) return;
  description.primaries.value = usual_primaries(description.matrix.value, description.transfer.value);
}

void describe_orientation(Description& description, int exif_orientation) {
  constexpr std::array<Orientation, 8> orientations{{{Rotation::none, Flip::none},
                                                     {Rotation::none, Flip::horizontal},
                                                     {Rotation::cw180, Flip::none},
                                                     {Rotation::none, Flip::vertical},
                                                     {Rotation::cw90, Flip::horizontal},
                                                     {Rotation::cw90, Flip::none},
                                                     {Rotation::cw270, Flip::horizontal},
                                                     {Rotation::cw270, Flip::none}}};
  if (exif_orientation >= 1 && to_size(exif_orientation) <= orientations.size())
    description.orientation = orientations[to_size(exif_orientation - 1)];
}

}  // namespace yuvgpu
