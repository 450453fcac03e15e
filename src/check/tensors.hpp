#pragma once

#include <string>
#include <yuvgpu/tensor.hpp>

// Holds tensors to the error bounds of docs/tensors.md.
namespace yuvgpu::check {

double element_at(std::span<const std::uint8_t> tensor, TensorType type, std::size_t index);

/// Describes the first element that is further from the reference than its bound allows. Empty if there is none.
/// `earlier` are the frames before this one, the newest first.
std::string find_wrong_element(const Frame& frame, const TensorOptions& options, std::span<const std::uint8_t> tensor,
                               std::span<const Frame> earlier = {});

}  // namespace yuvgpu::check
