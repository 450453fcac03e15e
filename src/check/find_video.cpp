// Both pictures are reduced to a grid of mean greys, and the grids are correlated. A coarse grid is tried at every
// place and scale. The best places are then adjusted with finer and finer grids, and fewer are kept each time.
#include "check/find_video.hpp"

#include <cmath>
#include <numeric>

#include "colour/scaling.hpp"
#include "format/extent.hpp"
#include "format/rgb_channels.hpp"

namespace yuvgpu::check {
namespace {

constexpr Size coarsest_grid{8, 6};

/// A summed-area table of a picture's grey.
class GreySums {
 public:
  explicit GreySums(const RgbView& picture)
      : size_(picture.size()), corners_{size_.width + 1, size_.height + 1}, sums_(area(corners_)) {
    for (int y = 0; y < size_.height; ++y) {
      double in_row = 0;
      for (int x = 0; x < size_.width; ++x) {
        const double grey = grey_of(picture.at(x, y));
        in_row += std::isnan(grey) ? 0 : grey;
        sums_[index_in(corners_, x + 1, y + 1)] = sums_[index_in(corners_, x + 1, y)] + in_row;
      }
    }
  }

  [[nodiscard]] Size size() const { return size_; }

  /// The mean of each cell of a grid over a region, which lies inside the picture. With a `span` of 2, each mean is of
  /// two cells by two, so that neighbours overlap.
  [[nodiscard]] std::vector<float> means(const Region& region, Size grid, int span = 1) const {
    const Size corners{grid.width + 1, grid.height + 1};
    std::vector<double> sums(area(corners));
    for (int y = 0; y < corners.height; ++y) {
      for (int x = 0; x < corners.width; ++x)
        sums[index_in(corners, x, y)] =
            up_to(region.x + region.width * x / grid.width, region.y + region.height * y / grid.height);
    }
    const double per_pixel = static_cast<double>(area(grid)) / (region.width * region.height * span * span);
    std::vector<float> result;
    result.reserve(area(grid));
    for (int y = 0; y + span < corners.height; ++y) {
      const double* top = &sums[index_in(corners, 0, y)];
      const double* bottom = &sums[index_in(corners, 0, y + span)];
      for (int x = 0; x + span < corners.width; ++x)
        result.push_back(static_cast<float>((bottom[x + span] - bottom[x] - top[x + span] + top[x]) * per_pixel));
    }
    return result;
  }

 private:
  [[nodiscard]] double up_to(double x, double y) const {
    const int column = std::min(static_cast<int>(x), size_.width - 1);
    const int row = std::min(static_cast<int>(y), size_.height - 1);
    const auto in_row = [&](int at) {
      const double* pair = &sums_[index_in(corners_, column, at)];
      return pair[0] + (x - column) * (pair[1] - pair[0]);
    };
    return in_row(row) + (y - row) * (in_row(row + 1) - in_row(row));
  }

  Size size_;
  Size corners_;
  std::vector<double> sums_;
};

/// The video's grid, less its mean.
struct Template {
  Template(const GreySums& video, Size cells) : grid(cells), values(video.means(whole_region(video.size()), cells)) {
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
    for (float& value : values) {
      value -= static_cast<float>(mean);
      energy += value * value;
    }
  }

  /// From the sums of another grid's cells, of their squares, and of their products with these. It is 1 for the same
  /// grid. Other contrast costs a little, which decides where correlation cannot, as on a ramp.
  [[nodiscard]] double likeness(double sum, double squares, double products) const {
    const double their_energy = squares - sum * sum / static_cast<double>(values.size());
    if (products <= 0 || their_energy < 1e-9) return -1;
    return products / std::sqrt(energy * their_energy) - 0.01 * std::abs(std::log(their_energy / energy));
  }

