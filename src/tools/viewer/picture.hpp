#pragma once

#include <optional>
#include <vector>
#include <yuvgpu/v4l2/camera.hpp>

#include "tools/common/y4m.hpp"

namespace yuvgpu::view {

/// One frame from any source, which owns its pixels or its camera buffer.
struct Picture {
  FrameLayout layout;
  io::Stated stated{};
  std::size_t number = 0;
  std::vector<std::uint8_t> bytes{};
  std::optional<v4l2::CapturedFrame> captured{};

  [[nodiscard]] Frame frame() const { return captured ? captured->frame() : Frame(layout, bytes); }
  [[nodiscard]] std::optional<DmabufFrame> dmabuf() const { return captured ? captured->dmabuf() : std::nullopt; }
};

}  // namespace yuvgpu::view
