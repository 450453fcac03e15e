#include "dmabuf/import_chain.hpp"
#include "vulkan/external_memory.hpp"
#include "vulkan/planes.hpp"

namespace yuvgpu::vulkan {
namespace {

using picture::Origin;

Image import_plane(const Context& context, const DmabufFrame& frame, const plan::Source& source, int index) {
  const plan::SourcePlane& plane = source.plane(index);
  const int buffer = frame.layout().plane(index).buffer;
  check_safe_pitch(frame, index, plane.pitch);
  const VkImageCreateInfo info = image_info(texel_format(source.fetch, plane), plane.size, VK_IMAGE_USAGE_SAMPLED_BIT);
  check_listed(context, info.format, driver_modifier(frame));
  const std::array place{DmabufPlane{frame.fd(buffer), plane.offset, plane.pitch}};
  Image image = import_image(context, info, driver_modifier(frame), place, fmt::format("plane {}", index));
  image.view = make_view(context, image.handle.get(), info.format, info.usage);
  return image;
}

PlanesState import_images(const SharedBindings& bindings, const DmabufFrame& frame, Reader reader,
                          plan::TexelSize texels) {
  require_extensions(bindings->missing_for_images);
  PlanesState state(bindings, plan::imported_source(frame.layout(), bindings->settings, {texels}), Origin::imported,
                    reader);
  for (int plane = 0; plane < state.source.plane_count(); ++plane) {
    state.images[to_size(plane)] = import_plane(*bindings, frame, state.source, plane);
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

PlanesState import_by(const SharedBindings& bindings, const DmabufFrame& frame, ImportMode mode, Reader reader) {
  if (mode == ImportMode::dmabuf_frame) return import_whole(bindings, frame, reader);
  if (mode == ImportMode::dmabuf_buffer) return import_buffers(bindings, frame, reader);
  return picture::with_largest_texels(
      driver_modifier(frame), [&](plan::TexelSize texels) { return import_images(bindings, frame, reader, texels); });
}

Owned<VkSemaphore> make_semaphore(const Context& context, const void* next) {
  const VkSemaphoreCreateInfo info{VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO, next};
  return context.make(context.vk.vkCreateSemaphore, context.vk.vkDestroySemaphore, info, VK_OBJECT_TYPE_SEMAPHORE,
                      "a fence's semaphore");
}

}  // namespace

PlanesState import_in_place(const SharedBindings& bindings, const DmabufFrame& frame, ImportMode mode,
                            const ImportOptions& options, Reader reader) {
  PlanesState state = import_by(bindings, frame, mode, reader);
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
