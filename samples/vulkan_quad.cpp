// Video on a turning quad, in a Vulkan render loop that knows nothing of YUV.
#include <iostream>
#include <yuvgpu/vulkan/converter.hpp>

#include "support/scene.hpp"
#include "support/vulkan_quad_pass.hpp"

int main(int argc, char** argv) try {
  sample::Scene scene(argc, argv);
  windowing::VulkanWindow engine("yuvgpu on Vulkan", {640, 400});
  windowing::Cleanup objects;
  const yuvgpu::vulkan::TargetImage video = engine.make_image(objects, scene.layout.size(), VK_IMAGE_USAGE_SAMPLED_BIT);
  sample::QuadPass quad(engine, engine.make_view(objects, video.image, video.format));

  yuvgpu::vulkan::Converter converter(engine.host());
  yuvgpu::vulkan::Planes planes = converter.make_planes(scene.layout);  // This engine has one frame in flight.
  yuvgpu::vulkan::Target target = converter.make_target(video);
  const yuvgpu::vulkan::Placement for_sampling{.after = {VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL,
                                                         VK_PIPELINE_STAGE_FRAGMENT_SHADER_BIT,
                                                         VK_ACCESS_SHADER_READ_BIT}};

  for (; engine.window().open(); glfwPollEvents()) {
    engine.draw([&](const windowing::VulkanWindow::Frame& frame) {
      planes.upload(frame.commands, scene.next_video_frame().frame());
      converter.record(frame.commands, planes, target, {}, for_sampling);

      const glm::mat4 transform = scene.transform(glfwGetTime(), engine.window().size());
      quad.record(frame, &transform[0][0]);
    });
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
