#pragma once

#include <yuvgpu/vulkan/converter.hpp>

#include "plan/to_yuv.hpp"
#include "vulkan/descriptors.hpp"

namespace yuvgpu::vulkan {

struct SourceState {
  SharedBindings bindings;
  plan::RgbSource picture;
  Owned<VkImageView> view;
  Descriptors descriptors{};
};

struct YuvTargetState {
  SharedBindings bindings;
  plan::Source planes;
  std::vector<VkBuffer> buffers{};  ///< Those that the kernel writes.
  std::vector<Buffer> owned{};      ///< Imported ones, or the one that `images` are copied from.
  bool imported = false;
  std::vector<std::pair<VkImage, VkBufferImageCopy>> images{};
  Descriptors descriptors{};
};

struct Source::State : SourceState {
  explicit State(SourceState&& state) : SourceState(std::move(state)) {}
};

struct YuvTarget::State : YuvTargetState {
  explicit State(YuvTargetState&& state) : YuvTargetState(std::move(state)) {}
};

}  // namespace yuvgpu::vulkan