  Size grid;
  std::vector<float> values;
  double energy = 0;
};

struct Place {
  Region region;
  double likeness = -1;
};

void keep_best(std::vector<Place>& places, std::size_t count) {
  std::ranges::stable_sort(places, std::greater(), &Place::likeness);
  const auto are_alike = [](const Place& a, const Place& b) { return a.region == b.region; };
  places.erase(std::unique(places.begin(), places.end(), are_alike), places.end());
  places.resize(std::min(places.size(), count));
}

/// The best few places of one size, in steps of half a cell.
std::vector<Place> best_places_of_size(const GreySums& larger, const Template& coarse, double width, double height) {
  const double step_x = width / (2 * coarse.grid.width);
  const double step_y = height / (2 * coarse.grid.height);
  const Size steps{static_cast<int>(larger.size().width / step_x + 1e-9),
                   static_cast<int>(larger.size().height / step_y + 1e-9)};
  const std::vector<float> means = larger.means({0, 0, steps.width * step_x, steps.height * step_y}, steps, 2);
  const Size cells{steps.width - 1, steps.height - 1};
  const std::size_t columns = to_size(steps.width - 2 * coarse.grid.width + 1);

  constexpr std::size_t kept = 4;
  std::vector<Place> places;
  for (int y = 0; y + 2 * coarse.grid.height <= steps.height; ++y) {
    std::vector<float> sums(columns);
    std::vector<float> squares(columns);
    std::vector<float> products(columns);
    const float* first = &means[index_in(cells, 0, y)];
    for (int cell = 0; to_size(cell) < coarse.values.size(); ++cell) {
      const float* row = first + index_in(cells, 2 * (cell % coarse.grid.width), 2 * (cell / coarse.grid.width));
      const float ours = coarse.values[to_size(cell)];
      for (std::size_t x = 0; x < columns; ++x) {
        const float theirs = row[x] - first[x];  // Small numbers keep the sums exact.
        sums[x] += theirs;
        squares[x] += theirs * theirs;
        products[x] += theirs * ours;
      }
    }
    Place best_in_row;
    for (std::size_t x = 0; x < columns; ++x) {
      const double likeness = coarse.likeness(sums[x], squares[x], products[x]);
      if (likeness > best_in_row.likeness)
        best_in_row = {{static_cast<double>(x) * step_x, y * step_y, width, height}, likeness};
    }
    if (best_in_row.likeness > 0) places.push_back(best_in_row);
  }
  keep_best(places, kept);
  return places;
}

/// All but the rows and columns at the sides that have the colour of a corner.
Region inside_border(const RgbView& picture) {
  const Rgba border = picture.at(0, 0);
  Point first{picture.size().width, picture.size().height};
  Point end{};
  for (int y = 0; y < picture.size().height; ++y) {
    for (int x = 0; x < picture.size().width; ++x) {
      if (picture.at(x, y) == border) continue;
      first = {std::min(first.x, x), std::min(first.y, y)};
      end = {std::max(end.x, x + 1), y + 1};
    }
  }
  if (end.x == 0) return whole_region(picture.size());
  return {1.0 * first.x, 1.0 * first.y, 1.0 * (end.x - first.x), 1.0 * (end.y - first.y)};
}

double likeness_at(const GreySums& larger, const Template& video, const Region& region) {
  const bool is_inside = region.x >= 0 && region.y >= 0 && region.x + region.width <= larger.size().width + 1e-6 &&
                         region.y + region.height <= larger.size().height + 1e-6;
  if (!is_inside || region.width < 1 || region.height < 1) return -1;
  double sum = 0;
  double squares = 0;
  double products = 0;
  const std::vector<float> means = larger.means(region, video.grid);
  for (std::size_t cell = 0; cell < means.size(); ++cell) {
    const double theirs = means[cell];
    sum += theirs;
    squares += theirs * theirs;
    products += theirs * video.values[cell];
  }
  return video.likeness(sum, squares, products);
}

enum class Shape { kept, free };

/// The ways in which a place may change by one step.
std::vector<Region> moves_of(const Region& place, Shape shape) {
  if (shape == Shape::free)
    return {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}, {1, 0, -1, 0}, {0, 1, 0, -1}};
  const double down = place.height / place.width;
  return {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, down}, {-1, 0, 1, down}, {0, -down, 1, down}, {-1, -down, 1, down}};
}

/// Makes such moves for as long as they make the place more like the video.
void adjust(Place& place, const GreySums& larger, const Template& video, Shape shape, double step,
            int most_rounds = 12) {
  const std::vector<Region> moves = moves_of(place.region, shape);
  place.likeness = likeness_at(larger, video, place.region);
  for (int round = 0; round < most_rounds; ++round) {
    const double before = place.likeness;
    for (const Region& move : moves) {
      for (const double by : {step, -step}) {
        const Region& now = place.region;
        const Region moved{now.x + by * move.x, now.y + by * move.y, now.width + by * move.width,
                           now.height + by * move.height};
        const double likeness = likeness_at(larger, video, moved);
        if (likeness > place.likeness + 1e-7) place = {moved, likeness};
      }
    }
    if (place.likeness == before) return;
  }
}

Region in_whole_pixels(const Region& region) {
  const double x = std::round(region.x);
  const double y = std::round(region.y);
  return {x, y, std::round(region.x + region.width) - x, std::round(region.y + region.height) - y};
}

class Finder {
 public:
  Finder(const RgbView& video, Size pixel_aspect, const RgbView& larger)
      : video_(video), larger_(larger), likely_{Place{whole_region(larger.size())}, Place{inside_border(larger)}} {
    const double own_shape = 1.0 * video.size().width / video.size().height;
    shapes_.push_back(own_shape);
    if (pixel_aspect.width != pixel_aspect.height)
      shapes_.push_back(own_shape * pixel_aspect.width / pixel_aspect.height);
  }

