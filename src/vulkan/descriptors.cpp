#include "vulkan/descriptors.hpp"

#include <cstring>

namespace yuvgpu::vulkan {
namespace {

constexpr VkDescriptorType uniform_buffer = VK_DESCRIPTOR_TYPE_UNIFORM_BUFFER;
constexpr auto geometry_binding = static_cast<std::uint32_t>(plan::glsl::GEOMETRY_BINDING);
constexpr auto block_binding = static_cast<std::uint32_t>(plan::glsl::BLOCK_BINDING);

/// A set has some descriptors of one type, from binding 0 on, and then its uniform buffers.
struct SetContents {
  VkDescriptorType type;
  std::uint32_t count;
  VkShaderStageFlags stages;
  bool has_geometry;
  bool has_block;
};

constexpr VkShaderStageFlags compute_stage = VK_SHADER_STAGE_COMPUTE_BIT;
constexpr VkShaderStageFlags fragment_stage = VK_SHADER_STAGE_FRAGMENT_BIT;

/// In the order of Bindings::Set.
constexpr std::array<SetContents, 8> contents{{
    {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 4, compute_stage | fragment_stage, true, false},
    {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 3, compute_stage | fragment_stage, true, false},
    {VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, 1, compute_stage, false, true},
    {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 1, compute_stage, false, true},
    {VK_DESCRIPTOR_TYPE_STORAGE_BUFFER, 4, compute_stage, true, true},
    {uniform_buffer, 0, fragment_stage | VK_SHADER_STAGE_VERTEX_BIT, false, true},
    {VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, 1, compute_stage, false, false},
    {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, compute_stage | fragment_stage, true, false},
}};

std::vector<VkDescriptorSetLayoutBinding> bindings_of(const SetContents& set) {
  std::vector<VkDescriptorSetLayoutBinding> bindings;
  for (std::uint32_t i = 0; i < set.count; ++i) bindings.push_back({i, set.type, 1, set.stages, nullptr});
  if (set.has_geometry) bindings.push_back({geometry_binding, uniform_buffer, 1, set.stages, nullptr});
  if (set.has_block) bindings.push_back({block_binding, uniform_buffer, 1, set.stages, nullptr});
  return bindings;
}

VkDescriptorBufferInfo whole_buffer(VkBuffer buffer) { return {buffer, 0, VK_WHOLE_SIZE}; }

/// A driver may spend a descriptor on each plane, and says if it needs more.
std::uint32_t descriptors_for_whole_frame(const Context& context, const plan::YcbcrSampler& sampler) {
  VkSamplerYcbcrConversionImageFormatProperties needs{
      VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_IMAGE_FORMAT_PROPERTIES};
  can_create(context, image_info(static_cast<VkFormat>(sampler.format), {2, 2}, VK_IMAGE_USAGE_SAMPLED_BIT), nullptr,
             &needs);
  return std::max<std::uint32_t>(needs.combinedImageSamplerDescriptorCount, max_planes);
}

}  // namespace

Bindings::Bindings(const Host& declared) : Context(declared) {
  for (const VkFilter filter : {VK_FILTER_NEAREST, VK_FILTER_LINEAR}) samplers_[to_size(filter)] = make_sampler(filter);
  for (std::size_t kind = 0; kind < sets_.size(); ++kind) sets_[kind] = make_set_layout(static_cast<Set>(kind));
}

Owned<VkSampler> Bindings::make_sampler(VkFilter filter, const void* next) const {
  const VkSamplerCreateInfo info{.sType = VK_STRUCTURE_TYPE_SAMPLER_CREATE_INFO,
                                 .pNext = next,
                                 .magFilter = filter,
                                 .minFilter = filter,
                                 .addressModeU = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                 .addressModeV = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE,
                                 .addressModeW = VK_SAMPLER_ADDRESS_MODE_CLAMP_TO_EDGE};
  return make(vk.vkCreateSampler, vk.vkDestroySampler, info, VK_OBJECT_TYPE_SAMPLER, "a sampler");
}

Owned<VkDescriptorSetLayout> Bindings::make_set_layout(Set kind, const VkSampler* sampler) const {
  std::vector<VkDescriptorSetLayoutBinding> bindings = bindings_of(contents[to_size(kind)]);
  bindings[0].pImmutableSamplers = sampler;
  const VkDescriptorSetLayoutCreateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, nullptr, 0,
                                             static_cast<std::uint32_t>(bindings.size()), bindings.data()};
  return make(vk.vkCreateDescriptorSetLayout, vk.vkDestroyDescriptorSetLayout, info,
              VK_OBJECT_TYPE_DESCRIPTOR_SET_LAYOUT, "a descriptor set layout");
}

