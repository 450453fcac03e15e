#pragma once

#include <yuvgpu/export.h>

#include <memory>
#include <yuvgpu/description.hpp>
#include <yuvgpu/layout.hpp>

namespace yuvgpu {

namespace detail {
struct Access;
}

/// A frame in the host's own Vulkan images or GL textures, which is drawn with no copy. Get one from a stream's wrap(),
/// once for each set of images, and use it for every frame that they hold. On Vulkan any stream of the same renderer
/// takes it, and on GL any stream in a context that has the textures.
///
/// Copies share our views and descriptors. Destroy them all before the device.
class YUVGPU_API DeviceFrame {
 public:
  /// Its format and size. The strides mean nothing.
  [[nodiscard]] const FrameLayout& layout() const;

  /// Unless described() says otherwise, all of it is assumed.
  [[nodiscard]] const Description& description() const noexcept { return description_; }

  /// The same frame with another description.
  [[nodiscard]] DeviceFrame described(const Description& description) const {
    DeviceFrame frame = *this;
    frame.description_ = description;
    return frame;
  }

 private:
  friend struct detail::Access;
  struct State;
  explicit DeviceFrame(std::unique_ptr<State> state);
  std::shared_ptr<State> state_;
  Description description_;
};

}  // namespace yuvgpu
