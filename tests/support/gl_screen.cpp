#include "gl/stream.hpp"
#include "support/gl_window.hpp"
#include "support/screen.hpp"

namespace yuvgpu::test {
namespace {

class GlScreen final : public Screen {
 public:
  GlScreen(const HeadlessOptions& device, const ScreenOptions& options) : rig_(device) {
    const auto current = rig_.use();
    window_.emplace(rig_, options.size, options.kind);
    stream_.emplace(gl::ConverterOptions{device.stage}, options.import);
  }

  ~GlScreen() override {
    const auto current = rig_.use();
    stream_.reset();
  }

  Rect draw(const AnyFrame& frame, const Rect& viewport, const Display& display) override {
    const auto current = rig_.use();
    window_->clear();
    window_->set_viewport(viewport);
    const Rect picture = stream_->draw(frame, display);
    glFinish();
    return window_->turned(picture);
  }

  RgbImage read() override {
    const auto current = rig_.use();
    return window_->read();
  }

  void forget_history() override { stream_->forget_history(); }
  [[nodiscard]] ImportStatus import_status() const override { return stream_->import_status(); }

  [[nodiscard]] std::size_t programs() const override {
    return detail::Access::state(stream_.value()).last_drawn->resources->programs().pipelines.size();
  }

 private:
  GlRig rig_;
  std::optional<GlWindow> window_;
  std::optional<gl::Stream> stream_;
};

}  // namespace

std::unique_ptr<Screen> make_gl_screen(const HeadlessOptions& device, const ScreenOptions& options) {
  return std::make_unique<GlScreen>(device, options);
}

}  // namespace yuvgpu::test
