#pragma once

#include "check/aspects.hpp"
#include "check/subject.hpp"

namespace yuvgpu::check {

/// What the places of the bad pixels tell.
struct Location {
  std::vector<Cause> causes{};  ///< Here each phrase is a whole sentence.
  std::string hint{};           ///< A sentence about what these do not account for. Empty if that is nothing much.
};

/// `error_map` is that of a Measurement with the hypothesis.
Location locate(const Subject& subject, const Hypothesis& hypothesis, std::vector<std::uint8_t> error_map);

/// ", all black"
std::string all_of_colour(const Rgba& colour);

}  // namespace yuvgpu::check
