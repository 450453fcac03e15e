#pragma once

#include <random>

namespace yuvgpu::check {

/// The standard fixes this engine's output, but not that of its distributions.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  int below(int limit) { return static_cast<int>(engine_() % static_cast<unsigned>(limit)); }

 private:
  std::mt19937 engine_;
};

}  // namespace yuvgpu::check
