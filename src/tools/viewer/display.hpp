#pragma once

#include <map>
#include <yuvgpu/headless.hpp>

#include "base/fail.hpp"
#include "tools/viewer/picture.hpp"
#include "tools/viewer/zoom.hpp"
#include "window/window.hpp"

namespace yuvgpu::view {

/// A window, and a converter that draws into it.
class Display {
 public:
  virtual ~Display() = default;
  [[nodiscard]] virtual const sample::Window& window() const = 0;
  [[nodiscard]] virtual std::string device() const = 0;
  [[nodiscard]] virtual const ImportStatus& import_status() const = 0;

  /// Converts and shows the picture. The GPU has finished with it on return. False if it should be tried again.
  virtual bool show(const Picture& picture, const Options& options, const Zoom& zoom) = 0;

  /// The picture that was shown last, at its own size.
  virtual RgbImage snapshot(const Picture& picture, const Options& options) = 0;
};

std::unique_ptr<Display> open_vulkan_display(Size size, const HeadlessOptions& options);
std::unique_ptr<Display> open_gl_display(Size size, const HeadlessOptions& options);

/// A backend's planes for each picture: one import for each camera buffer, or one set to upload into.
template <class Converter, class Planes>
class PlanesCache {
 public:
  explicit PlanesCache(const ImportOptions& options) : options_(options) {}

  Planes& planes_for(Converter& converter, const Picture& picture) {
    const auto dmabuf = picture.dmabuf();
    if (!dmabuf) {
      status_ = {ImportMode::copy, picture.captured ? "the camera cannot export its buffers" : ""};
      if (!options_.allow_copy) fail(ErrorCode::unsupported, "--import dmabuf needs a camera that exports its buffers");
      if (!uploaded_ || !uploaded_->accepts(picture.layout)) uploaded_ = converter.make_planes(picture.layout);
      return *uploaded_;
    }
    if (std::exchange(generation_, picture.captured->generation()) != picture.captured->generation() ||
        imports_.size() > 64)
      imports_.clear();
    auto found = imports_.find(picture.captured->buffer_id());
    if (found == imports_.end())
      found = imports_.emplace(picture.captured->buffer_id(), converter.import_planes(*dmabuf, options_)).first;
    status_ = found->second.import_status();
    return found->second;
  }

  [[nodiscard]] const ImportStatus& status() const { return status_; }

 private:
  ImportOptions options_;
  ImportStatus status_;
  std::optional<Planes> uploaded_;
  std::map<std::uint64_t, Planes> imports_;
  std::uint64_t generation_ = 0;
};

}  // namespace yuvgpu::view
