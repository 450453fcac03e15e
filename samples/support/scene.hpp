#pragma once

#include <array>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <string_view>
#include <yuvgpu/check/pattern.hpp>

// What both quad samples draw.
namespace sample {

/// A dark blue, in linear light.
inline constexpr std::array<float, 3> background{0.033F, 0.033F, 0.133F};

class Scene {
 public:
  /// With the argument --still, nothing moves.
  Scene(int argc, char** argv) : still_(argc > 1 && std::string_view(argv[1]) == "--still") {}

  /// Stands in for a camera or a decoder.
  yuvgpu::check::Pattern next_video_frame() {
    return yuvgpu::check::Pattern(layout_, {.frame = still_ ? 0 : frame_++});
  }

  /// From a quad of -1 to 1 to clip space, with y upwards.
  [[nodiscard]] glm::mat4 transform(double seconds, yuvgpu::Size window) const {
    const float aspect = static_cast<float>(window.width) / static_cast<float>(glm::max(window.height, 1));
    const glm::mat4 camera =
        glm::translate(glm::perspectiveRH_ZO(glm::radians(45.0F), aspect, 0.1F, 10.0F), {0, 0, -3.5F});
    return glm::scale(glm::rotate(camera, still_ ? 0 : static_cast<float>(seconds), {0, 1, 0}), {16.0F / 9, 1, 1});
  }

 private:
  yuvgpu::FrameLayout layout_{yuvgpu::Format::yuv420m, {320, 180}};
  bool still_;
  int frame_ = 0;
};

}  // namespace sample
