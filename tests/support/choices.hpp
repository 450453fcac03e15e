#pragma once

#include <yuvgpu/names.hpp>

#include "base/numbers.hpp"
#include "check/random.hpp"

// Seeded choices for the random tests.
namespace yuvgpu::test {

inline bool one_in(check::Random& random, int count) { return random.below(count) == 0; }

inline double between(check::Random& random, double least, double most) {
  return least + (most - least) * random.below(1001) / 1000;
}

template <class Enum>
Enum any(check::Random& random) {
  return all<Enum>()[to_size(random.below(static_cast<int>(all<Enum>().size())))];
}

}  // namespace yuvgpu::test
