#include "io/images/planes.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <memory>
#include <stdexcept>
#include <yuvgpu/frame.hpp>

#include "base/numbers.hpp"
#include "colour/h273.hpp"

namespace yuvgpu::image_module {
namespace {

constexpr std::size_t alpha = 3;
constexpr int h273_rgb = 0;
constexpr int h273_bt601 = 6;
constexpr int h273_srgb = 13;
constexpr int h273_unstated = 2;

unsigned code_at(const PlaneView& plane, int x, int y) {
  const std::uint8_t* row = plane.top_row + to_size(y) * plane.stride;
  if (plane.depth <= 8) return row[x];
  std::uint16_t word = 0;
  std::memcpy(&word, row + 2 * to_size(x), sizeof word);
  return word;
}

double top_code(int depth) { return std::ldexp(1.0, depth) - 1; }

/// The copy that a description keeps alive.
class Copy {
 public:
  explicit Copy(const Picture& picture)
      : picture_(picture),
        has_alpha_(picture.planes[alpha].top_row != nullptr),
        is_grey_(picture.planes[1].top_row == nullptr && !has_alpha_),
        depth_(depth_to_store()),
        profile_(picture.icc_profile.begin(), picture.icc_profile.end()) {
    const std::size_t colour_planes = is_grey_ ? 1 : 3;
    for (std::size_t plane = 0; plane < colour_planes; ++plane) copy_plane(plane);
    if (has_alpha_) copy_plane(alpha);
  }

  [[nodiscard]] std::string format_name() const {
    const std::string depth = depth_ > 8 ? std::to_string(depth_) + "le" : "";
    if (is_grey_) return "ffmpeg:gray" + depth;
    const char* sampling = picture_.block_width == 1 ? "444p" : "422p";
    if (picture_.block_height == 2) sampling = picture_.block_width == 1 ? "440p" : "420p";
    return std::string(has_alpha_ ? "ffmpeg:yuva" : "ffmpeg:yuv") + sampling + depth;
  }

  [[nodiscard]] const std::vector<std::uint8_t>& profile() const { return profile_; }

  void map(yuvgpu_video_plane* planes) const {
    for (std::size_t plane = 0; plane < planes_.size(); ++plane)
      planes[plane] = {planes_[plane].data(), static_cast<std::ptrdiff_t>(strides_[plane])};
  }

 private:
  /// The picture's own depth where we have such a format, and else 16 bits.
  [[nodiscard]] int depth_to_store() const {
    const int depth = picture_.planes[0].depth;
    if (picture_.is_premultiplied && has_alpha_) return 16;
    const bool has_format = depth == 8 || depth == 10 || (depth == 12 && !(has_alpha_ && picture_.block_height == 2));
    return has_format ? depth : 16;
  }

  [[nodiscard]] bool is_chroma(std::size_t plane) const {
    const bool is_rgb = picture_.matrix == h273_rgb && picture_.planes[1].top_row != nullptr;
    return (plane == 1 || plane == 2) && !is_rgb;
  }

  /// The code for no light or no colour.
  [[nodiscard]] double zero_code(std::size_t plane, int depth) const {
    if (is_chroma(plane)) return std::ldexp(128.0, depth - 8);
    return plane == alpha || picture_.is_full_range ? 0 : std::ldexp(16.0, depth - 8);
  }

  /// The mean over the pixels that one sample covers.
  [[nodiscard]] double opacity_of(int x, int y, Size block) const {
    double sum = 0;
    for (int row = y * block.height; row < (y + 1) * block.height; ++row) {
      for (int column = x * block.width; column < (x + 1) * block.width; ++column)
        sum +=
            code_at(picture_.planes[alpha], std::min(column, picture_.width - 1), std::min(row, picture_.height - 1));
    }
    return sum / (block.width * block.height * top_code(picture_.planes[alpha].depth));
  }

  [[nodiscard]] std::uint16_t stored_code(std::size_t plane, int x, int y, Size block) const {
    const PlaneView& from = picture_.planes[plane];
    if (from.top_row == nullptr) return static_cast<std::uint16_t>(zero_code(plane, depth_));
    const bool is_full = plane == alpha || picture_.is_full_range;
    const double gain = is_full ? top_code(depth_) / top_code(from.depth) : std::ldexp(1.0, depth_ - from.depth);
    double value = (code_at(from, x, y) - zero_code(plane, from.depth)) * gain;
    if (picture_.is_premultiplied && has_alpha_ && plane != alpha) {
      const double opacity = opacity_of(x, y, block);
      value = opacity > 0 ? value / opacity : 0;
    }
    return static_cast<std::uint16_t>(std::lround(std::clamp(value + zero_code(plane, depth_), 0.0, top_code(depth_))));
  }

