// Video on a turning quad, in a Vulkan render loop that knows nothing of YUV.
#include <iostream>
#include <yuvgpu/vulkan/stream.hpp>

#include "support/scene.hpp"
#include "support/vulkan_quad_pass.hpp"

int main(int argc, char** argv) try {
  sample::Scene scene(argc, argv);
  // The scene is in linear light, and so is what the texture samples to.
  windowing::VulkanWindow engine("yuvgpu on Vulkan", {640, 400}, {}, windowing::Shading::linear_light);
  sample::QuadPass quad(engine, sample::background);
  yuvgpu::vulkan::Stream stream(engine.host(), 1);  // This engine has one frame in flight.

  for (; engine.window().open(); glfwPollEvents()) {
    engine.draw([&](const windowing::VulkanWindow::Frame& frame) {
      stream.update(frame.commands, scene.next_video_frame().frame());
      const yuvgpu::vulkan::StreamTexture video = stream.texture(frame.commands, {}, {.mipmaps = true});

      const glm::mat4 transform = scene.transform(glfwGetTime(), engine.window().size());
      quad.record(frame, video.view, &transform[0][0]);
    });
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
