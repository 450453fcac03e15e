#include "vulkan/pipeline.hpp"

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
    plan::visit_constants(program.constants, [&](const plan::ConstantValue& constant) {
      for (std::uint32_t i = 0; i < to_size(constant.count); ++i) add(constant.id + i, constant.words[i]);
    });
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
  const Functions& vk = bindings.vk;
  const Specialization specialization(program);
  std::vector<std::uint32_t> frozen;
  if (bindings.specializes_late) code = frozen = frozen_spirv(program, code);
  const VkShaderModuleCreateInfo module_info{VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, nullptr, 0, code.size_bytes(),
                                             code.data()};
  const auto module = bindings.make(vk.vkCreateShaderModule, vk.vkDestroyShaderModule, module_info,
                                    VK_OBJECT_TYPE_SHADER_MODULE, "a shader module");

  const VkSpecializationInfo constants = specialization.info();
  const VkComputePipelineCreateInfo info{.sType = VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO,
                                         .stage = {VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, nullptr, 0,
                                                   VK_SHADER_STAGE_COMPUTE_BIT, module.get(), "main", &constants},
                                         .layout = bindings.pipeline_layout(program)};
  const Host& host = bindings.host;
  VkPipeline handle = VK_NULL_HANDLE;
  check(vk.vkCreateComputePipelines(host.device, host.pipeline_cache, 1, &info, host.allocator, &handle),
        "build a pipeline");
  Owned<VkPipeline> pipeline(host, handle, vk.vkDestroyPipeline);
  bindings.set_name(VK_OBJECT_TYPE_PIPELINE, reinterpret_cast<std::uint64_t>(handle), program.label());
  return pipeline;
}

void dispatch(const Bindings& bindings, VkCommandBuffer commands, VkPipeline pipeline, const plan::Pass& pass,
              const Descriptors& source, const Descriptors& destination) {
  const Functions& vk = bindings.vk;
  VkPipelineLayout layout = bindings.pipeline_layout(pass.program);
  const std::array sets{source.set, destination.set};
  vk.vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
  vk.vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, layout, 0, 2, sets.data(), 0, nullptr);
  vk.vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof pass.parameters, &pass.parameters);
  vk.vkCmdDispatch(commands, static_cast<std::uint32_t>(pass.groups.width),
                   static_cast<std::uint32_t>(pass.groups.height), 1);
}

}  // namespace yuvgpu::vulkan