  /// Among places whose shorter side lies between these.
  [[nodiscard]] std::optional<Region> find(double least_side, double most_side) const {
    const std::vector<Place> places = coarse_places(least_side, most_side);
    const Region kept = refined(places, Shape::kept);
    const Region free = refined(places, Shape::free);

    // Stripes fit as well when they are stretched, so another shape needs to be clearly better.
    const Template finest = finest_grid_for(kept);
    const double of_kept = likeness_at(larger_, finest, kept);
    const double of_free = likeness_at(larger_, finest, free);
    const bool is_stretched = 1 - of_free < 0.7 * (1 - of_kept) - 1e-4;
    const Region& found = is_stretched ? free : kept;

    // A scaler without antialiasing can spoil the finest grid, which still places the video best.
    constexpr double least_likeness = 0.9;
    const double likeness = std::max(is_stretched ? of_free : of_kept, likeness_at(larger_, grid_of(24), found));
    return likeness >= least_likeness ? std::optional(found) : std::nullopt;
  }

 private:
  [[nodiscard]] Template grid_of(int columns) const {
    return {video_, {std::min(columns, video_.size().width), std::min(3 * columns / 4, video_.size().height)}};
  }

  [[nodiscard]] Template finest_grid_for(const Region& place) const {
    return grid_of(std::clamp(static_cast<int>(place.width / 2), 16, 192));
  }

  [[nodiscard]] std::vector<Place> coarse_places(double least_side, double most_side) const {
    constexpr double next_scale = 0.96;
    const Template coarse(video_, coarsest_grid);
    std::vector<Place> places;
    for (const double shape : shapes_) {
      double width = central_region(whole_region(larger_.size()), shape).width;
      width = std::min(width, most_side * std::max(shape, 1.0));
      while (std::min(width, width / shape) >= least_side) {
        const std::vector<Place> best = best_places_of_size(larger_, coarse, width, width / shape);
        places.insert(places.end(), best.begin(), best.end());
        width *= next_scale;
      }
    }
    return places;
  }

  [[nodiscard]] Region refined(std::vector<Place> places, Shape shape) const {
    struct Stage {
      int columns;
      std::size_t kept;
    };
    for (const Stage stage : {Stage{8, 200}, Stage{16, 30}, Stage{32, 8}, Stage{64, 3}}) {
      const Template grid = grid_of(stage.columns);
      if (shape == Shape::free || places.empty()) places.insert(places.end(), likely_.begin(), likely_.end());
      for (Place& place : places) {
        const double cell = place.region.width / grid.grid.width;
        for (const double step : {cell / 4, cell / 8}) adjust(place, larger_, grid, shape, step);
      }
      keep_best(places, stage.kept);
    }

    const Template finest = finest_grid_for(places.front().region);
    if (shape == Shape::free) places.insert(places.end(), likely_.begin(), likely_.end());
    for (Place& place : places) {
      if (shape == Shape::kept) adjust(place, larger_, finest, shape, 0.5);
      place.region = in_whole_pixels(place.region);
      // A shape that is kept has still been rounded to whole pixels.
      adjust(place, larger_, finest, Shape::free, 1, shape == Shape::kept ? 1 : 24);
    }
    keep_best(places, 1);
    return places.front().region;
  }

  GreySums video_;
  GreySums larger_;
  std::array<Place, 2> likely_;
  std::vector<double> shapes_;  ///< Widths over heights.
};

}  // namespace

bool has_contrast(const RgbView& picture) {
  const Template coarse(GreySums(picture), coarsest_grid);
  constexpr double least_deviation = 0.1 / 255;
  return std::sqrt(coarse.energy / static_cast<double>(coarse.values.size())) > least_deviation;
}

std::optional<Rect> find_video(const RgbView& video, Size pixel_aspect, const RgbView& larger) {
  const Finder finder(video, pixel_aspect, larger);
  // The small scales have most of the places, so they are tried only if need be.
  const double longer_side = std::max(larger.size().width, larger.size().height);
  const double least_side = std::max(8.0, longer_side / 64);
  const double small_side =
      std::max(least_side, std::min(longer_side / 20, 0.9 * std::min(video.size().width, video.size().height)));
  std::optional<Region> found = finder.find(small_side, longer_side);
  if (!found && small_side > least_side) found = finder.find(least_side, small_side);
  if (!found) return std::nullopt;
  return Rect{static_cast<int>(found->x), static_cast<int>(found->y), static_cast<int>(found->width),
              static_cast<int>(found->height)};
}

}  // namespace yuvgpu::check
