#include "tools/viewer/vulkan_chequerboard.hpp"

#include <array>
#include <span>

namespace yuvgpu::view {
namespace {

const std::initializer_list<std::uint32_t> chequerboard_vertex_code{
#include "chequerboard_vert.inc"
};
const std::initializer_list<std::uint32_t> chequerboard_fragment_code{
#include "chequerboard_frag.inc"
};

/// As chequerboard.frag declares them.
struct ChequerboardConstants {
  Patch patch;
  int side;
};

constexpr VkDescriptorType picture_descriptor = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;

}  // namespace

VulkanChequerboard::VulkanChequerboard(VkDevice device, VkRenderPass pass) : device_(device) {
  sampler_ = objects_.make(device_, vkCreateSampler, vkDestroySampler,
                           VkSamplerCreateInfo{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO});
  make_layout();
  make_pipeline(pass);
}

void VulkanChequerboard::make_layout() {
  const VkDescriptorSetLayoutBinding binding{0, picture_descriptor, 1, VK_SHADER_STAGE_FRAGMENT_BIT};
  const VkDescriptorSetLayoutCreateInfo bindings{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1, .pBindings = &binding};
  VkDescriptorSetLayout set_layout =
      objects_.make(device_, vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout, bindings);

  const VkDescriptorPoolSize size{picture_descriptor, 1};
  const VkDescriptorPoolCreateInfo pool{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size};
  const VkDescriptorSetAllocateInfo allocation{
      .sType = VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO,
      .descriptorPool = objects_.make(device_, vkCreateDescriptorPool, vkDestroyDescriptorPool, pool),
      .descriptorSetCount = 1,
      .pSetLayouts = &set_layout};
  windowing::check(vkAllocateDescriptorSets(device_, &allocation, &set_), "allocate a descriptor set");

  const VkPushConstantRange constants{VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof(ChequerboardConstants)};
  const VkPipelineLayoutCreateInfo layout{.sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                          .setLayoutCount = 1,
                                          .pSetLayouts = &set_layout,
                                          .pushConstantRangeCount = 1,
                                          .pPushConstantRanges = &constants};
  layout_ = objects_.make(device_, vkCreatePipelineLayout, vkDestroyPipelineLayout, layout);
}

void VulkanChequerboard::make_pipeline(VkRenderPass pass) {
  const auto stage = [&](VkShaderStageFlagBits kind, std::span<const std::uint32_t> code) {
    const VkShaderModuleCreateInfo shader{
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = code.size_bytes(), .pCode = code.data()};
    return VkPipelineShaderStageCreateInfo{
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = kind,
        .module = objects_.make(device_, vkCreateShaderModule, vkDestroyShaderModule, shader),
        .pName = "main"};
  };
  const std::array stages{stage(VK_SHADER_STAGE_VERTEX_BIT, chequerboard_vertex_code),
                          stage(VK_SHADER_STAGE_FRAGMENT_BIT, chequerboard_fragment_code)};
  const VkPipelineVertexInputStateCreateInfo no_vertices{.sType =
                                                             VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  const VkPipelineInputAssemblyStateCreateInfo triangles{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
  const VkPipelineViewportStateCreateInfo viewport{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
  const VkPipelineRasterizationStateCreateInfo raster{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
  const VkPipelineMultisampleStateCreateInfo samples{.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                     .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
  const VkPipelineColorBlendAttachmentState all_four_channels{.colorWriteMask = 0xF};
  const VkPipelineColorBlendStateCreateInfo blend{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                  .attachmentCount = 1,
                                                  .pAttachments = &all_four_channels};
  const std::array states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
  const VkPipelineDynamicStateCreateInfo dynamic{.sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
                                                 .dynamicStateCount = states.size(),
                                                 .pDynamicStates = states.data()};
  const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                          .stageCount = stages.size(),
                                          .pStages = stages.data(),
                                          .pVertexInputState = &no_vertices,
                                          .pInputAssemblyState = &triangles,
                                          .pViewportState = &viewport,
                                          .pRasterizationState = &raster,
                                          .pMultisampleState = &samples,
                                          .pColorBlendState = &blend,
                                          .pDynamicState = &dynamic,
                                          .layout = layout_,
                                          .renderPass = pass};
  windowing::check(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline_),
                   "build the chequerboard's pipeline");
  objects_.add([device = device_, pipeline = pipeline_] { vkDestroyPipeline(device, pipeline, nullptr); });
}

void VulkanChequerboard::draw(VkCommandBuffer commands, VkImageView picture, const std::vector<Patch>& patches,
                              int side) {
  // The frame before has finished, so the set is free.
  const VkDescriptorImageInfo image{sampler_, picture, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
  const VkWriteDescriptorSet write{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                   .dstSet = set_,
                                   .descriptorCount = 1,
                                   .descriptorType = picture_descriptor,
                                   .pImageInfo = &image};
  vkUpdateDescriptorSets(device_, 1, &write, 0, nullptr);
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
  vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1, &set_, 0, nullptr);
  for (const Patch& patch : patches) {
    const auto [x, y, width, height] = patch.to;
    const VkViewport viewport{
        static_cast<float>(x), static_cast<float>(y), static_cast<float>(width), static_cast<float>(height), 0, 1};
    const VkRect2D scissor{{x, y}, {static_cast<std::uint32_t>(width), static_cast<std::uint32_t>(height)}};
    const ChequerboardConstants constants{patch, side};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &scissor);
    vkCmdPushConstants(commands, layout_, VK_SHADER_STAGE_FRAGMENT_BIT, 0, sizeof(constants), &constants);
    vkCmdDraw(commands, 3, 1, 0, 0);
  }
}

}  // namespace yuvgpu::view
