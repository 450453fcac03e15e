#pragma once

#include <yuvgpu/yuvgpu_tensor.h>

#include <yuvgpu/tensor.hpp>

#include "api/c_video.hpp"

namespace yuvgpu::capi {

TensorOptions tensor_options_of(const yuvgpu_tensor_options* options);

/// Calls make(TensorOptions), and hands on the TensorInfo that it gives. A mistake in `info` is found before that.
template <class Make>
yuvgpu_status with_tensor(const yuvgpu_tensor_options* given, yuvgpu_tensor_info* info, yuvgpu_tensor_mapping* mappings,
                          Make make) noexcept {
  return guarded([&] {
    if (info != nullptr) writable(info, "info");
    const TensorOptions options = tensor_options_of(given);
    const TensorInfo made = make(options);
    const auto& [items, second, third, fourth] = made.shape();
    if (info != nullptr) {
      write(info, "info",
            {.shape = {items, second, third, fourth},
             .bytes = made.bytes(),
             .size = {made.size().width, made.size().height},
             .picture = {made.picture().width, made.picture().height}});
    }
    for (std::size_t item = 0; mappings != nullptr && item < items; ++item) {
      const auto [region, place] = options.regions ? made.mapping((*options.regions)[item]) : made.mapping();
      mappings[item] = {to_c(region), to_c(place)};
    }
  });
}

}  // namespace yuvgpu::capi
