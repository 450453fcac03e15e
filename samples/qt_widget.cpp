// A camera or a raw clip in a Qt 6 widget.   Usage: sample-qt-widget [/dev/videoN | FILE FORMAT WIDTH HEIGHT]
#include <QApplication>
#include <QOpenGLWidget>
#include <QSurfaceFormat>
#include <iostream>
#include <yuvgpu/gl/stream.hpp>

#include "support/frames.hpp"

class VideoWidget : public QOpenGLWidget {
 public:
  explicit VideoWidget(Frames& frames) : frames_(frames) { startTimer(std::chrono::milliseconds(33)); }

  ~VideoWidget() override {
    makeCurrent();
    stream_.reset();
  }

 protected:
  void timerEvent(QTimerEvent* /*event*/) override {
    frames_.advance();
    update();
  }

  // Qt has bound the widget's framebuffer, and set the viewport in real pixels.
  void paintGL() override {
    if (!stream_) stream_.emplace();
    frames_.with_newest([&](const yuvgpu::AnyFrame& video) { stream_->draw(video); });
  }

 private:
  Frames& frames_;
  std::optional<yuvgpu::gl::Stream> stream_;
};

int main(int argc, char** argv) try {
  QSurfaceFormat format;
  format.setVersion(3, 0);
  QSurfaceFormat::setDefaultFormat(format);
  const QApplication application(argc, argv);

  Frames frames({argv + 1, argv + argc});
  VideoWidget widget(frames);
  widget.resize(320, 180);
  widget.show();
  return QApplication::exec();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
