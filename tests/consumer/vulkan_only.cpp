// Needs no target but yuvgpu::vulkan.
#include <array>
#include <yuvgpu/vulkan/headless.hpp>

int main() {
  const std::array<std::uint8_t, 3> red{81, 90, 240};
  const auto rgb = yuvgpu::vulkan::open_headless().convert(yuvgpu::Frame::tight(yuvgpu::Format::yuv420m, {1, 1}, red));
  return rgb.bytes()[0] == 254 && rgb.bytes()[2] == 0 ? 0 : 1;
}
