#include "gl/offscreen.hpp"

#include <yuvgpu/gl/stream.hpp>

#include "gl/saved_state.hpp"
#include "gl/target.hpp"

namespace yuvgpu::gl {

RgbImage draw_offscreen(const Context& context, Renderer& renderer, const detail::Drawing& drawing,
                        const ImportOptions& imports) {
  const Size size = drawing.size;
  const SavedDrawFramebuffer saved_framebuffer;
  const SavedPacking saved_packing(context);
  const Canvas canvas = make_canvas(context, texels_for(RgbFormat::rgba8), size, "the self-test's framebuffer");
  glBindFramebuffer(GL_FRAMEBUFFER, canvas.framebuffer.get());
  glViewport(0, 0, size.width, size.height);
  std::array<GLfloat, 4> scene{};
  std::ranges::transform(drawing.scene, scene.begin(), [](double value) { return static_cast<GLfloat>(value); });

  Stream stream(renderer, imports);
  for (const AnyFrame& frame : drawing.frames) {
    glClearBufferfv(GL_COLOR, 0, scene.data());
    stream.update(frame);
    stream.draw(drawing.display);
  }

  RgbImage picture(RgbFormat::rgba8, size);
  glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
  // A framebuffer's first row is the bottom one.
  for (int y = 0; y < size.height; ++y) {
    std::uint8_t* row = &picture.bytes()[to_size(y) * picture.view().stride()];
    glReadPixels(0, size.height - 1 - y, size.width, 1, GL_RGBA, GL_UNSIGNED_BYTE, row);
  }
  return picture;
}

}  // namespace yuvgpu::gl