  void copy_plane(std::size_t plane) {
    const PlaneView& from = picture_.planes[plane];
    const Size block = plane == 1 || plane == 2 ? Size{picture_.block_width, picture_.block_height} : Size{1, 1};
    const int width = divide_up(picture_.width, block.width);
    const int height = divide_up(picture_.height, block.height);
    const std::size_t sample_bytes = depth_ > 8 ? 2 : 1;
    strides_[plane] = to_size(width) * sample_bytes;
    planes_[plane].resize(strides_[plane] * to_size(height));
    const bool is_unchanged = from.top_row != nullptr && from.depth == depth_ && !picture_.is_premultiplied;
    for (int y = 0; y < height; ++y) {
      std::uint8_t* row = &planes_[plane][to_size(y) * strides_[plane]];
      if (is_unchanged) std::memcpy(row, from.top_row + to_size(y) * from.stride, strides_[plane]);
      for (int x = 0; x < width && !is_unchanged; ++x, row += sample_bytes) {
        const std::uint16_t code = stored_code(plane, x, y, block);
        row[sample_bytes - 1] = static_cast<std::uint8_t>(code >> 8U);
        row[0] = static_cast<std::uint8_t>(code);
      }
    }
  }

  Picture picture_;  ///< Its pointers are used only by the constructor.
  bool has_alpha_;
  bool is_grey_;
  int depth_;
  std::vector<std::uint8_t> profile_;
  std::array<std::vector<std::uint8_t>, 4> planes_;
  std::array<std::size_t, 4> strides_{};
};

}  // namespace

std::vector<std::uint8_t> read_all(decoder_module::ByteSource& source) {
  constexpr std::size_t longest = std::size_t{1} << 30U;
  std::vector<std::uint8_t> bytes;
  std::array<std::uint8_t, 65536> piece{};
  while (true) {
    const int got = source.read(piece.data(), static_cast<int>(piece.size()));
    if (got <= 0) return bytes;
    if (bytes.size() >= longest) throw std::runtime_error("it is longer than 1 GiB, which is the limit for an image");
    bytes.insert(bytes.end(), piece.begin(), piece.begin() + got);
  }
}

bool has_impossible_matrix(const Picture& picture) {
  const bool has_chroma = picture.planes[1].top_row != nullptr;
  return has_chroma && is_impossible_matrix(picture.matrix, h273_unstated, {picture.block_width, picture.block_height});
}

yuvgpu_video_description describe(Picture picture) {
  if (has_impossible_matrix(picture)) picture.matrix = h273_unstated;
  auto copy = std::make_unique<Copy>(picture);
  yuvgpu_video_description out{};
  out.struct_size = sizeof out;
  std::snprintf(out.format, sizeof out.format, "%s", copy->format_name().c_str());
  out.size = {picture.width, picture.height};
  out.full_range = picture.is_full_range ? 1 : 0;
  out.chroma_location = 1;
  out.assumed = YUVGPU_PROPERTY_SITING;
  out.primaries = picture.primaries == 0 ? h273_unstated : picture.primaries;

  const bool has_chroma = picture.planes[1].top_row != nullptr;
  const bool lacks_matrix = picture.matrix == h273_unstated || !has_chroma;
  out.matrix = lacks_matrix ? h273_bt601 : picture.matrix;
  if (lacks_matrix) out.assumed |= YUVGPU_PROPERTY_MATRIX;
  out.transfer = picture.transfer == h273_unstated ? h273_srgb : picture.transfer;
  if (picture.transfer == h273_unstated && picture.icc_profile.empty()) out.assumed |= YUVGPU_PROPERTY_TRANSFER;
  out.icc_profile = copy->profile().data();
  out.icc_profile_size = copy->profile().size();

  out.map = [](void* source, yuvgpu_video_plane* planes) {
    static_cast<const Copy*>(source)->map(planes);
    return 0;
  };
  out.release = [](void* source) { delete static_cast<Copy*>(source); };
  out.source = copy.release();
  return out;
}

}  // namespace yuvgpu::image_module
