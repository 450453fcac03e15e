#pragma once

#include <yuvgpu/export.h>

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>
#include <yuvgpu/display.hpp>

// A picture as a model's input. docs/tensors.md gives the maths and the error bounds.
namespace yuvgpu {

/// The limits of one tensor. A GPU may have a lower one for its bytes, which is at least 128 MiB.
inline constexpr std::size_t max_tensor_bytes = std::size_t{1} << 30U;
inline constexpr std::size_t max_tensor_regions = 4096;

/// The order of the axes: the batch (n), the channels (c), the rows (h) and the columns (w).
enum class TensorLayout { nchw, nhwc };

/// `grey` is one channel: 0.299 R' + 0.587 G' + 0.114 B'.
enum class TensorChannels { rgb, bgr, grey };

enum class TensorType { float32, float16, uint8, int8 };

enum class TensorPreset {
  yolo,      ///< Ultralytics' letterbox.
  imagenet,  ///< torchvision's resize, central crop and normalisation.
};

/// How a tensor is made of the upright picture in SDR. The frame's own description gives the rest. Use designated
/// initialisers, since later releases may add members at the end.
struct TensorOptions {
  std::optional<Size> scale{};  ///< The tensor's width and height. Unset, they are the picture's.
  Fit fit = Fit::stretch;
  Scaler scaler = Scaler::bilinear;
  bool antialias = true;

  /// The parts of the upright picture that make the batch, each fitted by itself. They need a `scale`. Unset, the batch
  /// is the whole picture alone. The memory is the caller's, and is read only during a call.
  std::optional<std::span<const Region>> regions{};

  TensorLayout layout = TensorLayout::nchw;
  TensorChannels channels = TensorChannels::rgb;
  TensorType dtype = TensorType::float32;

  // With c from 0 to 1, a value is (c - mean) / std. Give all three, in the order of the tensor's channels. For `grey`,
  // they must be the same.
  std::array<double, 3> mean{0, 0, 0};
  std::array<double, 3> std{1, 1, 1};
  int fill = 0;  ///< The 8-bit code of the bars, and of what lies outside the picture.

  // An integer is round(value / quant_scale) + zero_point, saturated.
  double quant_scale = 1.0 / 255;
  std::optional<int> zero_point{};  ///< Unset, it is 0 for `uint8` and -128 for `int8`.

  /// Unless this is 0, it takes the place of `fit`: the picture is scaled until its short side has this many pixels,
  /// and `scale` is cut from the middle of that.
  int short_side = 0;
  bool uses_pixel_aspect = false;              ///< `fit` and `short_side` then go by the shape that a player shows.
  Deinterlace deinterlace = Deinterlace::off;  ///< For frames that are described as interlaced.
};

/// A preset's options, which you may then change. Give other channels here, so that `mean` and `std` follow them.
YUVGPU_API TensorOptions tensor_preset(TensorPreset preset, TensorChannels channels = TensorChannels::rgb);

/// Where the pixels of one item of a batch come from.
struct TensorMapping {
  Region region;  ///< This part of the upright picture...
  Rect place;     ///< ...fills this part of the tensor. The rest is bars.

  /// Takes a box in the tensor's pixels to the upright picture's. It is not clipped.
  [[nodiscard]] constexpr Region to_frame(const Region& box) const {
    const double across = region.width / place.width;
    const double down = region.height / place.height;
    return {region.x + (box.x - place.x) * across, region.y + (box.y - place.y) * down, box.width * across,
            box.height * down};
  }
};

/// The shape of a tensor, and the way back from it to the picture. Its elements are tight and little-endian.
class YUVGPU_API TensorInfo {
 public:
  /// These throw ErrorCode::invalid_argument for options that make no sense, and for a tensor past the limits.
  TensorInfo(const AnyFrame& frame, const TensorOptions& options)
      : TensorInfo(frame.layout().size(), frame.description(), options) {}
  TensorInfo(Size frame, const Description& description, const TensorOptions& options);

  /// In the order of the layout.
  [[nodiscard]] const std::array<std::size_t, 4>& shape() const noexcept { return shape_; }
  [[nodiscard]] std::size_t bytes() const noexcept { return bytes_; }
  [[nodiscard]] Size size() const noexcept { return size_; }        ///< Of each item.
  [[nodiscard]] Size picture() const noexcept { return picture_; }  ///< Of the upright picture.

  /// If the options have regions, give one of those.
  [[nodiscard]] TensorMapping mapping(const std::optional<Region>& region = {}) const;

 private:
  std::array<std::size_t, 4> shape_{};
  std::size_t bytes_ = 0;
  Size size_;
  Size picture_;
  Fit fit_;
  int short_side_;
  bool is_batch_;
  double pixel_ratio_ = 1;
};

/// A tensor in memory of its own.
struct Tensor {
  TensorInfo info;
  std::vector<std::uint8_t> bytes;
};

/// Where in a DMA-BUF a stream writes a tensor. The offset is a multiple of 4. The fd is borrowed.
struct TensorDmabuf {
  int fd = -1;
  std::size_t offset = 0;
};

}  // namespace yuvgpu
