#pragma once

#include "reference/picture.hpp"
#include "tensor/job.hpp"

namespace yuvgpu::reference {

/// The elements of one item in the order of the layout, saturated and not rounded. The samples have been deinterlaced.
std::vector<double> tensor_values(const Samples& samples, const tensors::Job& job, std::size_t item);

/// The whole tensor, rounded.
void write_tensor(const Samples& samples, const tensors::Job& job, std::span<std::uint8_t> out);

}  // namespace yuvgpu::reference
