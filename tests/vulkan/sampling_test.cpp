#include "support/sampled.hpp"
#include "support/vulkan_rig.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr std::uint32_t host_spirv[] = {
#include "sampling.inc"
};

/// Runs sampling.comp, as a host would.
class VulkanHostShader {
 public:
  explicit VulkanHostShader(VulkanRig& rig)
      : rig_(rig), image_(rig.make_image(VK_FORMAT_R8G8B8A8_UNORM, drawn_size, VK_IMAGE_USAGE_STORAGE_BIT)) {
    const vulkan::Context& context = rig.context;
    const auto& vk = context.vk;
    const std::array<VkDescriptorSetLayoutBinding, 2> bindings{{{0, sampled, 4, compute}, {1, stored, 1, compute}}};
    const std::array<VkDescriptorPoolSize, 2> sizes{{{sampled, 4}, {stored, 1}}};
    const VkPushConstantRange pushed{compute, 0, sizeof(Sampling) + sizeof(int)};
    VkSampler sampler =
        make(vk.vkCreateSampler, vk.vkDestroySampler, VkSamplerCreateInfo{VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO});
    VkImageView view = make(vk.vkCreateImageView, vk.vkDestroyImageView,
                            VkImageViewCreateInfo{VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
                                                  nullptr,
                                                  0,
                                                  image_.declared.image,
                                                  VK_IMAGE_VIEW_TYPE_2D,
                                                  image_.declared.format,
                                                  {},
                                                  {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}});
    planes_.fill({sampler, VK_NULL_HANDLE, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL});
    result_ = {VK_NULL_HANDLE, view, VK_IMAGE_LAYOUT_GENERAL};
    VkDescriptorSetLayout set_layout =
        make(vk.vkCreateDescriptorSetLayout, vk.vkDestroyDescriptorSetLayout,
             VkDescriptorSetLayoutCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, 2,
                                             bindings.data()});
    VkDescriptorPool pool =
        make(vk.vkCreateDescriptorPool, vk.vkDestroyDescriptorPool,
             VkDescriptorPoolCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 2, sizes.data()});
    const VkDescriptorSetAllocateInfo one_set{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                              &set_layout};
    REQUIRE(vk.vkAllocateDescriptorSets(context.host.device, &one_set, &set_) == VK_SUCCESS);
    layout_ = make(vk.vkCreatePipelineLayout, vk.vkDestroyPipelineLayout,
                   VkPipelineLayoutCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &set_layout,
                                              1, &pushed});
    VkShaderModule code = make(vk.vkCreateShaderModule, vk.vkDestroyShaderModule,
                               VkShaderModuleCreateInfo{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0,
                                                        sizeof host_spirv, host_spirv});
    const VkComputePipelineCreateInfo pipeline{
        VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
        nullptr,
        0,
        {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, compute, code, "main"},
        layout_};
    REQUIRE(vk.vkCreateComputePipelines(context.host.device, VK_NULL_HANDLE, 1, &pipeline, nullptr, &pipeline_) ==
            VK_SUCCESS);
    own(vk.vkDestroyPipeline, pipeline_);
  }

  RgbImage draw(const vulkan::Planes& planes, const Sampling& sampling, int passed_planes) {
    const auto& vk = rig_.context.vk;
    for (int i = 0; i < 4; ++i)
      planes_[to_size(i)].imageView = planes.view(i < info(planes.layout().format()).planes ? i : 0);
    const std::array<VkWriteDescriptorSet, 2> writes{
        {{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set_, 0, 0, 4, sampled, planes_.data()},
         {VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set_, 1, 0, 1, stored, &result_}}};
    vk.vkUpdateDescriptorSets(rig_.context.host.device, 2, writes.data(), 0, nullptr);
    rig_.run([&](VkCommandBuffer commands) {
      transition(commands, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_GENERAL);
      vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_);
      vk.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout_, 0, 1, &set_, 0, nullptr);
      vk.vkCmdPushConstants(commands, layout_, compute, 0, sizeof sampling, &sampling);
      vk.vkCmdPushConstants(commands, layout_, compute, sizeof sampling, sizeof passed_planes, &passed_planes);
      vk.vkCmdDispatch(commands, drawn_size.width, drawn_size.height, 1);
      transition(commands, VK_IMAGE_LAYOUT_GENERAL, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    });
    return rig_.read(image_, RgbFormat::rgba8);
  }

 private:
  static constexpr VkShaderStageFlagBits compute = VK_SHADER_STAGE_COMPUTE_BIT;
  static constexpr VkDescriptorType sampled = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;
  static constexpr VkDescriptorType stored = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;

  template <class Handle>
  void own(void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*), Handle handle) {
    objects_.emplace_back(nullptr, [=, device = rig_.context.host.device](void*) { destroy(device, handle, nullptr); });
  }

  template <class Info, class Handle>
  Handle make(VkResult (*create)(VkDevice, const Info*, const VkAllocationCallbacks*, Handle*),
              void (*destroy)(VkDevice, Handle, const VkAllocationCallbacks*), const Info& info) {
    Handle handle = VK_NULL_HANDLE;
    REQUIRE(create(rig_.context.host.device, &info, nullptr, &handle) == VK_SUCCESS);
    own(destroy, handle);
    return handle;
  }

  void transition(VkCommandBuffer commands, VkImageLayout from, VkImageLayout to) const {
    constexpr VkAccessFlags any = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT;
    const VkImageMemoryBarrier barrier{VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
                                       nullptr,
                                       any,
                                       any,
                                       from,
                                       to,
                                       VK_QUEUE_FAMILY_IGNORED,
                                       VK_QUEUE_FAMILY_IGNORED,
                                       image_.declared.image,
                                       {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    rig_.context.vk.vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT,
                                         VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, nullptr, 0, nullptr, 1, &barrier);
  }

  VulkanRig& rig_;
  HostImage image_;
  std::vector<std::shared_ptr<void>> objects_;
  std::array<VkDescriptorImageInfo, 4> planes_{};
  VkDescriptorImageInfo result_{};
  VkDescriptorSet set_ = VK_NULL_HANDLE;
  VkPipelineLayout layout_ = VK_NULL_HANDLE;
  VkPipeline pipeline_ = VK_NULL_HANDLE;
};

}  // namespace

