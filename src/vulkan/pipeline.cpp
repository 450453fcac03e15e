#include "vulkan/pipeline.hpp"

#include "vulkan/barrier.hpp"
#include "vulkan/freeze.hpp"
#include "vulkan/spirv.hpp"

namespace yuvgpu::vulkan {

namespace {

/// A program's constants, in the form that Vulkan takes.
class Specialization {
 public:
  explicit Specialization(const plan::Program& program) {
    add(0, program.group.width);
    add(1, program.group.height);
    for (const plan::ConstantValue& constant : plan::values_of(program.constants)) {
      for (std::uint32_t i = 0; i < to_size(constant.count); ++i) add(constant.id + i, constant.words[i]);
    }
  }

  [[nodiscard]] VkSpecializationInfo info() const {
    return {static_cast<std::uint32_t>(entries_.size()), entries_.data(), std::span(words_).size_bytes(),
            words_.data()};
  }

  [[nodiscard]] std::map<std::uint32_t, std::int32_t> by_id() const {
    std::map<std::uint32_t, std::int32_t> values;
    for (std::size_t i = 0; i < words_.size(); ++i) values[entries_[i].constantID] = words_[i];
    return values;
  }

 private:
  void add(std::uint32_t id, std::int32_t word) {
    entries_.push_back({id, static_cast<std::uint32_t>(std::span(words_).size_bytes()), sizeof word});
    words_.push_back(word);
  }

  std::vector<VkSpecializationMapEntry> entries_;
  std::vector<std::int32_t> words_;
};

/// A program's shader, kept alive while its pipeline is built.
class ShaderStage {
 public:
  ShaderStage(const Bindings& bindings, const plan::Program& program, std::span<const std::uint32_t> code,
              VkShaderStageFlagBits stage)
      : specialization_(program), constants_(specialization_.info()), stage_(stage) {
    std::vector<std::uint32_t> frozen;
    if (bindings.specializes_late) code = frozen = frozen_spirv(program, code);
    const VkShaderModuleCreateInfo info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size_bytes(),
                                        code.data()};
    module_ = bindings.make(bindings.vk.vkCreateShaderModule, bindings.vk.vkDestroyShaderModule, info,
                            VK_OBJECT_TYPE_SHADER_MODULE, "a shader module");
  }

  [[nodiscard]] VkPipelineShaderStageCreateInfo info() const {
    return {
        VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0, stage_, module_.get(), "main", &constants_};
  }

 private:
  Specialization specialization_;
  VkSpecializationInfo constants_;
  VkShaderStageFlagBits stage_;
  Owned<VkShaderModule> module_;
};

template <class Create, class Info>
Owned<VkPipeline> create_pipeline(const Bindings& bindings, const plan::Program& program, Create create,
                                  const Info& info) {
  const Host& host = bindings.host;
  VkPipeline handle = VK_NULL_HANDLE;
  check(create(host.device, host.pipeline_cache, 1, &info, host.allocator, &handle), "build a pipeline");
  Owned<VkPipeline> pipeline(host, handle, bindings.vk.vkDestroyPipeline);
  bindings.set_name(VK_OBJECT_TYPE_PIPELINE, reinterpret_cast<std::uint64_t>(handle), program.label());
  return pipeline;
}

/// The factors are those for premultiplied colour.
VkPipelineColorBlendAttachmentState first_attachment_state(bool blends) {
  return {.blendEnable = blends ? VK_TRUE : VK_FALSE,
          .srcColorBlendFactor = VK_BLEND_FACTOR_ONE,
          .dstColorBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
          .colorBlendOp = VK_BLEND_OP_ADD,
          .srcAlphaBlendFactor = VK_BLEND_FACTOR_ONE,
          .dstAlphaBlendFactor = VK_BLEND_FACTOR_ONE_MINUS_SRC_ALPHA,
          .alphaBlendOp = VK_BLEND_OP_ADD,
          .colorWriteMask = VK_COLOR_COMPONENT_R_BIT | VK_COLOR_COMPONENT_G_BIT | VK_COLOR_COMPONENT_B_BIT |
                            VK_COLOR_COMPONENT_A_BIT};
}

void fill_block(const Bindings& bindings, VkCommandBuffer commands, const plan::Pass& pass,
                const Descriptors& destination) {
  const ImageUse read{.stages = shader_read.stages, .access = VK_ACCESS_UNIFORM_READ_BIT};
  // An earlier frame may have filled the same block, and may still be reading it.
  const ImageUse earlier{.stages = read.stages | transfer_write.stages, .access = transfer_write.access};
  Barrier{earlier, transfer_write}.on_buffer(bindings, commands, destination.block);
  bindings.vk.vkCmdUpdateBuffer(commands, destination.block.handle.get(), 0, sizeof pass.block, &pass.block);
  Barrier{transfer_write, read}.on_buffer(bindings, commands, destination.block);
}

}  // namespace

std::span<const std::uint32_t> spirv_of(const plan::Program& program) {
  for (const SpirvModule& module : spirv_modules()) {
    if (module.kernel == program.kernel && module.fetch == program.fetch && module.store == program.store)
      return module.code;
  }
  throw std::logic_error("no SPIR-V was built for " + program.label());
}

