#pragma once

#include <string_view>

#include "identify/identify.hpp"

namespace yuvgpu::identify {

/// What a name such as Park_1920x1080_50_10bit_420.yuv or foreman_cif.yuv says.
struct NameHint : Hint {
  std::optional<Range> range{};
};

NameHint read_name(std::string_view path);

}  // namespace yuvgpu::identify