// With RGB_IDENTITY, a shader gets V, Y and U as they are, and our own matrix applies.
const Bindings::WholeFrameSet& Bindings::whole_frame_set(const plan::YcbcrSampler& sampler) const {
  return whole_frame_sets_.get(sampler, [&] {
    const auto location = [](bool is_cosited) {
      return is_cosited ? VK_CHROMA_LOCATION_COSITED_EVEN : VK_CHROMA_LOCATION_MIDPOINT;
    };
    const VkComponentMapping swapped{.r = VK_COMPONENT_SWIZZLE_B, .b = VK_COMPONENT_SWIZZLE_R};
    const VkSamplerYcbcrConversionCreateInfo info{
        .sType = VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO,
        .format = static_cast<VkFormat>(sampler.format),
        .ycbcrModel = VK_SAMPLER_YCBCR_MODEL_CONVERSION_RGB_IDENTITY,
        .ycbcrRange = VK_SAMPLER_YCBCR_RANGE_ITU_FULL,
        .components = sampler.swaps_chroma ? swapped : VkComponentMapping{},
        .xChromaOffset = location(sampler.is_cosited_across),
        .yChromaOffset = location(sampler.is_cosited_down),
        .chromaFilter = sampler.is_linear ? VK_FILTER_LINEAR : VK_FILTER_NEAREST};
    WholeFrameSet set{make(vk.vkCreateSamplerYcbcrConversion, vk.vkDestroySamplerYcbcrConversion, info,
                           VK_OBJECT_TYPE_SAMPLER_YCBCR_CONVERSION, "a Y'CbCr conversion")};
    const VkSamplerYcbcrConversionInfo conversion{VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO, nullptr,
                                                  set.conversion.get()};
    set.sampler = make_sampler(info.chromaFilter, &conversion);
    VkSampler immutable = set.sampler.get();
    set.layout = make_set_layout(Set::source_whole, &immutable);
    return set;
  });
}

VkDescriptorSetLayout Bindings::layout_of(Set kind, const plan::YcbcrSampler& sampler) const {
  return kind == Set::source_whole ? whole_frame_set(sampler).layout.get() : sets_[to_size(kind)].get();
}

VkPipelineLayout Bindings::pipeline_layout(const plan::Program& program) const {
  Sets kinds{program.fetch == plan::Fetch::buffer ? Set::source_buffers : Set::source_images, Set::destination_image};
  if (program.store == plan::Store::buffer) kinds.destination = Set::destination_buffer;
  if (program.store == plan::Store::planes) kinds.destination = Set::destination_planes;
  if (program.is_drawn()) kinds.destination = Set::attachment;
  if (plan::is_whole(program.fetch)) kinds.source = Set::source_whole;
  kinds.has_regions = program.reads_regions();
  kinds.input_count = program.input_count + (kinds.has_regions ? 1 : 0);
  kinds.ycbcr = program.ycbcr;
  const auto build = [&] {
    VkDescriptorSetLayout source = layout_of(kinds.source, kinds.ycbcr);
    VkDescriptorSetLayout second = kinds.has_regions ? sets_[to_size(Set::regions)].get() : source;
    const std::array sets{source, sets_[to_size(kinds.destination)].get(), second, source};
    const VkPushConstantRange range{stages_of(program), 0, sizeof(plan::Parameters)};
    const VkPipelineLayoutCreateInfo info{VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
                                          nullptr,
                                          0,
                                          static_cast<std::uint32_t>(kinds.input_count + 1),
                                          sets.data(),
                                          1,
                                          &range};
    return make(vk.vkCreatePipelineLayout, vk.vkDestroyPipelineLayout, info, VK_OBJECT_TYPE_PIPELINE_LAYOUT,
                "a pipeline layout");
  };
  return pipeline_layouts_.get(kinds, build).get();
}

Descriptors Bindings::source(std::span<const VkDescriptorImageInfo> planes, const plan::PlaneGeometry& geometry,
                             VkFilter filter) const {
  Descriptors result = allocate_set(Set::source_images);
  write_images(result, Set::source_images, planes, samplers_[to_size(filter)].get());
  write_geometry(result, geometry);
  return result;
}

Descriptors Bindings::source(std::span<const VkBuffer> planes, const plan::PlaneGeometry& geometry) const {
  std::vector<VkDescriptorBufferInfo> buffers(planes.size());
  std::ranges::transform(planes, buffers.begin(), whole_buffer);
  Descriptors result = allocate_set(Set::source_buffers);
  write_buffers(result, Set::source_buffers, buffers);
  write_geometry(result, geometry);
  return result;
}

Descriptors Bindings::source(const plan::YcbcrSampler& sampler, const VkDescriptorImageInfo& frame) const {
  Descriptors result = allocate_set(Set::source_whole, sampler);
  write_images(result, Set::source_whole, std::array{frame}, VK_NULL_HANDLE);
  write_geometry(result, {});
  return result;
}

