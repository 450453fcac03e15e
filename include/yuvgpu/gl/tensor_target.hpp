#pragma once

#include <yuvgpu/export.h>

#include <cstdint>
#include <memory>
#include <yuvgpu/tensor.hpp>

namespace yuvgpu::detail {
struct Access;
}

namespace yuvgpu::gl {

/// The host's buffer object, from an offset that is a multiple of 4 to its end. Only whole words of 4 bytes are used.
struct TensorBuffer {
  std::uint32_t buffer = 0;
  std::size_t offset = 0;
};

/// Our working memory for a place that tensors are written to. It serves tensors of any shape that fits, and every
/// stream of one renderer, in the context in which it was made. Make a new one if the buffer gets new storage.
class YUVGPU_API TensorTarget {
 public:
  TensorTarget(TensorTarget&&) noexcept;
  TensorTarget& operator=(TensorTarget&&) noexcept;
  ~TensorTarget();

 private:
  friend struct detail::Access;
  struct State;
  explicit TensorTarget(std::unique_ptr<State> state);
  std::unique_ptr<State> state_;
};

}  // namespace yuvgpu::gl