TEST_CASE("a host's Vulkan shader samples planes with our include", "[vulkan]") {
  VulkanRig rig(checked(Backend::vulkan));
  VulkanHostShader shader(rig);
  for (const FormatInfo& format : formats()) {
    if (!can_be_sampled(format)) continue;
    const check::Pattern frame = noise({format.format, sampled_size});
    vulkan::Planes planes = rig.converter.make_planes(frame.frame().layout(), {.host_sampled = true});
    rig.run([&](VkCommandBuffer commands) { planes.upload(commands, frame.frame()); });
    for (const Options& options : sampled_options) {
      const Sampling sampling = planes.sampling(options);
      expect_sampled(frame.frame(), shader.draw(planes, sampling, 3), shader.draw(planes, sampling, 4), options);
    }
  }
}

TEST_CASE("a host's Vulkan shader samples imported planes", "[dmabuf]") {
  VulkanRig rig(checked(Backend::vulkan), {}, {}, Extensions::for_import);
  VulkanHostShader shader(rig);
  for (const Format format : {Format::m420, Format::yuyv, Format::yuva444p}) {
    const check::Pattern frame = noise({format, sampled_size, {{256}}});
    const check::DmabufCopy buffers = shared(frame.frame());
    vulkan::Planes planes =
        rig.converter.import_planes(buffers.frame(), {.allow_copy = !has_dmabufs(), .host_sampled = true});
    rig.run([&](VkCommandBuffer commands) { std::ignore = planes.acquire(commands); });
    expect_sampled(frame.frame(), shader.draw(planes, planes.sampling(), 3), shader.draw(planes, planes.sampling(), 4),
                   {});
    rig.run([&](VkCommandBuffer commands) { planes.release(commands); });
  }
}

TEST_CASE("sample.glsl refuses an opacity", "[core]") {
  expect_error(ErrorCode::unsupported, {"opacity"},
               [] { make_sampling(Format::nv12, sampled_size, {.opacity = 0.5}); });
}

TEST_CASE("shaders built with earlier releases find no alpha in a format with four planes", "[core]") {
  // They go by this word, and would otherwise look for a texture that they lack.
  constexpr std::size_t alpha_word = 19;
  CHECK(make_sampling(Format::yuva420p10, sampled_size).words[alpha_word] == 0);
  CHECK(make_sampling(Format::ayuv32, sampled_size).words[alpha_word] != 0);
}
