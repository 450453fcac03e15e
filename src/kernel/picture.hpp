#pragma once

#include <cstdint>
#include <span>
#include <yuvgpu/options.hpp>

#include "core/storage.hpp"

namespace yuvgpu::kernel {

/// Four small numbers in one word, for byte_of() in the shaders.
constexpr std::int32_t pack_bytes(int first, int second, int third, int fourth) {
  return first | second << 8 | third << 16 | fourth << 24;
}

constexpr std::int32_t pack(const Component& c) { return pack_bytes(c.plane, c.first_bit, c.step, c.depth); }

/// Writes YuvgpuPicture of shaders/colour.glsl. The options are resolved.
void picture_words(const Storage& storage, Size size, const Options& options, std::span<std::int32_t, 16> words);

}  // namespace yuvgpu::kernel
