// Each part of the card shows some mistakes, and hides others:
//
//   +-------------------------+   The border and the coloured cells have chroma that changes everywhere, which shows
//   the | number |  colour bars   |   filter, the siting, the fields and faults at the edges. The flat bars show the
//   matrix
//   |--------+----------------|   and swapped channels. The grey steps show the range and gamma, whatever the matrix
//   is. |       grey steps        |   The grey noise shows shifts and the scaler, whatever is done to chroma. The
//   number
//   |------------+------------|   shows a flip to the eye, and all but the bars and steps change with each frame.
//   |   cells    | grey noise |
//   +-------------------------+
#include "check/card.hpp"

#include <string>

#include "base/numbers.hpp"

namespace yuvgpu::check {
namespace {

Rgba grey(double value) { return {value, value, value, 1}; }

/// From 0.15 to 0.85, which leaves room for a filter's overshoot. It is the same on every machine.
double scattered(Point cell, int frame, unsigned channel) {
  std::uint32_t bits = channel;
  for (const int part : {cell.x, cell.y, frame}) {
    bits = (bits + static_cast<std::uint32_t>(part) + 1) * 0x9e3779b1U;
    bits = (bits ^ bits >> 15U) * 0x85ebca6bU;
    bits ^= bits >> 13U;
  }
  return 0.15 + 0.7 * (bits >> 24U) / 255;
}

/// A cell's side has no factor in common with any chroma block's, so its edges fall at every place in a block.
Rgba coloured_cell(Point pixel, int frame) {
  constexpr int side = 5;
  const Point cell{pixel.x / side, pixel.y / side};
  return {scattered(cell, frame, 0), scattered(cell, frame, 1), scattered(cell, frame, 2), 1};
}

bool is_in_number(Point pixel, Size panel, int number) {
  // Each octal digit is a row of three dots.
  constexpr std::array<unsigned, 10> glyphs{075557, 026227, 071747, 071717, 055711,
                                            074717, 074757, 071111, 075757, 075717};
  const std::string digits = fmt::format("{:02}", number);
  const int columns = 4 * static_cast<int>(digits.size()) + 1;
  const int dot = std::max(std::min(panel.width / columns, panel.height / 7), 1);
  const Point place{pixel.x / dot - 1, pixel.y / dot - 1};
  if (place.x < 0 || place.x >= columns - 1 || place.x % 4 == 3 || place.y < 0 || place.y >= 5) return false;
  const unsigned glyph = glyphs[to_size(digits[to_size(place.x / 4)] - '0')];
  return (glyph >> to_size(14 - 3 * place.y - place.x % 4) & 1U) != 0;
}

/// Yellow, cyan, green, magenta, red and blue.
Rgba colour_bar(int x, int width) {
  const int bar = 1 + 6 * x / width;
  const auto level = [&](int bit) { return (bar & bit) == 0 ? 0.8 : 0.1; };
  return {level(2), level(4), level(1), 1};
}

Rgba in_sdr(Point pixel, Size size, int frame) {
  const int border = std::min(size.width, size.height) / 16;
  const Size inner{size.width - 2 * border, size.height - 2 * border};
  const Point at{pixel.x - border, pixel.y - border};
  if (at.x < 0 || at.y < 0 || at.x >= inner.width || at.y >= inner.height) return coloured_cell(pixel, frame);

  const Size panel{inner.width / 3, inner.height / 3};
  if (at.y < panel.height && at.x < panel.width) return grey(is_in_number(at, panel, frame) ? 1 : 0);
  if (at.y < panel.height) return colour_bar(at.x - panel.width, inner.width - panel.width);
  if (at.y < inner.height / 2) {
    const int step = 16 * at.x / inner.width;
    return grey(step / 15.0);
  }
  if (at.x < inner.width / 2) return coloured_cell(pixel, frame);
  return grey(scattered(pixel, frame, 3));
}

/// The signals for 203 nits, from BT.2408.
double reference_white(Transfer transfer) {
  if (transfer == Transfer::pq) return 0.58;
  return transfer == Transfer::hlg ? 0.75 : 1;
}

}  // namespace

Rgba card_at(Point pixel, Size size, int frame, Transfer transfer) {
  Rgba colour = in_sdr(pixel, size, frame);
  for (std::size_t c = 0; c < 3; ++c) colour[c] *= reference_white(transfer);
  return colour;
}

}  // namespace yuvgpu::check
