#pragma once

#include <yuvgpu/gl/renderer.hpp>

#include "gl/context.hpp"
#include "headless/testing.hpp"

namespace yuvgpu::gl {

/// Acts as a host whose stream draws into a framebuffer, for Engine::draw(). The context is ours, and is current.
RgbImage draw_offscreen(const Context& context, Renderer& renderer, const detail::Drawing& drawing,
                        const ImportOptions& imports);

}  // namespace yuvgpu::gl
