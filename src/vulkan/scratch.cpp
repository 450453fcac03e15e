#include "vulkan/scratch.hpp"

namespace yuvgpu::vulkan {
namespace {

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

const ScratchImages::Generation& ScratchImages::at_least(const Bindings& bindings, Size size) {
  const Size had = generations_.empty() ? Size{} : generations_.back().size;
  const int limit = bindings.max_texture_side();
  size = {grown(had.width, size.width, limit), grown(had.height, size.height, limit)};
  if (size == had) return generations_.back();
  Image image = make_image(
      bindings, image_info(VK_FORMAT_R16G16B16A16_UINT, size, VK_IMAGE_USAGE_STORAGE_BIT | VK_IMAGE_USAGE_SAMPLED_BIT),
      Memory::device, "the first pass of scaling");
  const std::array sampled{VkDescriptorImageInfo{VK_NULL_HANDLE, image.view.get(), VK_IMAGE_LAYOUT_GENERAL}};
  Descriptors as_source = bindings.source(sampled, {});
  Descriptors as_destination = bindings.destination(image.view.get());
  return generations_.emplace_back(Generation{std::move(image), size, std::move(as_source), std::move(as_destination)});
}

}  // namespace yuvgpu::vulkan
