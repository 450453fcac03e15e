#include "vulkan/work.hpp"

namespace yuvgpu::vulkan {
namespace {

VkFormat work_format(plan::Store store) {
  if (store == plan::Store::image_rgba8) return VK_FORMAT_R8G8B8A8_UNORM;
  if (store == plan::Store::words) return VK_FORMAT_R32_UINT;
  return store == plan::Store::codes32 ? VK_FORMAT_R32G32B32A32_UINT : VK_FORMAT_R16G16B16A16_UINT;
}

}  // namespace

WorkImages::WorkImages(const Bindings& bindings, const plan::WorkImages& wanted) {
  constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
  FixedList<VkDescriptorImageInfo, max_planes> sampled;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    images[i] = make_image(bindings, image_info(work_format(wanted[i].store), wanted[i].size, usage), Memory::device,
                           "an image between two passes");
    as_destinations[i] = bindings.destination(images[i].view.get());
    sampled.push_back({VK_NULL_HANDLE, images[i].view.get(), VK_IMAGE_LAYOUT_GENERAL});
  }
  as_source = bindings.source(std::span<const VkDescriptorImageInfo>(sampled), {});
}

const WorkBuffer& TargetMemory::buffer_of_at_least(const Bindings& bindings, std::size_t bytes) {
  const std::size_t had = buffers_.empty() ? 0 : buffers_.back().buffer.size;
  if (had >= bytes) return buffers_.back();
  const auto size = grown_to<std::size_t>(had, bytes, bindings.properties.limits.maxStorageBufferRange);
  Buffer buffer = make_buffer(bindings, size, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
                              Memory::device, "the buffer that is copied to the target");
  Descriptors as_destination = bindings.destination(buffer.handle.get());
  return buffers_.emplace_back(WorkBuffer{std::move(buffer), std::move(as_destination)});
}

picture::Work<WorkImages> TargetMemory::images_for(const Bindings& bindings, plan::Plan& plan) {
  picture::Work<WorkImages> work = take_work(bindings, plan, {pools_});
  for (const std::shared_ptr<WorkImages>& group : work.groups()) {
    if (group && std::ranges::find(ever_used_, group) == ever_used_.end()) ever_used_.push_back(group);
  }
  return work;
}

picture::Work<WorkImages> take_work(const Bindings& bindings, plan::Plan& plan,
                                    const picture::WorkSources<WorkImages>& from) {
  const auto make = [&](const plan::WorkImages& wanted) { return WorkImages(bindings, wanted); };
  return {plan, from, bindings.max_texture_side(), make};
}

}  // namespace yuvgpu::vulkan
