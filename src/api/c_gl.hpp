#pragma once

#include <yuvgpu/yuvgpu_gl.h>

#include <vector>
#include <yuvgpu/gl/stream.hpp>

#include "api/c_video.hpp"

// From the types of yuvgpu_gl.h to ours.
namespace yuvgpu::capi {

template <>
inline constexpr std::size_t first_released_size<yuvgpu_gl_target_image> = offsetof(yuvgpu_gl_target_image, size);

template <class Named>
std::vector<Named> from_names(const uint32_t* names, size_t count, const char* what) {
  std::vector<Named> result;
  for (const uint32_t name : std::span(&need(names, what), count)) result.push_back({name});
  return result;
}

inline gl::ConverterOptions converter_options_of(const yuvgpu_gl_converter_options* options) {
  return {static_cast<Stage>(read(options, "options").stage)};
}

}  // namespace yuvgpu::capi
