#include "dmabuf/import_chain.hpp"
#include "vulkan/planes.hpp"

namespace yuvgpu::vulkan {
namespace {

using picture::Origin;

constexpr VkExternalMemoryHandleTypeFlagBits dma_buf = VK_EXTERNAL_MEMORY_HANDLE_TYPE_DMA_BUF_BIT_EXT;

void require_extensions(const std::string& missing) {
  if (!missing.empty()) fail(ErrorCode::unsupported, "the device lacks or has not enabled {}", missing);
}

bool importable(const VkExternalMemoryProperties& properties) {
  return (properties.externalMemoryFeatures & VK_EXTERNAL_MEMORY_FEATURE_IMPORTABLE_BIT) != 0;
}

/// The memory is always dedicated to its resource, which some drivers demand and all allow.
Allocation import_memory(const Context& context, const DmabufFrame& frame, int buffer, VkMemoryRequirements needs,
                         const VkMemoryDedicatedAllocateInfo& owner) {
  const std::size_t length = checked_length(frame, buffer);
  if (needs.size > length) {
    fail(ErrorCode::unsupported,
         "the driver needs {} bytes, and buffer {} has {}; a buffer with a spare page after the frame would do, as "
         "would the gles backend on a Raspberry Pi",
         needs.size, buffer, length);
  }
  VkMemoryFdPropertiesKHR properties{VK_STRUCTURE_TYPE_MEMORY_FD_PROPERTIES_KHR};
  check(context.vk.vkGetMemoryFdPropertiesKHR(context.host.device, dma_buf, frame.fd(buffer), &properties),
        "query the DMA-BUF");
  needs.memoryTypeBits &= properties.memoryTypeBits;
  UniqueFd fd = UniqueFd::duplicate(frame.fd(buffer));
  const VkImportMemoryFdInfoKHR import{VK_STRUCTURE_TYPE_IMPORT_MEMORY_FD_INFO_KHR, &owner, dma_buf, fd.get()};
  Allocation memory = allocate_alone(context, needs, Memory::device, &import);
  fd.release();  // Only an import that succeeds takes the fd.
  return memory;
}

void check_listed(const Context& context, VkFormat format, std::uint64_t modifier) {
  const auto listed = context.modifier_properties(format, modifier);
  if (!listed || (listed->drmFormatModifierTilingFeatures & VK_FORMAT_FEATURE_SAMPLED_IMAGE_BIT) == 0) {
    fail(ErrorCode::unsupported, "the driver does not list the modifier {} for sampling {}", modifier_text(modifier),
         to_string(format));
  }
  if (listed->drmFormatModifierPlaneCount != 1) {
    fail(ErrorCode::unsupported, "with the modifier {}, a plane has {} parts in memory, and only one can be given",
         modifier_text(modifier), listed->drmFormatModifierPlaneCount);
  }
}

void check_importable(const Context& context, const VkImageCreateInfo& info, std::uint64_t tiling) {
  check_listed(context, info.format, tiling);
  const VkPhysicalDeviceImageDrmFormatModifierInfoEXT modifier{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_IMAGE_DRM_FORMAT_MODIFIER_INFO_EXT, nullptr, tiling};
  const VkPhysicalDeviceExternalImageFormatInfo question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_IMAGE_FORMAT_INFO,
                                                         &modifier, dma_buf};
  VkExternalImageFormatProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_IMAGE_FORMAT_PROPERTIES};
  if (!can_create(context, info, &question, &answer) || !importable(answer.externalMemoryProperties)) {
    fail(ErrorCode::unsupported, "the driver imports no {} {} image of {}x{}", modifier_text(tiling),
         to_string(info.format), info.extent.width, info.extent.height);
  }
}

/// NVK and Honeykrisp have ignored the offset that they were given, and read chroma from the luma's bytes.
void check_layout_was_taken(const Context& context, VkImage image, const VkSubresourceLayout& given, bool is_linear,
                            int index) {
  const VkImageSubresource first{VK_IMAGE_ASPECT_MEMORY_PLANE_0_BIT_EXT, 0, 0};
  VkSubresourceLayout taken{};
  context.vk.vkGetImageSubresourceLayout(context.host.device, image, &first, &taken);
  // Lavapipe reads from the offset that it was given, but always reports 0.
  const bool is_software = context.properties.deviceType == VK_PHYSICAL_DEVICE_TYPE_CPU;
  if ((is_software || taken.offset == given.offset) && (!is_linear || taken.rowPitch == given.rowPitch)) return;
  fail(ErrorCode::unsupported,
       "plane {} has offset {} and pitch {}, and the driver would read it with offset {} and pitch {}", index,
       given.offset, given.rowPitch, taken.offset, taken.rowPitch);
}

Image import_image(const Context& context, const DmabufFrame& frame, const plan::Source& source, int index) {
  const Functions& vk = context.vk;
  const plan::SourcePlane& plane = source.plane(index);
  const VkSubresourceLayout place{.offset = plane.offset, .rowPitch = plane.pitch};
  const VkImageDrmFormatModifierExplicitCreateInfoEXT modifier{
      VK_STRUCTURE_TYPE_IMAGE_DRM_FORMAT_MODIFIER_EXPLICIT_CREATE_INFO_EXT, nullptr, driver_modifier(frame), 1, &place};
  const VkExternalMemoryImageCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_IMAGE_CREATE_INFO, &modifier,
                                                 dma_buf};
  VkImageCreateInfo info = image_info(texel_format(source.fetch, plane), plane.size, VK_IMAGE_USAGE_SAMPLED_BIT);
  info.pNext = &external;
  info.tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT;
  check_safe_pitch(frame, index, plane.pitch);
  check_importable(context, info, driver_modifier(frame));

  Image image;
  image.handle = context.make(vk.vkCreateImage, vk.vkDestroyImage, info, VK_OBJECT_TYPE_IMAGE,
                              fmt::format("plane {} with pitch {} and offset {}", index, plane.pitch, plane.offset));
  check_layout_was_taken(context, image.handle.get(), place, driver_modifier(frame) == linear_modifier, index);
  VkMemoryRequirements needs{};
  vk.vkGetImageMemoryRequirements(context.host.device, image.handle.get(), &needs);
  image.memory = import_memory(context, frame, frame.layout().plane(index).buffer, needs,
                               {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, nullptr, image.handle.get()});
  check(vk.vkBindImageMemory(context.host.device, image.handle.get(), image.memory.handle, 0), "bind the DMA-BUF");
  image.view = make_view(context, image.handle.get(), info.format, info.usage);
  return image;
}

