#include "vulkan/descriptors.hpp"

#include <cstring>

namespace yuvgpu::vulkan {
namespace {

/// In the order of Bindings::Set.
constexpr std::array<VkDescriptorPoolSize, 5> contents{{{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 4},
                                                        {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 3},
                                                        {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, 1},
                                                        {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1},
                                                        {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 4}}};

/// A set of planes has one of these besides.
constexpr VkDescriptorPoolSize geometry_content{VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER, 1};
constexpr auto geometry_binding = static_cast<std::uint32_t>(plan::glsl::GEOMETRY_BINDING);

bool has_geometry(std::size_t kind) { return contents[kind].descriptorCount > 1; }

}  // namespace

Bindings::Bindings(const Host& declared) : Context(declared) {
  const VkSamplerCreateInfo nearest{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                    .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                    .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                    .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
  sampler_ = make(vk.vkCreateSampler, vk.vkDestroySampler, nearest, VK_OBJECT_TYPE_SAMPLER, "a sampler");
  for (std::size_t kind = 0; kind < sets_.size(); ++kind) {
    std::vector<VkDescriptorSetLayoutBinding> bindings;
    for (std::uint32_t i = 0; i < contents[kind].descriptorCount; ++i) {
      bindings.push_back({i, contents[kind].type, 1, VK_SHADER_STAGE_COMPUTE_BIT, nullptr});
    }
    if (has_geometry(kind))
      bindings.push_back({geometry_binding, geometry_content.type, 1, VK_SHADER_STAGE_COMPUTE_BIT, nullptr});
    const VkDescriptorSetLayoutCreateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0,
                                               static_cast<std::uint32_t>(bindings.size()), bindings.data()};
    sets_[kind] = make(vk.vkCreateDescriptorSetLayout, vk.vkDestroyDescriptorSetLayout, info,
                       VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, "a descriptor set layout");
  }
  for (std::size_t i = 0; i < pipeline_layouts_.size(); ++i) {
    const std::array sets{sets_[to_size(pairs[i].first)].get(), sets_[to_size(pairs[i].second)].get()};
    const VkPushConstantRange range{VK_SHADER_STAGE_COMPUTE_BIT, 0, sizeof(plan::Parameters)};
    const VkPipelineLayoutCreateInfo info{
        VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, nullptr, 0, 2, sets.data(), 1, &range};
    pipeline_layouts_[i] = make(vk.vkCreatePipelineLayout, vk.vkDestroyPipelineLayout, info,
                                VK_OBJECT_TYPE_PIPELINE_LAYOUT, "a pipeline layout");
  }
}

VkPipelineLayout Bindings::pipeline_layout(const plan::Program& program) const {
  const Set source = program.fetch == plan::Fetch::buffer ? Set::source_buffers : Set::source_images;
  Set destination = program.store == plan::Store::buffer ? Set::destination_buffer : Set::destination_image;
  if (program.store == plan::Store::planes) destination = Set::destination_planes;
  return pipeline_layouts_.at(to_size(std::ranges::find(pairs, std::pair(source, destination)) - pairs.begin())).get();
}

Descriptors Bindings::source(std::span<const VkDescriptorImageInfo> planes, const plan::PlaneGeometry& geometry) const {
  return with_geometry(write(Set::source_images, planes, {}), geometry);
}

Descriptors Bindings::source(std::span<const VkBuffer> planes, const plan::PlaneGeometry& geometry) const {
  std::vector<VkDescriptorBufferInfo> whole;
  for (VkBuffer buffer : planes) whole.push_back({buffer, 0, VK_WHOLE_SIZE});
  return with_geometry(write(Set::source_buffers, {}, whole), geometry);
}

Descriptors Bindings::destination(std::span<const VkDescriptorBufferInfo> planes,
                                  const plan::PlaneGeometry& geometry) const {
  return with_geometry(write(Set::destination_planes, {}, planes), geometry);
}

// The memory is coherent, so the first submission makes it visible.
Descriptors Bindings::with_geometry(Descriptors source, const plan::PlaneGeometry& geometry) const {
  source.geometry =
      make_buffer(*this, sizeof geometry, VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT, Memory::upload, "the geometry of planes");
  std::memcpy(source.geometry.memory.mapped, &geometry, sizeof geometry);
  const VkDescriptorBufferInfo buffer{source.geometry.handle.get(), 0, VK_WHOLE_SIZE};
  const VkWriteDescriptorSet update{.sType = VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                    .dstSet = source.set,
                                    .dstBinding = geometry_binding,
                                    .descriptorCount = 1,
                                    .descriptorType = geometry_content.type,
                                    .pBufferInfo = &buffer};
  vk.vkUpdateDescriptorSets(host.device, 1, &update, 0, nullptr);
  return source;
}

Descriptors Bindings::destination(VkBuffer buffer) const {
  const VkDescriptorBufferInfo whole{buffer, 0, VK_WHOLE_SIZE};
  return write(Set::destination_buffer, {}, {&whole, 1});
}

Descriptors Bindings::destination(VkImageView image) const {
  const VkDescriptorImageInfo info{VK_NULL_HANDLE, image, VK_IMAGE_LAYOUT_GENERAL};
  return write(Set::destination_image, {&info, 1}, {});
}

Descriptors Bindings::write(Set kind, std::span<const VkDescriptorImageInfo> images,
                            std::span<const VkDescriptorBufferInfo> buffers) const {
  const VkDescriptorPoolSize& content = contents[to_size(kind)];
  const std::array sizes{content, geometry_content};
  const VkDescriptorPoolCreateInfo pool{VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr,     0, 1,
                                        has_geometry(to_size(kind)) ? 2U : 1U,         sizes.data()};
  Descriptors result{make(vk.vkCreateDescriptorPool, vk.vkDestroyDescriptorPool, pool, VK_OBJECT_TYPE_DESCRIPTOR_POOL,
                          "a descriptor pool")};
  VkDescriptorSetLayout layout = sets_[to_size(kind)].get();
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, result.pool.get(), 1,
                                         &layout};
  check(vk.vkAllocateDescriptorSets(host.device, &info, &result.set), "allocate a descriptor set");

  for (std::uint32_t binding = 0; binding < content.descriptorCount; ++binding) {
    VkDescriptorImageInfo image{};
    VkDescriptorBufferInfo buffer{};
    if (images.empty()) {
      buffer = buffers[binding < buffers.size() ? binding : 0];
    } else {
      image = images[binding < images.size() ? binding : 0];
      if (kind == Set::source_images) image.sampler = sampler_.get();
    }
    const VkWriteDescriptorSet update{VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET,
                                      nullptr,
                                      result.set,
                                      binding,
                                      0,
                                      1,
                                      content.type,
                                      &image,
                                      &buffer,
                                      nullptr};
    vk.vkUpdateDescriptorSets(host.device, 1, &update, 0, nullptr);
  }
  return result;
}

}  // namespace yuvgpu::vulkan
