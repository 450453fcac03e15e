#include "bench/contender.hpp"
#include "support/vulkan_rig.hpp"
#include "vulkan/pipeline.hpp"
#include "vulkan/planes.hpp"
#include "vulkan/target.hpp"

namespace yuvgpu::bench {
namespace {

const std::uint32_t floor_code[] = {
#include "floor.inc"
};

struct Floor {
  Floor(Size size, const HeadlessOptions& device)
      : rig(device),
        bindings(std::make_shared<vulkan::Bindings>(rig.own.host())),
        image(rig.make_image(VK_FORMAT_R8G8B8A8_UNORM, size, VK_IMAGE_USAGE_STORAGE_BIT)),
        target(vulkan::make_target(bindings, image.declared)),
        planes(vulkan::make_planes(bindings, {Format::yuv420m, size}, {}, vulkan::Upload::staged)),
        pass(plan::make_plan(planes.source, target.destination, {}, {}, bindings->planned()).passes[0]),
        pipeline(vulkan::build_pipeline(*bindings, pass.program, floor_code)) {}

  GpuTime run() {
    rig.run([&](VkCommandBuffer commands) {
      vulkan::Barrier{{}, vulkan::shader_write}.on_image(*bindings, commands, image.declared.image);
      rig.submission.timed([&] {
        vulkan::dispatch(*bindings, commands, pipeline.get(), pass, {planes.as_input()}, target.descriptors);
      });
    });
    return rig.submission.elapsed();
  }

  test::VulkanRig rig;
  vulkan::SharedBindings bindings;
  test::HostImage image;
  vulkan::TargetState target;
  vulkan::PlanesState planes;
  plan::Pass pass;
  vulkan::Owned<VkPipeline> pipeline;
};

}  // namespace

Contender store_floor(Size size, const HeadlessOptions& device) {
  return {[floor = std::make_shared<Floor>(size, device)] { return floor->run(); }};
}

}  // namespace yuvgpu::bench
