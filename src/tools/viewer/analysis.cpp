#include "tools/viewer/analysis.hpp"

#include <glm/common.hpp>

#include "reference/deinterlace.hpp"

#include "colour/standards.hpp"

namespace yuvgpu::view {
namespace {

// These work on a picture as the unit square.

Place turned(Place place, Rotation rotation) {
  for (int turn = 0; turn < static_cast<int>(rotation); ++turn) place = {1 - place.y, place.x};
  return place;
}

Place turned_back(Place place, Rotation rotation) {
  for (int turn = 0; turn < static_cast<int>(rotation); ++turn) place = {place.y, 1 - place.x};
  return place;
}

Place flipped(Place place, Flip flip) {
  return {flip == Flip::horizontal ? 1 - place.x : place.x, flip == Flip::vertical ? 1 - place.y : place.y};
}

/// Where a row of the woven picture is stored, in a plane of `rows`.
int stored_row(int row, int rows, Field field) {
  if (field != Field::seq_tb && field != Field::seq_bt) return row;
  const int first_parity = field == Field::seq_tb ? 0 : 1;
  const int rows_of_first_field = (rows + 1 - first_parity) / 2;
  return row / 2 + (row % 2 == first_parity ? 0 : rows_of_first_field);
}

}  // namespace

Analysis::Analysis(const Picture& picture, const Options& options, std::span<const Frame> earlier)
    : layout_(picture.layout),
      position_(picture.position.value_or(0)),
      options_(options),
      crop_(options.crop.value()),
      size_(output_size(options, layout_.size())),
      samples_(picture.pixels->frame(), options.field) {
  if (options.deinterlace != Deinterlace::off)
    deinterlaced_ = reference::read_samples(picture.pixels->frame(), options, earlier);
  if (const auto& region = options.region) {
    Options unscaled = options;
    unscaled.region.reset();
    unscaled.scale.reset();
    const Size whole = output_size(unscaled, layout_.size());
    region_corner_ = Place(region->x, region->y) / Place(whole.width, whole.height);
    region_extent_ = Place(region->width, region->height) / Place(whole.width, whole.height);
  }
}

Place Analysis::to_frame(Place in_result) const {
  const Place upright = region_corner_ + region_extent_ * in_result / Place(size_.width, size_.height);
  const Place unit = turned_back(flipped(upright, options_.flip), options_.rotation);
  return Place(crop_.x, crop_.y) + unit * Place(crop_.width, crop_.height);
}

Place Analysis::to_result(Place in_frame) const {
  const Place unit = (in_frame - Place(crop_.x, crop_.y)) / Place(crop_.width, crop_.height);
  const Place upright = flipped(turned(unit, options_.rotation), options_.flip);
  return (upright - region_corner_) / region_extent_ * Place(size_.width, size_.height);
}

Rgba Analysis::colour(Point pixel) const {
  if (!result_)
    result_ =
        std::make_unique<reference::Result>(deinterlaced_ ? *deinterlaced_ : samples_, options_, RgbFormat::rgba8);
  return result_->at(pixel.x, pixel.y);
}

bool Analysis::has_samples_at(Point pixel) const {
  const Place place = to_frame({pixel.x + 0.5, pixel.y + 0.5}) - Place(crop_.x, crop_.y);
  return place.x >= 0 && place.y >= 0 && place.x < crop_.width && place.y < crop_.height;
}

Point Analysis::sample_at(Channel channel, Point pixel) const {
  const Place first(crop_.x, crop_.y);
  const Place last = first + Place(crop_.width - 1, crop_.height - 1);
  const Place place = glm::clamp(to_frame({pixel.x + 0.5, pixel.y + 0.5}), first, last);
  const Point luma{static_cast<int>(place.x), static_cast<int>(place.y)};
  if (!is_chroma(channel)) return luma;
  const Size block = storage().block;
  if (options_.field == Field::none) return {luma.x / block.width, luma.y / block.height};
  // Each field has chroma rows of its own: every second one.
  const int last_row = storage().samples(channel, layout_.size()).height - 1;
  const int row = luma.y / 2 / block.height * 2 + luma.y % 2;
  return {luma.x / block.width, std::max(row > last_row ? row - 2 : row, 0)};
}

int Analysis::code(Channel channel, Point sample) const {
  return samples_.codes[to_size(channel)].at(sample.x, sample.y);
}

Place Analysis::chroma_place(Point sample) const {
  const Place block(storage().block.width, storage().block.height);
  const SitingFraction siting = siting_fraction(options_.siting);
  const Place first_centre(0.5);
  return to_result(first_centre + Place(sample.x, sample.y) * block + Place(siting.x, siting.y) * (block - 1.0));
}

std::size_t Analysis::offset(Channel channel, Point sample) const {
  const int rows = storage().samples(channel, layout_.size()).height;
  return position_ + address_of(layout_, channel, {sample.x, stored_row(sample.y, rows, options_.field)});
}

CodeSpan Analysis::limited_range(Channel channel) const {
  const int depth = storage()[channel].depth;
  if (channel == Channel::a) return {0, (1 << depth) - 1};
  const auto codes = is_chroma(channel) ? reference::chroma_codes(depth, Range::limited, options_.matrix)
                                        : reference::luma_codes(depth, Range::limited);
  const bool is_signed = is_chroma(channel) && options_.matrix != Matrix::rgb;
  const double least = is_signed ? codes.zero - codes.span / 2 : codes.zero;
  return {static_cast<int>(least), static_cast<int>(least + codes.span)};
}

const Histogram& Analysis::histogram(Channel channel) const {
  std::unique_ptr<Histogram>& made = histograms_[to_size(channel)];
  if (made) return *made;
  const int depth = storage()[channel].depth;
  const CodeSpan limited = limited_range(channel);
  Histogram counted{.found = {(1 << depth) - 1, 0}};
  for (const int code : samples_.codes[to_size(channel)].values) {
    ++counted.counts[to_size(code) * Histogram::bins >> depth];
    if (!limited.holds(code)) ++counted.outside;
    counted.found = {std::min(counted.found.least, code), std::max(counted.found.most, code)};
  }
  made = std::make_unique<Histogram>(counted);
  return *made;
}

}  // namespace yuvgpu::view
