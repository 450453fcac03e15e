#pragma once

#include <algorithm>
#include <utility>
#include <vector>
#include <yuvgpu/tensor.hpp>

namespace yuvgpu::cli {

/// What `tensor --json` prints.
struct TensorReport {
  /// Frames that follow one another and share their mappings. A damaged frame or a new size starts another.
  struct Span {
    std::size_t first_frame;
    std::size_t frames;
    Size picture;
    std::vector<TensorMapping> mappings;
  };

  TensorType dtype;
  TensorLayout layout;
  std::array<std::size_t, 4> shape{};
  std::vector<Span> spans{};

  void add(std::size_t number, Size picture, std::vector<TensorMapping> mappings) {
    if (!spans.empty() && continues(spans.back(), number, picture, mappings)) {
      ++spans.back().frames;
    } else {
      spans.push_back({number, 1, picture, std::move(mappings)});
    }
  }

 private:
  static bool continues(const Span& span, std::size_t number, Size picture,
                        const std::vector<TensorMapping>& mappings) {
    const auto same = [](const TensorMapping& a, const TensorMapping& b) {
      return a.region == b.region && a.place == b.place;
    };
    return span.first_frame + span.frames == number && span.picture == picture &&
           std::ranges::equal(span.mappings, mappings, same);
  }
};

}  // namespace yuvgpu::cli
