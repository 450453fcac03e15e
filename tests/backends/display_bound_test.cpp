// The error bounds that docs/drawing.md gives for scaled pictures in display quality.
#include <cmath>
#include <numbers>
#include <random>

#include "support/screen.hpp"
#include "support/test.hpp"
#include "support/zone_plate.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

/// Where the planes are filtered along one axis, in pixels, and how much that counts.
struct FilterTap {
  double position;
  double weight;
};

/// For result pixel `index` of `count`, which together show `length` pixels from `start` on, of a picture of `pixels`.
std::vector<FilterTap> display_taps(int index, int count, double start, double length, int pixels) {
  const double step = length / count;
  const double centre = start + (index + 0.5) * step;
  if (step <= 2) return {{std::clamp(centre, 0.5, pixels - 0.5), 1}};
  const int cell = 2 * static_cast<int>(std::ceil(step / 32));
  std::vector<FilterTap> taps;
  for (int first = 0; first < pixels; first += cell) {
    const double covered =
        std::min<double>(first + cell, centre + step / 2) - std::max<double>(first, centre - step / 2);
    if (covered > 0) taps.push_back({std::min(first + cell / 2.0, pixels - 1.0), covered / step});
  }
  return taps;
}

/// One plane of noise, which can be filtered. It shares no code with the reference or the shaders.
class NoisePlane {
 public:
  NoisePlane(Size size, unsigned seed) : size_(size), codes_(area(size)) {
    std::mt19937 random(seed);
    for (int& code : codes_) code = static_cast<int>(random() % 256);
  }

  [[nodiscard]] int at(int x, int y) const {
    return codes_[index_in(size_, std::clamp(x, 0, size_.width - 1), std::clamp(y, 0, size_.height - 1))];
  }

  /// Sample 0 lies at 0.
  [[nodiscard]] double bilinear(double x, double y) const {
    const int left = static_cast<int>(std::floor(x));
    const int top = static_cast<int>(std::floor(y));
    const auto along = [&](int row) { return std::lerp(at(left, row), at(left + 1, row), x - left); };
    return std::lerp(along(top), along(top + 1), y - top);
  }

 private:
  Size size_;
  std::vector<int> codes_;
};

/// Noise in BT.709 with the limited range and chroma sited left, and what display quality should make of it.
class NoisePicture {
 public:
  NoisePicture(Format format, Size size, Size chroma_block)
      : size_(size),
        block_(chroma_block),
        planes_{NoisePlane(size, 1), NoisePlane(chroma_size(), 2), NoisePlane(chroma_size(), 3)},
        image_(painted({format, size}, [&](int channel, int x, int y) { return planes_[to_size(channel)].at(x, y); })) {
  }

  [[nodiscard]] Frame frame() const {
    return image_.frame().described({.matrix = Matrix::bt709, .siting = Siting::left});
  }

  /// In 8-bit codes.
  [[nodiscard]] double largest_error(const RgbView& shown, const std::optional<Region>& region) const {
    const Region part = region.value_or(Region{0, 0, 1.0 * size_.width, 1.0 * size_.height});
    double largest = 0;
    for (int y = 0; y < shown.size().height; ++y) {
      const auto rows = display_taps(y, shown.size().height, part.y, part.height, size_.height);
      for (int x = 0; x < shown.size().width; ++x) {
        const Rgba expected = colour(display_taps(x, shown.size().width, part.x, part.width, size_.width), rows);
        const Rgba actual = shown.at(x, y);
        for (std::size_t c = 0; c < 4; ++c)
          largest = std::max(largest, 255 * std::abs(actual[c] - std::clamp(expected[c], 0.0, 1.0)));
      }
    }
    return largest;
  }

 private:
  [[nodiscard]] Size chroma_size() const {
    return {divide_up(size_.width, block_.width), divide_up(size_.height, block_.height)};
  }

  [[nodiscard]] Rgba colour(const std::vector<FilterTap>& columns, const std::vector<FilterTap>& rows) const {
    double luma = 0;
    double u = 0;
    double v = 0;
    for (const FilterTap& row : rows) {
      for (const FilterTap& column : columns) {
        const double weight = row.weight * column.weight;
        const double chroma_x = (column.position - 0.5) / block_.width;
        const double chroma_y = row.position / block_.height - 0.5;
        luma += weight * (planes_[0].bilinear(column.position - 0.5, row.position - 0.5) - 16) / 219;
        u += weight * (planes_[1].bilinear(chroma_x, chroma_y) - 128) / 224;
        v += weight * (planes_[2].bilinear(chroma_x, chroma_y) - 128) / 224;
      }
    }
    return {luma + 1.5748 * v, luma - 0.187324 * u - 0.468124 * v, luma + 1.8556 * u, 1};
  }