Descriptors Bindings::destination(std::span<const VkDescriptorBufferInfo> planes,
                                  const plan::PlaneGeometry& geometry) const {
  Descriptors result = allocate_set(Set::destination_planes);
  write_buffers(result, Set::destination_planes, planes);
  write_geometry(result, geometry);
  return result;
}

Descriptors Bindings::source(VkBufferView regions) const {
  Descriptors result = allocate_set(Set::regions);
  write(result, 0, VK_DESCRIPTOR_TYPE_UNIFORM_TEXEL_BUFFER, nullptr, nullptr, &regions);
  return result;
}

Descriptors Bindings::destination(VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size) const {
  Descriptors result = allocate_set(Set::destination_buffer);
  write_buffers(result, Set::destination_buffer, std::array{VkDescriptorBufferInfo{buffer, offset, size}});
  return result;
}

Descriptors Bindings::destination(VkImageView image) const {
  Descriptors result = allocate_set(Set::destination_image);
  write_images(result, Set::destination_image,
               std::array{VkDescriptorImageInfo{VK_NULL_HANDLE, image, VK_IMAGE_LAYOUT_GENERAL}}, VK_NULL_HANDLE);
  return result;
}

Descriptors Bindings::attachment() const { return allocate_set(Set::attachment); }

Descriptors Bindings::allocate_set(Set kind, const plan::YcbcrSampler& sampler) const {
  const SetContents& content = contents[to_size(kind)];
  const std::uint32_t count = kind == Set::source_whole ? descriptors_for_whole_frame(*this, sampler) : content.count;
  const std::array<VkDescriptorPoolSize, 2> sizes{{{uniform_buffer, 2}, {content.type, count}}};
  const VkDescriptorPoolCreateInfo pool{
      VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, nullptr, 0, 1, content.count > 0 ? 2U : 1U, sizes.data()};
  Descriptors result{make(vk.vkCreateDescriptorPool, vk.vkDestroyDescriptorPool, pool, VK_OBJECT_TYPE_DESCRIPTOR_POOL,
                          "a descriptor pool")};
  VkDescriptorSetLayout layout = layout_of(kind, sampler);
  const VkDescriptorSetAllocateInfo info{VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, nullptr, result.pool.get(), 1,
                                         &layout};
  check(vk.vkAllocateDescriptorSets(host.device, &info, &result.set), "allocate a descriptor set");

  const auto attach = [&](std::uint32_t binding, const Buffer& buffer) {
    const VkDescriptorBufferInfo whole = whole_buffer(buffer.handle.get());
    write(result, binding, uniform_buffer, nullptr, &whole);
  };
  if (content.has_geometry) {
    result.geometry = make_buffer(*this, sizeof(plan::PlaneGeometry), VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT,
                                  Memory::upload, "the geometry of planes");
    attach(geometry_binding, result.geometry);
  }
  if (content.has_block) {
    constexpr VkBufferUsageFlags usage = VK_BUFFER_USAGE_UNIFORM_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT;
    const Memory place = kind == Set::attachment ? Memory::upload : Memory::device;
    result.block = make_buffer(*this, sizeof(plan::Block), usage, place, "a uniform block");
    attach(block_binding, result.block);
  }
  return result;
}

void Bindings::write_images(const Descriptors& into, Set kind, std::span<const VkDescriptorImageInfo> images,
                            VkSampler sampler) const {
  for (std::uint32_t binding = 0; binding < contents[to_size(kind)].count; ++binding) {
    VkDescriptorImageInfo image = images[binding < images.size() ? binding : 0];
    image.sampler = sampler;
    write(into, binding, contents[to_size(kind)].type, &image, nullptr);
  }
}

void Bindings::write_buffers(const Descriptors& into, Set kind, std::span<const VkDescriptorBufferInfo> buffers) const {
  for (std::uint32_t binding = 0; binding < contents[to_size(kind)].count; ++binding)
    write(into, binding, contents[to_size(kind)].type, nullptr, &buffers[binding < buffers.size() ? binding : 0]);
}

// The memory is coherent, so the first submission makes it visible.
void Bindings::write_geometry(const Descriptors& into, const plan::PlaneGeometry& geometry) {
  std::memcpy(into.geometry.memory.mapped, &geometry, sizeof geometry);
}

void Bindings::write(const Descriptors& into, std::uint32_t binding, VkDescriptorType type,
                     const VkDescriptorImageInfo* image, const VkDescriptorBufferInfo* buffer,
                     const VkBufferView* texels) const {
  const VkWriteDescriptorSet update{
      VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, nullptr, into.set, binding, 0, 1, type, image, buffer, texels};
  vk.vkUpdateDescriptorSets(host.device, 1, &update, 0, nullptr);
}

}  // namespace yuvgpu::vulkan
