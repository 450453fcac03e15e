#pragma once

#include <yuvgpu/gl/target.hpp>

#include "gl/memory.hpp"
#include "plan/plan.hpp"

namespace yuvgpu::gl {

/// A texture of our own, attached to a framebuffer of our own.
struct Canvas {
  Owned texture;
  Owned framebuffer;
  Size size{};
  GLenum format = GL_NONE;
};

Canvas make_canvas(const Context& context, const TexelFormat& format, Size size, const char* what);

struct TargetState {
  SharedContext context;
  plan::Destination destination{};

  // For the compute stage.
  TargetImage image{};  ///< With no texture, the result stays in `result`.
  TexelFormat texel{};
  Buffer result{};  ///< The plans' buffer, or the target itself if there is no texture.

  // For the fragment stage.
  GLuint framebuffer = 0;
  Owned own_framebuffer{};  ///< If the host gave a texture.

  std::array<std::array<Canvas, max_planes>, plan::max_work_groups> work{};  ///< The plans' work images.
};

struct Target::State : TargetState {
  explicit State(TargetState&& state) : TargetState(std::move(state)) {}
};

/// The bound draw framebuffer, which has this name, as a destination of this size. Throws if it cannot be drawn into.
plan::Destination bound_destination(const Context& context, GLuint framebuffer, Size size);

TargetState make_target(const SharedContext& context, const TargetImage& image);
TargetState wrap_framebuffer(const SharedContext& context, const TargetFramebuffer& framebuffer);

}  // namespace yuvgpu::gl
