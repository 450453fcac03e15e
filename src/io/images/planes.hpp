#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "io/decoder_module.hpp"

// What the modules for libavif and libheif share.
namespace yuvgpu::image_module {

/// The rest of a file. Both libraries need to go back and forth in it.
std::vector<std::uint8_t> read_all(decoder_module::ByteSource& source);

/// One of a library's planes. Samples of more than 8 bits are words.
struct PlaneView {
  const std::uint8_t* top_row = nullptr;  ///< Null if the picture lacks this plane.
  std::size_t stride = 0;
  int depth = 8;
};

struct Picture {
  int width = 0;
  int height = 0;
  int block_width = 1;  ///< Of chroma.
  int block_height = 1;
  std::array<PlaneView, 4> planes{};  ///< Y, U, V and alpha, or with H.273's matrix 0, G, B, R and alpha.
  bool is_premultiplied = false;
  bool is_full_range = true;
  int matrix = 2;  ///< These three are H.273's codes.
  int primaries = 2;
  int transfer = 2;
  std::span<const std::uint8_t> icc_profile{};
};

/// Whether it states a matrix that is reserved, or RGB although its chroma is subsampled. describe() ignores that.
bool has_impossible_matrix(const Picture& picture);

inline constexpr const char* impossible_matrix_warning =
    "it states a matrix that is reserved, or RGB when it is not, so its matrix is taken as unstated";

/// Warnings that wait for take_warning(). An animation gives each only once.
class Warnings {
 public:
  void add(const std::string& text) {
    if (std::ranges::find(all_, text) == all_.end()) all_.push_back(text);
  }
  std::string take() { return taken_ < all_.size() ? all_[taken_++] : ""; }

 private:
  std::vector<std::string> all_;
  std::size_t taken_ = 0;
};

/// A description with its own copy of the planes and the profile, in one of our formats and with straight alpha. What
/// the picture leaves unstated is assumed as for any photograph: BT.601, centred chroma and sRGB.
yuvgpu_video_description describe(Picture picture);

}  // namespace yuvgpu::image_module
