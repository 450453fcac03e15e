#pragma once

#include <algorithm>
#include <cmath>
#include <yuvgpu/geometry.hpp>

namespace yuvgpu::view {

/// Which part of the picture goes where in the window, both counted from the top.
struct Framing {
  Rect from;
  Rect to;
  bool smooth;
};

/// Either the whole picture, fitted to the window, or whole window pixels for each of its pixels.
class Zoom {
 public:
  [[nodiscard]] int factor() const { return factor_; }  ///< 0 when fitted.
  void fit() { *this = {}; }
  void in() { factor_ = std::clamp(2 * factor_, 1, 64); }
  void out() { factor_ /= 2; }

  /// Moves the view by window pixels.
  void pan(double dx, double dy, Size picture) {
    if (factor_ == 0) return;
    centre_x_ = std::clamp(centre_x_ + dx / factor_ / picture.width, 0.0, 1.0);
    centre_y_ = std::clamp(centre_y_ + dy / factor_ / picture.height, 0.0, 1.0);
  }

  [[nodiscard]] Framing framing(Size picture, Size window) const {
    Rect from{0, 0, picture.width, picture.height};
    double scale = std::min(1.0 * window.width / picture.width, 1.0 * window.height / picture.height);
    if (factor_ > 0) {
      scale = factor_;
      from.width = std::clamp(window.width / factor_, 1, picture.width);
      from.height = std::clamp(window.height / factor_, 1, picture.height);
      from.x = std::clamp(static_cast<int>(centre_x_ * picture.width) - from.width / 2, 0, picture.width - from.width);
      from.y =
          std::clamp(static_cast<int>(centre_y_ * picture.height) - from.height / 2, 0, picture.height - from.height);
    }
    const auto side = [&](int pixels, int room) {
      return std::clamp(static_cast<int>(std::lround(scale * pixels)), 1, std::max(room, 1));
    };
    const Size shown{side(from.width, window.width), side(from.height, window.height)};
    return {from,
            {(window.width - shown.width) / 2, (window.height - shown.height) / 2, shown.width, shown.height},
            factor_ == 0 && shown != picture};
  }

 private:
  int factor_ = 0;
  double centre_x_ = 0.5;
  double centre_y_ = 0.5;
};

}  // namespace yuvgpu::view