PlanesState import_images(const SharedBindings& bindings, const DmabufFrame& frame, Reader reader) {
  require_extensions(bindings->missing_for_images);
  PlanesState state(bindings, plan::imported_source(frame.layout(), bindings->settings), Origin::imported, reader);
  for (int plane = 0; plane < state.source.plane_count(); ++plane) {
    state.images[to_size(plane)] = import_image(*bindings, frame, state.source, plane);
    if (!bindings->filters(texel_format(state.source.fetch, state.source.plane(plane)), driver_modifier(frame)))
      state.source.can_be_filtered = false;
  }
  state.descriptors = state.describe_images(state.sampled.layout);
  return state;
}

PlanesState import_buffers(const SharedBindings& bindings, const DmabufFrame& frame, Reader reader) {
  const FrameLayout& layout = frame.layout();
  PlanesState state(bindings, plan::buffer_source(layout, bindings->settings), Origin::imported, reader);
  for (int index = 0; index < layout.buffer_count(); ++index)
    state.buffers[to_size(index)] = import_buffer(*bindings, frame, index);
  std::vector<VkBuffer> planes(to_size(layout.plane_count()));
  for (int plane = 0; plane < layout.plane_count(); ++plane) {
    planes[to_size(plane)] = state.buffers[to_size(layout.plane(plane).buffer)].handle.get();
  }
  state.descriptors = bindings->source(planes, state.source.geometry());
  return state;
}

Owned<VkSemaphore> make_semaphore(const Context& context, const void* next) {
  const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, next};
  return context.make(context.vk.vkCreateSemaphore, context.vk.vkDestroySemaphore, info, VK_OBJECT_TYPE_SEMAPHORE,
                      "a fence's semaphore");
}

}  // namespace

Buffer import_buffer(const Context& context, const DmabufFrame& frame, int index) {
  require_extensions(context.missing_for_buffers);
  const Functions& vk = context.vk;
  constexpr VkBufferUsageFlags usage = VK_BUFFER_USAGE_STORAGE_BUFFER_BIT;
  const VkPhysicalDeviceExternalBufferInfo question{VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_EXTERNAL_BUFFER_INFO, nullptr, 0,
                                                    usage, dma_buf};
  VkExternalBufferProperties answer{VK_STRUCTURE_TYPE_EXTERNAL_BUFFER_PROPERTIES};
  vk.vkGetPhysicalDeviceExternalBufferProperties(context.host.physical_device, &question, &answer);
  if (!importable(answer.externalMemoryProperties))
    fail(ErrorCode::unsupported, "the driver imports no storage buffer");

  const VkExternalMemoryBufferCreateInfo external{VK_STRUCTURE_TYPE_EXTERNAL_MEMORY_BUFFER_CREATE_INFO, nullptr,
                                                  dma_buf};
  Buffer buffer = create_buffer(context, round_up(frame.layout().required_bytes(index), std::size_t{4}), usage,
                                "an imported buffer", &external);
  VkMemoryRequirements needs{};
  vk.vkGetBufferMemoryRequirements(context.host.device, buffer.handle.get(), &needs);
  buffer.memory =
      import_memory(context, frame, index, needs,
                    {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_ALLOCATE_INFO, nullptr, VK_NULL_HANDLE, buffer.handle.get()});
  check(vk.vkBindBufferMemory(context.host.device, buffer.handle.get(), buffer.memory.handle, 0), "bind the DMA-BUF");
  return buffer;
}

PlanesState import_in_place(const SharedBindings& bindings, const DmabufFrame& frame, ImportMode mode,
                            const ImportOptions& options, Reader reader) {
  PlanesState state = mode == ImportMode::dmabuf_image ? import_images(bindings, frame, reader)
                                                       : import_buffers(bindings, frame, reader);
  picture::check_import(state.source, options);
  if (bindings->imports_fences) state.written = make_semaphore(*bindings, nullptr);
  return state;
}

PlanesState import_planes(const SharedBindings& bindings, const DmabufFrame& frame, const ImportOptions& options) {
  PlanesState state = picture::import_planes<PlanesState>(
      frame, options, [&](ImportMode mode) { return import_in_place(bindings, frame, mode, options); },
      [&](const PlanesOptions& planes) { return make_planes(bindings, frame.layout(), planes, Upload::staged); });
  if (bindings->exports_fences) {
    const VkExportSemaphoreCreateInfo exported{VK_STRUCTURE_TYPE_EXPORT_SEMAPHORE_CREATE_INFO, nullptr,
                                               VK_EXTERNAL_SEMAPHORE_HANDLE_TYPE_SYNC_FD_BIT};
    state.done = make_semaphore(*bindings, &exported);
  }
  return state;
}

}  // namespace yuvgpu::vulkan
