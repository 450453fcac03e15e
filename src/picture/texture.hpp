#pragma once

#include "picture/holder.hpp"

// What the streams of both APIs make of their picture for a 3D scene.
namespace yuvgpu::picture {

struct TextureShape {
  Size size{};
  int levels = 1;
  bool half_floats = false;
  bool operator==(const TextureShape&) const = default;
};

/// The texture is cleared to transparent black, and the picture is drawn over that, which premultiplies it.
struct TextureDrawing {
  TextureShape shape;
  Display display;
  bool draws_srgb_signal;  ///< If so, the attachment has to be given the light of that signal.
};

/// Throws if the display or the size makes no sense.
TextureDrawing plan_texture(const Picture& picture, const Display& display, const TextureOptions& options);

}  // namespace yuvgpu::picture
