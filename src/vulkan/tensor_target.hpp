#pragma once

#include <yuvgpu/vulkan/tensor_target.hpp>

#include "plan/tensor.hpp"
#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {

/// A buffer that tensors are written to, and the table of their regions.
class TensorTargetState {
 public:
  TensorTargetState(const SharedBindings& bindings, const TensorBuffer& buffer);
  TensorTargetState(const SharedBindings& bindings, const TensorDmabuf& buffer);

  /// Throws unless the target is this converter's, and has room for the tensor.
  void check(const ConverterState& converter, const tensors::Job& job) const;

  /// Builds all that a tensor needs which is not empty.
  [[nodiscard]] Prepared prepare(ConverterState& converter, const Frames& frames, const tensors::Job& job);

  /// Records what was prepared last.
  void record(VkCommandBuffer commands, const Prepared& work, const Frames& frames, const ImageUse& after) const;

 private:
  void bind(VkBuffer buffer, VkDeviceSize offset, std::size_t room);

  TargetState target_;
  std::size_t room_ = 0;
  std::size_t bound_room_ = 0;    ///< A shader may be able to reach less of it.
  std::size_t bound_offset_ = 0;  ///< Of the tensor, from where the descriptor starts.
  plan::TensorRegions regions_;
  Buffer table_;
  Owned<VkBufferView> table_view_;
  Descriptors table_as_source_;
};

struct TensorTarget::State : TensorTargetState {
  using TensorTargetState::TensorTargetState;
};

}  // namespace yuvgpu::vulkan
