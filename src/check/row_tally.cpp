#include "check/row_tally.hpp"

#include <cstring>

#include "format/rgb_channels.hpp"

namespace yuvgpu::check {
namespace {

constexpr int steps_in_code = 257;
constexpr double white = 65535;

std::uint16_t in_steps(double codes) {
  return static_cast<std::uint16_t>(std::clamp(codes * steps_in_code, 0.0, white));
}

void widen_bytes(const std::uint8_t* in, std::size_t count, std::uint16_t* out) {
  for (std::size_t index = 0; index < count; ++index)
    out[index] = static_cast<std::uint16_t>(in[index] * steps_in_code);
}

/// Copies pixels that lie `step` bytes apart into four bytes each. Without alpha, the fourth byte is of no use.
template <std::size_t bytes>
void gather_pixels(const std::uint8_t* in, std::ptrdiff_t step, std::size_t count, std::uint8_t* out) {
  constexpr std::size_t out_bytes = std::max<std::size_t>(bytes, 4);
  std::size_t index = 0;
  if (bytes == 3 && step == 3) {
    for (; index + 1 < count; ++index) std::memcpy(out + 4 * index, in + 3 * index, 4);
  }
  for (; index < count; ++index)
    std::memcpy(out + out_bytes * index, in + step * static_cast<std::ptrdiff_t>(index), bytes);
}

void swap_red_and_blue(std::uint16_t* values, std::size_t pixels) {
  for (std::size_t x = 0; x < pixels; ++x) std::swap(values[4 * x], values[4 * x + 2]);
}

}  // namespace

RowTally::RowTally(const Frame& frame, const RgbView& rgb, const Hypothesis& hypothesis, Limits limits, ErrorMap map)
    : rgb_(rgb),
      hypothesis_(hypothesis),
      limits_(limits),
      reference_(frame, hypothesis, rgb.format(), reference::Work::on_demand),
      movement_(hypothesis, rgb.size()),
      kept_(movement_.kept()),
      counted_(counted_channels(frame, rgb)),
      least_doubtful_(in_steps(limits.tolerance - limits.margin)),
      most_doubtful_(in_steps(limits.tolerance + limits.margin + 1.0 / steps_in_code)),
      actual_(4 * to_size(kept_.width)),
      differences_(actual_.size()),
      largest_(to_size(kept_.width)),
      found_{.comparison = {.worst = {.error = -1}}, .samples = counted_ * area(rgb.size())} {
  if (map == ErrorMap::keep) found_.error_map.resize(area(rgb.size()));
  if (!has_wrong_curve(hypothesis)) return;
  curve_.resize(std::size_t{1} << 16U);
  for (std::size_t step = 0; step < curve_.size(); ++step)
    curve_[step] = static_cast<std::uint16_t>(
        std::lround(white * with_wrong_curve(static_cast<double>(step) / white, hypothesis)));
}

void RowTally::add_row(int y, std::uint16_t* values) {
  y_ = y;
  apply_slips(values + 4 * kept_.x);
  expected_ = values + 4 * kept_.x;
  read_their_row();
  const std::uint16_t largest = subtract();
  const bool may_be_bad = largest >= least_doubtful_;
  if (!may_be_bad && largest <= worst_difference_) return;

  const std::size_t worst_column = to_size(std::ranges::find(differences_, largest) - differences_.begin()) / 4;
  if (largest > worst_difference_) {
    worst_difference_ = largest;
    worst_pixel_ = their_pixel(worst_column);
    worst_expected_ = expected_at(worst_column);
  }
  const std::size_t bad_before = found_.bad_samples;
  if (may_be_bad) count_bad_pixels();
  if (found_.bad_samples != bad_before) found_.worst_in_rows.push_back(their_pixel(worst_column));
}

void RowTally::apply_slips(std::uint16_t* values) const {
  if (hypothesis_.swapped_red_blue) swap_red_and_blue(values, largest_.size());
  for (std::size_t x = 0; x < largest_.size() && !curve_.empty(); ++x) {
    for (std::size_t c = 0; c < 3; ++c) values[4 * x + c] = curve_[values[4 * x + c]];
  }
}

void RowTally::read_their_row() {
  const auto pixel_bytes = static_cast<std::ptrdiff_t>(bytes_per_pixel(rgb_.format()));
  const auto offset_of = [&](Point pixel) {
    return pixel.y * static_cast<std::ptrdiff_t>(rgb_.stride()) + pixel.x * pixel_bytes;
  };
  const std::uint8_t* first = rgb_.bytes().data() + offset_of(their_pixel(0));
  const std::ptrdiff_t step = offset_of(their_pixel(1)) - offset_of(their_pixel(0));
  const std::size_t pixels = largest_.size();
  if (pixel_bytes == 8) return gather_pixels<8>(first, step, pixels, reinterpret_cast<std::uint8_t*>(actual_.data()));

  auto* gathered = reinterpret_cast<std::uint8_t*>(differences_.data());
  const bool is_in_order = pixel_bytes == 4 && step == 4;
  if (pixel_bytes == 3) {
    gather_pixels<3>(first, step, pixels, gathered);
  } else if (!is_in_order) {
    gather_pixels<4>(first, step, pixels, gathered);
  }
  widen_bytes(is_in_order ? first : gathered, actual_.size(), actual_.data());
  if (stores_blue_first(rgb_.format())) swap_red_and_blue(actual_.data(), pixels);
}

std::uint16_t RowTally::subtract() {
  const std::uint16_t* expected = expected_;
  const std::uint16_t* actual = actual_.data();
  std::uint16_t* differences = differences_.data();
  const std::size_t count = differences_.size();
  for (std::size_t index = 0; index < count; ++index) {
    const std::uint16_t low = std::min(expected[index], actual[index]);
    differences[index] = static_cast<std::uint16_t>(std::max(expected[index], actual[index]) - low);
  }
  std::uint64_t squares_of_alpha = 0;
  for (std::size_t index = 3; index < count && counted_ == 3; index += 4) differences[index] = 0;
  for (std::size_t index = 3; index < count && counted_ == 4; index += 4)
    squares_of_alpha += std::uint32_t{differences[index]} * differences[index];

  std::uint16_t largest = 0;
  std::uint64_t squares = 0;
  for (std::size_t index = 0; index < count; ++index) {
    largest = std::max(largest, differences[index]);
    squares += std::uint32_t{differences[index]} * differences[index];
  }
  sum_of_squares_ += squares - squares_of_alpha;
  return largest;
}

void RowTally::count_bad_pixels() {
  const std::uint16_t least = least_doubtful_;
  const std::uint16_t most = most_doubtful_;
  const std::size_t pixels = largest_.size();
  const std::uint16_t* differences = differences_.data();
  std::uint16_t* largest = largest_.data();
  unsigned bad_samples = 0;
  for (std::size_t index = 0; index < 4 * pixels; ++index) bad_samples += differences[index] > most ? 1U : 0U;

  // From here on, `largest` is 0 for a pixel that is within the tolerance.
  const auto doubtful_width = static_cast<std::uint16_t>(most - least);
  for (std::size_t x = 0; x < pixels; ++x) {
    const std::uint16_t* pixel = differences + 4 * x;
    const std::uint16_t difference = std::max(std::max(pixel[0], pixel[1]), std::max(pixel[2], pixel[3]));
    largest[x] = difference > most ? difference : 0;
  }
  constexpr std::size_t run = 64;
  for (std::size_t start = 0; start < pixels; start += run) {
    const std::size_t end = std::min(start + run, pixels);
    const auto is_doubtful = [&](std::uint16_t difference) {
      return static_cast<std::uint16_t>(difference - least) <= doubtful_width;
    };
    unsigned doubtful_in_run = 0;
    for (std::size_t index = 4 * start; index < 4 * end; ++index)
      doubtful_in_run += is_doubtful(differences[index]) ? 1U : 0U;
    for (std::size_t x = start; x < end && doubtful_in_run != 0; ++x) {
      const std::span<const std::uint16_t> pixel(differences + 4 * x, counted_);
      if (std::ranges::none_of(pixel, is_doubtful)) continue;
      ++recomputed_;
      const std::size_t really_bad = recompute(their_pixel(x), expected_at(x));
      bad_samples -= static_cast<unsigned>(std::ranges::count_if(pixel, [&](std::uint16_t one) { return one > most; }));
      bad_samples += static_cast<unsigned>(really_bad);
      largest[x] = really_bad > 0 ? std::max<std::uint16_t>(std::ranges::max(pixel), 1) : 0;
    }
  }
  found_.bad_samples += bad_samples;
  if (bad_samples == 0) return;

  const auto is_bad = [](std::uint16_t difference) { return difference != 0; };
  const std::size_t first = to_size(std::ranges::find_if(largest_, is_bad) - largest_.begin());
  const std::size_t last =
      pixels - 1 - to_size(std::find_if(largest_.rbegin(), largest_.rend(), is_bad) - largest_.rbegin());
  const std::size_t bad_pixels = found_.comparison.bad_pixels + to_size(std::ranges::count_if(largest_, is_bad));
  for (const Point end : {their_pixel(first), their_pixel(last)}) add_bad(found_.comparison, {end.x, end.y, 1, 1});
  found_.comparison.bad_pixels = bad_pixels;

  for (std::size_t x = first; x <= last && !found_.error_map.empty(); ++x) {
    const std::uint16_t in_colour = std::max({differences[4 * x], differences[4 * x + 1], differences[4 * x + 2]});
    if (largest[x] == 0 || in_colour < least) continue;
    const Point pixel = their_pixel(x);
    found_.error_map[index_in(rgb_.size(), pixel.x, pixel.y)] =
        static_cast<std::uint8_t>(divide_up<int>(in_colour, steps_in_code));
  }
}

RowTally::Pixel RowTally::expected_at(std::size_t column) const {
  Pixel pixel{};
  std::copy_n(expected_ + 4 * column, 4, pixel.begin());
  return pixel;
}

Point RowTally::their_pixel(std::size_t column) const {
  return movement_.to_theirs({kept_.x + static_cast<int>(column), y_});
}

void RowTally::check_in_last_row(int x) {
  const std::size_t column = to_size(x - kept_.x);
  recompute(their_pixel(column), expected_at(column));
}

std::size_t RowTally::recompute(Point theirs, const Pixel& expected) {
  const Rgba exact = reference_.at(theirs).value();
  const Rgba actual = rgb_.at(theirs.x, theirs.y);
  std::size_t bad_samples = 0;
  for (std::size_t c = 0; c < counted_; ++c) {
    if (error_of(exact[c], expected[c] / white) > limits_.margin) agrees_ = false;
    const double error = error_of(exact[c], actual[c]);
    if (error > limits_.tolerance) ++bad_samples;
    if (error > found_.comparison.worst.error)
      found_.comparison.worst = {theirs, static_cast<int>(c), 255 * exact[c], 255 * actual[c], error};
  }
  return bad_samples;
}

std::optional<Measurement> RowTally::finish() {
  recompute(worst_pixel_, worst_expected_);
  if (!agrees_) return std::nullopt;
  const double samples = 3 * static_cast<double>(area(rgb_.size()));
  found_.comparison.mean_squared_error =
      static_cast<double>(sum_of_squares_) / (steps_in_code * steps_in_code) / samples;
  return std::move(found_);
}

}  // namespace yuvgpu::check
