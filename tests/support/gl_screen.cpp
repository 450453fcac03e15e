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
    Display turned = display;
    if (display.clip) turned.clip = window_->turned(*display.clip);
    const Rect picture = stream_->draw(frame, turned);
    glFinish();
    return window_->turned(picture);
  }

  RgbImage read() override {
    const auto current = rig_.use();
    return window_->read();
  }

  std::vector<RgbImage> texture(const Frame* frame, const Display& display, const TextureOptions& options) override {
    const auto current = rig_.use();
    if (frame != nullptr) stream_->update(*frame);
    const gl::TargetImage made = stream_->texture(display, options);
    const RgbFormat format = options.half_floats ? RgbFormat::rgba16f : RgbFormat::rgba8;
    std::vector<RgbImage> levels{rig_.read(made.texture, format, made.size)};
    for (int level = 1; options.mipmaps && levels.back().size() != Size{1, 1}; ++level)
      levels.push_back(rig_.read(made.texture, format, size_of_level(made.size, level), level));
    return levels;
  }

  ImportStatus check_import(const AnyFrame& frame) override {
    const auto current = rig_.use();
    return stream_->check_import(frame);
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