  Size size_;
  Size block_;
  std::array<NoisePlane, 3> planes_;
  YuvImage image_;
};

/// Waves of this length that swing red, green and blue over their whole range, each in its own direction.
YuvImage colour_waves(Size size, double wavelength) {
  RgbImage rgb(RgbFormat::rgba16, size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const auto wave = [&](double direction) {
        const double distance = x * std::cos(direction) + y * std::sin(direction);
        return 0.5 + 0.5 * std::sin(2 * std::numbers::pi * distance / wavelength);
      };
      rgb.set(x, y, {wave(0), wave(std::numbers::pi / 4), wave(std::numbers::pi / 2), 1});
    }
  }
  YuvImage image({Format::nv12, size});
  reference_to_yuv(rgb, image.mutable_frame());
  return image;
}

/// What draw() and convert() make of a frame in display quality.
std::array<RgbImage, 2> drawn_and_converted(Screen& screen, Backend backend, const Frame& frame, Size size,
                                            const std::optional<Region>& region) {
  const Display display{.fit = Fit::stretch, .region = region};
  const Rect picture = screen.draw(frame, {0, 0, size.width, size.height}, display);
  return {part_of(screen.read(), picture), shared_way(backend).convert(frame, draw_options(frame, size, display))};
}

}  // namespace

TEST_CASE("scaled noise in display quality is within 4 codes of filtering each plane and then converting", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  constexpr Size source{75, 50};
  // The texture unit filters the first two, and the shader the third.
  for (const NoisePicture& picture :
       {NoisePicture(Format::yuv420, source, {2, 2}), NoisePicture(Format::nv24, source, {1, 1}),
        NoisePicture(Format::yuyv, {74, 50}, {2, 1})}) {
    for (const std::optional<Region>& region :
         {std::optional<Region>(), std::optional(Region{10.3, 7.6, 41.5, 30.2})}) {
      for (const Size size : {Size{96, 64}, Size{53, 31}, Size{38, 25}, Size{31, 17}, Size{90, 7}, Size{2, 1}}) {
        INFO(info(picture.frame().layout().format()).name << " at " << size.width << "x" << size.height << ", region "
                                                          << region.has_value());
        const auto [drawn, converted] = drawn_and_converted(*screen, backend, picture.frame(), size, region);
        CHECK(picture.largest_error(drawn, region) <= 4);
        // The compute stage has no filter of its own, and takes the exact kernels instead.
        if (picture.frame().layout().format() == Format::yuyv) {
          const Options options = draw_options(picture.frame(), size, {.fit = Fit::stretch, .region = region});
          CHECK(largest_error(Reference(picture.frame(), options), converted) <= 1);
        } else {
          CHECK(picture.largest_error(converted, region) <= 4);
        }
      }
    }
  }
}

TEST_CASE("a scaled picture with no wave shorter than 32 pixels is within 8 codes of the reference", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  const auto screen = make_screen(checked(backend));
  constexpr Size size{48, 40};
  for (const double step : {0.3, 0.9, 1.25, 1.99, 2.1, 2.5, 3.0, 5.3}) {
    const Size source{static_cast<int>(step * size.width), static_cast<int>(step * size.height)};
    const YuvImage waves = colour_waves(source, 32 * std::max(step, 1.0));
    for (const std::optional<Region>& region :
         {std::optional<Region>(), std::optional(Region{0.4, 1.7, source.width - 2.0, source.height - 2.0})}) {
      INFO("with a step of " << step << ", region " << region.has_value());
      const Reference reference(waves.frame(), {.scale = size, .region = region});
      for (const RgbImage& shown : drawn_and_converted(*screen, backend, waves.frame(), size, region))
        CHECK(largest_error(reference, shown) <= 8);
    }
  }
}

TEST_CASE("a zone plate drawn at a twelfth of its size leaves a pattern of at most 12 codes", "[draw]") {
  FOR_EACH_GPU_BACKEND;
  constexpr Size plate{1152, 648};
  const YuvImage image = zone_plate(plate);
  const auto screen = make_screen(checked(backend));
  const auto pattern_with = [&](const Display& display) {
    const Rect picture = screen->draw(image.frame(), {0, 0, plate.width / 12, plate.height / 12}, display);
    return pattern_left(part_of(screen->read(), picture), plate);
  };
  CHECK(pattern_with({.scaler = Scaler::bicubic}) <= 12);
  CHECK(pattern_with({.scaler = Scaler::lanczos}) <= 12);
  CHECK(pattern_with({.quality = Quality::exact}) <= 12);
  // This shows that the plate does alias.
  CHECK(pattern_with({.scaler = Scaler::nearest}) > 100);
}