std::vector<std::uint32_t> frozen_spirv(const plan::Program& program, std::span<const std::uint32_t> code) {
  return freeze_constants(code, Specialization(program).by_id());
}

Owned<VkPipeline> build_pipeline(const Bindings& bindings, const plan::Program& program,
                                 std::span<const std::uint32_t> code) {
  const ShaderStage shader(bindings, program, code, VK_SHADER_STAGE_COMPUTE_BIT);
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = shader.info(),
                                         .layout = bindings.pipeline_layout(program)};
  return create_pipeline(bindings, program, bindings.vk.vkCreateComputePipelines, info);
}

Owned<VkPipeline> build_pipeline(const Bindings& bindings, const plan::Program& program, const DrawPass& pass) {
  const ShaderStage vertex(bindings, program, vertex_spirv(), VK_SHADER_STAGE_VERTEX_BIT);
  const ShaderStage fragment(bindings, program, spirv_of(program), VK_SHADER_STAGE_FRAGMENT_BIT);
  const std::array stages{vertex.info(), fragment.info()};
  const VkPipelineVertexInputStateCreateInfo no_vertices{VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  const VkPipelineInputAssemblyStateCreateInfo triangles{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
      .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
  const VkPipelineViewportStateCreateInfo one_viewport{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .scissorCount = 1};
  const VkPipelineRasterizationStateCreateInfo filled{
      .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1};
  const VkPipelineMultisampleStateCreateInfo samples{.sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
                                                     .rasterizationSamples = pass.samples};
  const VkPipelineDepthStencilStateCreateInfo no_tests{VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO};
  std::vector<VkPipelineColorBlendAttachmentState> written(pass.colour_attachments);
  written[0] = first_attachment_state(program.constants.blends);
  const VkPipelineColorBlendStateCreateInfo blending{.sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
                                                     .attachmentCount = pass.colour_attachments,
                                                     .pAttachments = written.data()};
  constexpr std::array dynamic_states{VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
  const VkPipelineDynamicStateCreateInfo dynamic{VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO, nullptr, 0,
                                                 dynamic_states.size(), dynamic_states.data()};
  std::vector<VkFormat> formats(pass.colour_attachments, pass.format);
  for (std::size_t i = 1; i < formats.size(); ++i) {
    if (pass.other_formats[i - 1] != VK_FORMAT_UNDEFINED) formats[i] = pass.other_formats[i - 1];
  }
  const VkPipelineRenderingCreateInfoKHR rendering{.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO_KHR,
                                                   .colorAttachmentCount = pass.colour_attachments,
                                                   .pColorAttachmentFormats = formats.data(),
                                                   .depthAttachmentFormat = pass.depth_format,
                                                   .stencilAttachmentFormat = pass.stencil_format};
  const VkGraphicsPipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                          .pNext = pass.render_pass == VK_NULL_HANDLE ? &rendering : nullptr,
                                          .stageCount = stages.size(),
                                          .pStages = stages.data(),
                                          .pVertexInputState = &no_vertices,
                                          .pInputAssemblyState = &triangles,
                                          .pViewportState = &one_viewport,
                                          .pRasterizationState = &filled,
                                          .pMultisampleState = &samples,
                                          .pDepthStencilState = &no_tests,
                                          .pColorBlendState = &blending,
                                          .pDynamicState = &dynamic,
                                          .layout = bindings.pipeline_layout(program),
                                          .renderPass = pass.render_pass,
                                          .subpass = pass.subpass};
  return create_pipeline(bindings, program, bindings.vk.vkCreateGraphicsPipelines, info);
}

void bind(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const plan::Pass& pass,
          const Inputs& inputs, const Descriptors& destination) {
  const Functions& vk = bindings.vk;
  const VkPipelineBindPoint point =
      pass.program.is_drawn() ? VK_PIPELINE_BIND_POINT_GRAPHICS : VK_PIPELINE_BIND_POINT_COMPUTE;
  VkPipelineLayout layout = bindings.pipeline_layout(pass.program);
  const bool reads_inputs = !pass.inputs.empty();
  FixedList<VkDescriptorSet, plan::max_inputs + 1> sets;
  if (reads_inputs) sets.push_back(inputs[0]);
  sets.push_back(destination.set);
  for (std::size_t i = 1; i < pass.inputs.size(); ++i) sets.push_back(inputs[i]);
  const std::uint32_t first_set = reads_inputs ? 0 : 1;
  vk.vkCmdBindPipeline(commands, point, pipeline);
  vk.vkCmdBindDescriptorSets(commands, point, layout, first_set, static_cast<std::uint32_t>(sets.size()), sets.begin(),
                             0, nullptr);
  vk.vkCmdPushConstants(commands, layout, Bindings::stages_of(pass.program), 0, sizeof pass.parameters,
                        &pass.parameters);
}

void dispatch(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const plan::Pass& pass,
              const Inputs& inputs, const Descriptors& destination) {
  if (pass.program.uses_block()) fill_block(bindings, commands, pass, destination);
  bind(bindings, commands, pipeline, pass, inputs, destination);
  bindings.vk.vkCmdDispatch(commands, static_cast<std::uint32_t>(pass.groups.width),
                            static_cast<std::uint32_t>(pass.groups.height), static_cast<std::uint32_t>(pass.layers));
}

}  // namespace yuvgpu::vulkan
