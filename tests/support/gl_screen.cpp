#include "gl/stream.hpp"
#include "support/gl_rig.hpp"
#include "support/screen.hpp"

namespace yuvgpu::test {
namespace {

class GlScreen final : public Screen {
 public:
  GlScreen(const HeadlessOptions& device, const ScreenOptions& options) : rig_(device), options_(options) {
    const auto current = rig_.use();
    constexpr std::array<GLenum, 5> formats{GL_RGBA8, GL_RGBA8, GL_SRGB8_ALPHA8, GL_RGBA16, GL_RGBA16F};
    texture_ = GlRig::make_texture(formats[to_size(options.kind)], options.size);
    framebuffer_ = GlRig::make_framebuffer(texture_);
    stream_.emplace(gl::ConverterOptions{device.stage}, options.import);
  }

  ~GlScreen() override {
    const auto current = rig_.use();
    stream_.reset();
  }

  Rect draw(const AnyFrame& frame, const Rect& viewport, const Display& display) override {
    const auto current = rig_.use();
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, framebuffer_);
    glClearColor(1, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glViewport(viewport.x, turned(viewport).y, viewport.width, viewport.height);
    const Rect picture = stream_->draw(frame, display);
    glFinish();
    return turned(picture);
  }

  RgbImage read() override {
    const auto current = rig_.use();
    const Size size = options_.size;
    const RgbImage stored = rig_.read(texture_, memory_format(options_.kind), size);
    RgbImage upright(stored.format(), size);
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) upright.set(x, y, stored.view().at(x, size.height - 1 - y));
    }
    return upright;
  }

  void forget_history() override { stream_->forget_history(); }
  [[nodiscard]] ImportStatus import_status() const override { return stream_->import_status(); }

  [[nodiscard]] std::size_t programs() const override {
    return detail::Access::state(stream_.value()).last_drawn->resources->programs().pipelines.size();
  }

 private:
  [[nodiscard]] Rect turned(Rect area) const {
    area.y = options_.size.height - area.y - area.height;
    return area;
  }

  GlRig rig_;
  ScreenOptions options_;
  GLuint texture_ = 0;
  GLuint framebuffer_ = 0;
  std::optional<gl::Stream> stream_;
};

}  // namespace

std::unique_ptr<Screen> make_gl_screen(const HeadlessOptions& device, const ScreenOptions& options) {
  return std::make_unique<GlScreen>(device, options);
}

}  // namespace yuvgpu::test
