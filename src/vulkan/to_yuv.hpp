#pragma once

#include <yuvgpu/vulkan/converter.hpp>

#include "plan/to_yuv.hpp"
#include "vulkan/target.hpp"

namespace yuvgpu::vulkan {

struct SourceState {
  SharedBindings bindings;
  plan::RgbSource picture;
  Owned<VkImageView> view;
  Descriptors descriptors{};
};

struct YuvTargetState {
  plan::YuvDestination destination;
  TargetState target;
  std::vector<Buffer> imported{};
};

struct Source::State : SourceState {
  explicit State(SourceState&& state) : SourceState(std::move(state)) {}
};

struct YuvTarget::State : YuvTargetState {
  explicit State(YuvTargetState&& state) : YuvTargetState(std::move(state)) {}
};

}  // namespace yuvgpu::vulkan
