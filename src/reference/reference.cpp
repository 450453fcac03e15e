#include <yuvgpu/reference.hpp>

#include "reference/picture.hpp"
#include "reference/resample.hpp"

namespace yuvgpu {

struct Reference::State {
  Options options;
  RgbFormat target;
  Size size;
  Size turned;  ///< After crop and rotation.
  reference::Picture picture;
  std::vector<Rgba> scaled_rows;  ///< The turned picture, scaled in width only.

  State(const Frame& frame, const Options& given, RgbFormat to)
      : options(resolve(given, frame.layout().size())),
        target(to),
        size(output_size(given, frame.layout().size())),
        turned(output_size({.crop = given.crop, .rotation = given.rotation}, frame.layout().size())),
        picture(frame, options, to) {
    if (!options.scale) return;
    scaled_rows.reserve(area({size.width, turned.height}));
    std::vector<Rgba> row(to_size(turned.width));
    for (int y = 0; y < turned.height; ++y) {
      for (int x = 0; x < turned.width; ++x) row[to_size(x)] = unscaled(x, y);
      for (int x = 0; x < size.width; ++x) {
        scaled_rows.push_back(reference::resample(x, turned.width, size.width, [&](int i) { return row[to_size(i)]; }));
      }
    }
  }

  /// Undoes the flip, the rotation and the crop, in that order.
  [[nodiscard]] Rgba unscaled(int x, int y) const {
    if (options.flip == Flip::horizontal) x = turned.width - 1 - x;
    if (options.flip == Flip::vertical) y = turned.height - 1 - y;
    const Rect& crop = *options.crop;
    Point from{x, y};
    if (options.rotation == Rotation::cw90) from = {y, crop.height - 1 - x};
    if (options.rotation == Rotation::cw180) from = {crop.width - 1 - x, crop.height - 1 - y};
    if (options.rotation == Rotation::cw270) from = {crop.width - 1 - y, x};
    return picture.at(crop.x + from.x, crop.y + from.y);
  }
};

Reference::Reference(const Frame& frame, const Options& options, RgbFormat target)
    : state_(std::make_unique<State>(frame, options, target)) {}
Reference::Reference(Reference&&) noexcept = default;
Reference& Reference::operator=(Reference&&) noexcept = default;
Reference::~Reference() = default;

Size Reference::size() const noexcept { return state_->size; }

Rgba Reference::at(int x, int y) const {
  const State& state = *state_;
  check_inside(state.size, x, y);
  if (!state.options.scale) return state.unscaled(x, y);
  return reference::resample(y, state.turned.height, state.size.height,
                             [&](int row) { return state.scaled_rows[index_in(state.size, x, row)]; });
}

RgbImage Reference::image() const {
  RgbImage result(state_->target, size());
  for (int y = 0; y < size().height; ++y) {
    for (int x = 0; x < size().width; ++x) result.set(x, y, at(x, y));
  }
  return result;
}

}  // namespace yuvgpu
