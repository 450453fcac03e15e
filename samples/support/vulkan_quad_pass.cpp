#include "support/vulkan_quad_pass.hpp"

#include <array>

namespace sample {
namespace {

constexpr std::uint32_t matrix_bytes = 64;
constexpr VkDescriptorType texture_type = VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER;

const std::initializer_list<std::uint32_t> vertex_code{
#include "quad_vert.inc"
};
const std::initializer_list<std::uint32_t> fragment_code{
#include "quad_frag.inc"
};

}  // namespace

QuadPass::QuadPass(const VulkanWindow& engine, const std::array<float, 3>& background)
    : device_(engine.host().device), background_{{{background[0], background[1], background[2], 1}}} {
  const VkAttachmentDescription colour{0,
                                       engine.format(),
                                       VK_SAMPLE_COUNT_1_BIT,
                                       VK_ATTACHMENT_LOAD_OP_CLEAR,
                                       VK_ATTACHMENT_STORE_OP_STORE,
                                       VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                       VK_ATTACHMENT_STORE_OP_DONT_CARE,
                                       VK_IMAGE_LAYOUT_UNDEFINED,
                                       VK_IMAGE_LAYOUT_PRESENT_SRC_KHR};
  const VkAttachmentReference reference{0, VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL};
  const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &reference};
  constexpr VkPipelineStageFlags output = VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT;
  const VkSubpassDependency after_acquire{
      VK_SUBPASS_EXTERNAL, 0, output, output, 0, VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT};
  pass_ = objects_.make(device_, vkCreateRenderPass, vkDestroyRenderPass,
                        VkRenderPassCreateInfo{VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &colour, 1,
                                               &subpass, 1, &after_acquire});
  describe();
  make_pipeline();
}

void QuadPass::describe() {
  constexpr VkSamplerAddressMode clamp = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE;
  const VkSamplerCreateInfo trilinear{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                      .magFilter = VK_FILTER_LINEAR,
                                      .minFilter = VK_FILTER_LINEAR,
                                      .mipmapMode = VK_SAMPLER_MIPMAP_MODE_LINEAR,
                                      .addressModeU = clamp,
                                      .addressModeV = clamp,
                                      .addressModeW = clamp,
                                      .maxLod = VK_LOD_CLAMP_NONE};
  sampler_ = objects_.make(device_, vkCreateSampler, vkDestroySampler, trilinear);
  const VkDescriptorSetLayoutBinding binding{0, texture_type, 1, VK_SHADER_STAGE_FRAGMENT_BIT};
  VkDescriptorSetLayout set_layout = objects_.make(
      device_, vkCreateDescriptorSetLayout, vkDestroyDescriptorSetLayout,
      VkDescriptorSetLayoutCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0, 1, &binding});
  const VkDescriptorPoolSize size{texture_type, 1};
  VkDescriptorPool pool =
      objects_.make(device_, vkCreateDescriptorPool, vkDestroyDescriptorPool,
                    VkDescriptorPoolCreateInfo{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, 1, &size});
  const VkDescriptorSetAllocateInfo allocation{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, pool, 1,
                                               &set_layout};
  check(vkAllocateDescriptorSets(device_, &allocation, &set_), "allocate a descriptor set");
  const VkPushConstantRange range{VK_SHADER_STAGE_VERTEX_BIT, 0, matrix_bytes};
  layout_ = objects_.make(
      device_, vkCreatePipelineLayout, vkDestroyPipelineLayout,
      VkPipelineLayoutCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 1, &set_layout, 1, &range});
}

void QuadPass::make_pipeline() {
  const auto stage = [&](VkShaderStageFlagBits kind, std::initializer_list<std::uint32_t> code) {
    const VkShaderModuleCreateInfo info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, 4 * code.size(),
                                        code.begin()};
    return VkPipelineShaderStageCreateInfo{VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
                                           nullptr,
                                           0,
                                           kind,
                                           objects_.make(device_, vkCreateShaderModule, vkDestroyShaderModule, info),
                                           "main"};
  };
  const std::array stages{stage(VK_SHADER_STAGE_VERTEX_BIT, vertex_code),
                          stage(VK_SHADER_STAGE_FRAGMENT_BIT, fragment_code)};
  const VkPipelineVertexInputStateCreateInfo input{VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  const VkPipelineInputAssemblyStateCreateInfo strip{VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
                                                     nullptr, 0, VK_PRIMITIVE_TOPOLOGY_TRIANGLE_STRIP};
  const VkPipelineViewportStateCreateInfo viewport{
      VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, nullptr, 0, 1, nullptr, 1};
  const VkPipelineRasterizationStateCreateInfo raster{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
  const VkPipelineMultisampleStateCreateInfo samples{VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, nullptr,
                                                     0, VK_SAMPLE_COUNT_1_BIT};
  const VkPipelineColorBlendAttachmentState opaque{.colorWriteMask = 0xf};
  const VkPipelineColorBlendStateCreateInfo blend{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1, .pAttachments = &opaque};
  const std::array states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
  const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0,
                                                 states.size(), states.data()};
  const VkGraphicsPipelineCreateInfo info{VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                          nullptr,
                                          0,
                                          stages.size(),
                                          stages.data(),
                                          &input,
                                          &strip,
                                          nullptr,
                                          &viewport,
                                          &raster,
                                          &samples,
                                          nullptr,
                                          &blend,
                                          &dynamic,
                                          layout_,
                                          pass_};
  check(vkCreateGraphicsPipelines(device_, VK_NULL_HANDLE, 1, &info, nullptr, &pipeline_), "build the pipeline");
  objects_.add([device = device_, pipeline = pipeline_] { vkDestroyPipeline(device, pipeline, nullptr); });
}

void QuadPass::record(const VulkanWindow::Frame& frame, VkImageView texture, const float* transform) {
  const VkDescriptorImageInfo image{sampler_, texture, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
  const VkWriteDescriptorSet write{
      VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, set_, 0, 0, 1, texture_type, &image};
  vkUpdateDescriptorSets(device_, 1, &write, 0, nullptr);

  framebuffer_.run();
  const VkFramebufferCreateInfo target{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                       nullptr,
                                       0,
                                       pass_,
                                       1,
                                       &frame.view,
                                       frame.extent.width,
                                       frame.extent.height,
                                       1};
  const VkRect2D area{{}, frame.extent};
  const VkRenderPassBeginInfo begin{VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                    nullptr,
                                    pass_,
                                    framebuffer_.make(device_, vkCreateFramebuffer, vkDestroyFramebuffer, target),
                                    area,
                                    1,
                                    &background_};
  const VkViewport viewport{0, 0, static_cast<float>(area.extent.width), static_cast<float>(area.extent.height), 0, 1};
  vkCmdBeginRenderPass(frame.commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
  vkCmdBindPipeline(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline_);
  vkCmdSetViewport(frame.commands, 0, 1, &viewport);
  vkCmdSetScissor(frame.commands, 0, 1, &area);
  vkCmdBindDescriptorSets(frame.commands, VK_PIPELINE_BIND_POINT_GRAPHICS, layout_, 0, 1, &set_, 0, nullptr);
  vkCmdPushConstants(frame.commands, layout_, VK_SHADER_STAGE_VERTEX_BIT, 0, matrix_bytes, transform);
  vkCmdDraw(frame.commands, 4, 1, 0, 0);
  vkCmdEndRenderPass(frame.commands);
}

}  // namespace sample
