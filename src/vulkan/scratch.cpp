#include "vulkan/scratch.hpp"

namespace yuvgpu::vulkan {
namespace {

VkFormat work_format(plan::Store store) {
  if (store == plan::Store::words) return VK_FORMAT_R32_UINT;
  return store == plan::Store::codes32 ? VK_FORMAT_R32G32B32A32_UINT : VK_FORMAT_R16G16B16A16_UINT;
}

template <class Number>
Number grown(Number had, Number needed, Number limit) {
  return needed <= had ? had : std::max(needed, std::min(had + had / 2, limit));
}

}  // namespace

const ScratchBuffers::Generation& ScratchBuffers::at_least(const Bindings& bindings, std::size_t bytes) {
  const std::size_t had = generations_.empty() ? 0 : generations_.back().buffer.size;
  if (had >= bytes) return generations_.back();
  const auto size = grown<std::size_t>(had, bytes, bindings.properties.limits.maxStorageBufferRange);
  Buffer buffer = make_buffer(bindings, size, VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
                              Memory::device, "the buffer that is copied to the target");
  Descriptors as_destination = bindings.destination(buffer.handle.get());
  return generations_.emplace_back(Generation{std::move(buffer), std::move(as_destination)});
}

const ScratchImages::Generation& ScratchImages::at_least(const Bindings& bindings, const plan::WorkGroup& needed) {
  const auto has_formats = [&](const Generation& had) {
    return std::ranges::equal(had.made, needed, {}, &plan::WorkImage::store, &plan::WorkImage::store);
  };
  // Sizes only grow, so the newest generation with these formats is the largest.
  const auto newest = std::find_if(generations_.rbegin(), generations_.rend(), has_formats);
  const int limit = bindings.max_texture_side();
  Generation fresh;
  bool fits = newest != generations_.rend();
  for (std::size_t i = 0; i < needed.size(); ++i) {
    const Size had = newest != generations_.rend() ? newest->made[i].size : Size{};
    const Size size{grown(had.width, needed[i].size.width, limit), grown(had.height, needed[i].size.height, limit)};
    fresh.made.push_back({needed[i].store, size});
    fits = fits && size == had;
  }
  if (fits) return *newest;

  std::array<VkDescriptorImageInfo, max_planes> sampled{};
  for (std::size_t i = 0; i < needed.size(); ++i) {
    constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT;
    fresh.images[i] = make_image(bindings, image_info(work_format(needed[i].store), fresh.made[i].size, usage),
                                 Memory::device, "an image between two passes");
    fresh.as_destinations[i] = bindings.destination(fresh.images[i].view.get());
    sampled[i] = {VK_NULL_HANDLE, fresh.images[i].view.get(), VK_IMAGE_LAYOUT_GENERAL};
  }
  fresh.as_source = bindings.source(std::span(sampled).first(needed.size()), {});
  return generations_.emplace_back(std::move(fresh));
}

}  // namespace yuvgpu::vulkan
