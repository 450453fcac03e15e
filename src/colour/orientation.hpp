#pragma once

#include <yuvgpu/description.hpp>

#include "colour/scaling.hpp"

namespace yuvgpu {

/// The orientation that turns a picture upright as this one does, and then flips the upright picture.
constexpr Orientation then_flipped(Orientation upright, Flip flip) {
  if (flip == Flip::none) return upright;
  if (upright.flip == Flip::none) return {upright.rotation, flip};
  if (upright.flip == flip) return {upright.rotation, Flip::none};
  // One flip each way is half a turn.
  const int quarter_turns = static_cast<int>(upright.rotation) + 2;
  return {static_cast<Rotation>(quarter_turns % 4), Flip::none};
}

/// The same for a further rotation.
constexpr Orientation then_rotated(Orientation upright, Rotation rotation) {
  const int quarter_turns = static_cast<int>(upright.rotation) + static_cast<int>(rotation);
  Flip flip = upright.flip;
  if (is_sideways(rotation) && flip != Flip::none) flip = flip == Flip::horizontal ? Flip::vertical : Flip::horizontal;
  return {static_cast<Rotation>(quarter_turns % 4), flip};
}

}  // namespace yuvgpu
