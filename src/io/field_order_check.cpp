#include "io/field_order_check.hpp"

#include <fmt/format.h>

#include <utility>
#include <yuvgpu/names.hpp>

#include "base/numbers.hpp"
#include "reference/picture.hpp"

namespace yuvgpu::io {

FieldOrderCheck::Columns FieldOrderCheck::columns_of(const Frame& frame, const Options& options) {
  constexpr int most_columns = 128;
  const Codes luma = reference::weave(read_codes(frame, Channel::y), options.field);
  Columns columns{{std::min(luma.size.width, most_columns), luma.size.height}, {}};
  for (int y = 0; y < columns.size.height; ++y) {
    for (int x = 0; x < columns.size.width; ++x)
      columns.codes.push_back(luma.at(x * luma.size.width / columns.size.width, y));
  }
  return columns;
}

// The sum of how far one field's rows are from the mean of the other field's rows around them.
double FieldOrderCheck::difference(const Columns& earlier, const Columns& later, int parity_of_earlier) {
  double sum = 0;
  for (int y = 2 - parity_of_earlier; y + 1 < earlier.size.height; y += 2) {
    for (int x = 0; x < earlier.size.width; ++x) {
      const auto code = [&](const Columns& columns, int row) { return columns.codes[index_in(columns.size, x, row)]; };
      sum += std::abs(2 * code(earlier, y) - code(later, y - 1) - code(later, y + 1));
    }
  }
  return sum;
}

std::optional<std::string> FieldOrderCheck::add(const Frame& frame, const Options& options) {
  // Reading a frame's samples takes longer than converting them, so after the start it looks only now and then.
  constexpr std::size_t frames_at_start = 12;
  constexpr std::size_t period = 50;
  const std::size_t number = frames_++;
  const bool looks = number < frames_at_start || number % period < 2;
  if (has_warned_ || !looks || options.deinterlace == Deinterlace::off || options.single_field) {
    previous_.reset();
    return std::nullopt;
  }
  const std::optional<Columns> earlier = std::exchange(previous_, columns_of(frame, options));
  if (!earlier || earlier->size != previous_->size) return std::nullopt;

  constexpr double clear_ratio = 1.2;
  const int later_parity = options.field_order == FieldOrder::top ? 1 : 0;
  const double as_stated = difference(*earlier, *previous_, later_parity);
  const double reversed = difference(*earlier, *previous_, 1 - later_parity);
  if (as_stated > clear_ratio * reversed) ++against_order_;
  if (reversed > clear_ratio * as_stated) ++for_order_;
  has_warned_ = against_order_ >= 2 + 4 * for_order_;
  if (!has_warned_) return std::nullopt;
  const FieldOrder other = options.field_order == FieldOrder::top ? FieldOrder::bottom : FieldOrder::top;
  return fmt::format("the field order is taken as {} first, but the motion says {} first; try {}",
                     name(options.field_order), name(other), spelling_(option::field_order, name(other)));
}

}  // namespace yuvgpu::io
