#pragma once

#include <yuvgpu/gl/target.hpp>
#include <yuvgpu/rgb_dmabuf.hpp>

#include "gl/imported_texture.hpp"
#include "picture/work_pool.hpp"

namespace yuvgpu::gl {

/// A texture of our own, attached to a framebuffer of our own.
struct Canvas {
  Owned texture;
  Owned framebuffer;
  Size size{};
  GLenum format = GL_NONE;
};

Canvas make_canvas(const Context& context, const TexelFormat& format, Size size, const char* what, int levels = 1);

/// One group of a plan's work images.
struct WorkImages : picture::WorkState {
  std::array<Canvas, max_planes> images;
};

struct TargetTexture {
  GLuint name = 0;
  int level = 0;
  TexelFormat format{};
};

struct BufferRange {
  GLuint name = 0;
  std::size_t size = 0;
  std::size_t offset = 0;
};

/// What the passes of a plan write.
struct Output {
  // For the compute stage.
  FixedList<TargetTexture, max_planes> textures{};     ///< One for RGB. With none, the result stays in buffers.
  Buffer result{};                                     ///< The plans' buffer, or the target itself.
  FixedList<BufferRange, max_planes> plane_buffers{};  ///< Where each plane of YUV is written.
  BufferRange host_buffer{};                           ///< Unless it has no name, it is written in place of `result`.
  Buffer regions{};                                    ///< The table of a tensor's regions.

  // For the fragment stage.
  GLuint framebuffer = 0;
};

struct TargetState {
  SharedContext context;
  plan::Destination destination{};
  Output output{};
  /// Set for a texture that compute shaders write, and that may be drawn into too, where that is faster.
  std::optional<plan::Destination> drawn_destination{};
  Owned own_framebuffer{};  ///< If the host gave a texture.
  std::unique_ptr<picture::WorkPools<WorkImages>> work = std::make_unique<picture::WorkPools<WorkImages>>();
  ImportedTexture imported{};  ///< If the host gave a DMA-BUF.
};

struct Target::State : TargetState {
  explicit State(TargetState&& state) : TargetState(std::move(state)) {}
};

/// The bound draw framebuffer, which has this name, as a destination of this size. Throws if it cannot be drawn into.
plan::Destination bound_destination(const Context& context, GLuint framebuffer, Size size);

/// One that can be written.
ImportedTexture import_rgb_texture(const Context& context, const RgbDmabuf& picture);

TargetState make_target(const SharedContext& context, const TargetImage& image);
TargetState import_target(const SharedContext& context, const RgbDmabuf& picture);
TargetState wrap_framebuffer(const SharedContext& context, const TargetFramebuffer& framebuffer);

}  // namespace yuvgpu::gl
