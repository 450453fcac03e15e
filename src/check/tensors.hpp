#pragma once

#include <string>
#include <yuvgpu/tensor.hpp>

// Holds tensors to the error bounds of docs/tensors.md.
namespace yuvgpu::check {

double element_at(std::span<const std::uint8_t> tensor, TensorType type, std::size_t index);

struct TensorComparison {
  double largest_error = 0;  ///< In 8-bit codes of the picture.
  std::string fault{};       ///< Describes the first element that is past its bound. Empty if there is none.
};

/// `earlier` are the frames before this one, the newest first.
TensorComparison compare_tensor(const Frame& frame, const TensorOptions& options, std::span<const std::uint8_t> tensor,
                                std::span<const Frame> earlier = {});

inline std::string find_wrong_element(const Frame& frame, const TensorOptions& options,
                                      std::span<const std::uint8_t> tensor, std::span<const Frame> earlier = {}) {
  return compare_tensor(frame, options, tensor, earlier).fault;
}

}  // namespace yuvgpu::check
