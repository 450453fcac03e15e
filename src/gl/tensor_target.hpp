#pragma once

#include <yuvgpu/gl/tensor_target.hpp>

#include "gl/run.hpp"
#include "plan/tensor.hpp"

namespace yuvgpu::gl {

/// A buffer or a DMA-BUF that tensors are written to, and the table of their regions.
class TensorTargetState {
 public:
  TensorTargetState(const SharedContext& context, const TensorBuffer& buffer);
  TensorTargetState(const SharedContext& context, const TensorDmabuf& buffer);

  /// Throws unless the target is this converter's, and has room for the tensor.
  void check(const ConverterState& converter, const tensors::Job& job) const;

  /// Builds all that a tensor needs which is not empty.
  [[nodiscard]] Prepared prepare(ConverterState& converter, const Frames& frames, const tensors::Job& job);

  /// Issues what was prepared last, with a barrier for every later use.
  void write(const ConverterState& converter, const Prepared& work, const Frames& frames) const;

 private:
  explicit TensorTargetState(const SharedContext& context);

  /// Makes the plan write a buffer of our own, and then copy that into the DMA-BUF's texture.
  void add_copies(plan::Plan& plan, std::size_t bytes) const;

  TargetState target_;
  std::size_t room_ = 0;
  std::size_t bound_room_ = 0;    ///< The device may be able to reach less of it.
  std::size_t bound_offset_ = 0;  ///< Of the tensor, from the start of the bound range or of the texture.
  plan::TensorRegions regions_;
};

struct TensorTarget::State : TensorTargetState {
  using TensorTargetState::TensorTargetState;
};

/// Where Headless has a tensor written, and then reads it.
struct TensorReadback {
  TensorReadback(const SharedContext& context, std::size_t bytes)
      : buffer(make_buffer(*context, round_up(bytes, tensors::word_bytes), BufferUse::readback, "the tensor")),
        target(context, TensorBuffer{buffer.handle.get()}) {}

  /// Waits. It leaves `out` as it is if GL fails.
  void read(MutableBytes out) const;

  Buffer buffer;
  TensorTargetState target;
};

}  // namespace yuvgpu::gl
