#include <yuvgpu/yuvgpu_vulkan.h>

#include <vector>
#include <yuvgpu/vulkan/converter.hpp>

#include "api/c_bridge.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

struct yuvgpu_vulkan_converter {
  vulkan::Converter object;
};
struct yuvgpu_vulkan_planes {
  vulkan::Planes object;
};
struct yuvgpu_vulkan_target {
  vulkan::Target object;
};

namespace {

std::span<const char* const> list_of(const char* const* names, std::uint32_t count, const char* what) {
  return count != 0 ? std::span(&need(names, what), count) : std::span<const char* const>();
}

vulkan::ImageUse use_of(const yuvgpu_vulkan_image_use& given, vulkan::ImageUse use) {
  if (given.layout != VK_IMAGE_LAYOUT_UNDEFINED) use.layout = given.layout;
  return given.stages != 0 ? vulkan::ImageUse{use.layout, given.stages, given.access} : use;
}

}  // namespace

const char* const* yuvgpu_vulkan_optional_device_extensions(uint32_t* count) {
  const auto names = vulkan::requirements().optional_device_extensions;
  if (count != nullptr) *count = static_cast<uint32_t>(names.size());
  return names.data();
}

yuvgpu_status yuvgpu_vulkan_converter_create(const yuvgpu_vulkan_host* host, yuvgpu_vulkan_converter** converter) {
  return create(converter, [&] {
    const yuvgpu_vulkan_host given = read(&need(host, "host"), "host");
    return vulkan::Converter({given.instance, given.physical_device, given.device, given.queue_family,
                              given.get_instance_proc_addr,
                              given.api_version != 0 ? given.api_version : VK_API_VERSION_1_1,
                              list_of(given.instance_extensions, given.instance_extension_count, "instance_extensions"),
                              list_of(given.device_extensions, given.device_extension_count, "device_extensions"),
                              given.features != nullptr ? *given.features : VkPhysicalDeviceFeatures{},
                              given.pipeline_cache, given.allocator});
  });
}

void yuvgpu_vulkan_converter_destroy(yuvgpu_vulkan_converter* converter) { delete converter; }
void yuvgpu_vulkan_planes_destroy(yuvgpu_vulkan_planes* planes) { delete planes; }
void yuvgpu_vulkan_target_destroy(yuvgpu_vulkan_target* target) { delete target; }

yuvgpu_status yuvgpu_vulkan_make_planes(yuvgpu_vulkan_converter* converter, const yuvgpu_frame* frame, int32_t flags,
                                        yuvgpu_vulkan_planes** planes) {
  return create(planes,
                [&] { return object(converter, "converter").make_planes(layout_of(frame), planes_options_of(flags)); });
}

yuvgpu_status yuvgpu_vulkan_wrap_planes(yuvgpu_vulkan_converter* converter, yuvgpu_format format, yuvgpu_size size,
                                        const yuvgpu_vulkan_host_plane* textures, size_t count,
                                        yuvgpu_vulkan_planes** planes) {
  return create(planes, [&] {
    std::vector<vulkan::HostPlane> views;
    for (const yuvgpu_vulkan_host_plane& given : std::span(&need(textures, "textures"), count)) {
      views.push_back({given.view, given.format, size_of(given.size)});
      if (given.layout != VK_IMAGE_LAYOUT_UNDEFINED) views.back().layout = given.layout;
    }
    return object(converter, "converter").wrap_planes(format_of(format), size_of(size), views);
  });
}

yuvgpu_status yuvgpu_vulkan_import_planes(yuvgpu_vulkan_converter* converter, const yuvgpu_dmabuf_frame* frame,
                                          int32_t import_modes, yuvgpu_vulkan_planes** planes) {
  return create(planes, [&] {
    return object(converter, "converter").import_planes(frame_of(frame), import_options_of(import_modes));
  });
}

yuvgpu_status yuvgpu_vulkan_planes_upload(yuvgpu_vulkan_planes* planes, VkCommandBuffer commands,
                                          const yuvgpu_frame* frame) {
  return guarded([&] { object(planes, "planes").upload(commands, frame_of(frame)); });
}

yuvgpu_status yuvgpu_vulkan_planes_view(const yuvgpu_vulkan_planes* planes, int32_t plane, VkImageView* view) {
  return guarded([&] { need(view, "view") = object(planes, "planes").view(plane); });
}

yuvgpu_status yuvgpu_vulkan_planes_sampling(const yuvgpu_vulkan_planes* planes, const yuvgpu_options* options,
                                            int32_t* words) {
  return guarded([&] { copy_words(object(planes, "planes").sampling(options_of(options)), words); });
}

yuvgpu_status yuvgpu_vulkan_planes_import_status(const yuvgpu_vulkan_planes* planes, yuvgpu_import_status* status) {
  return import_status(planes, status);
}

yuvgpu_status yuvgpu_vulkan_planes_acquire(yuvgpu_vulkan_planes* planes, VkCommandBuffer commands, int fence,
                                           VkSemaphore* wait) {
  return guarded([&] {
    if (fence >= 0) need(wait, "wait");
    VkSemaphore semaphore = object(planes, "planes").acquire(commands, fence);
    if (wait != nullptr) *wait = semaphore;
  });
}

yuvgpu_status yuvgpu_vulkan_planes_release(yuvgpu_vulkan_planes* planes, VkCommandBuffer commands) {
  return guarded([&] { object(planes, "planes").release(commands); });
}

yuvgpu_status yuvgpu_vulkan_planes_done_semaphore(const yuvgpu_vulkan_planes* planes, VkSemaphore* done) {
  return guarded([&] { need(done, "done") = object(planes, "planes").done_semaphore(); });
}

yuvgpu_status yuvgpu_vulkan_planes_export_fence(yuvgpu_vulkan_planes* planes, int* fence) {
  return export_fence(planes, fence);
}

yuvgpu_status yuvgpu_vulkan_make_target(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_target_image* image,
                                        yuvgpu_vulkan_target** target) {
  return create(target, [&] {
    const yuvgpu_vulkan_target_image given = read(&need(image, "image"), "image");
    return object(converter, "converter")
        .make_target({given.image, given.format, given.usage, size_of(given.size), given.flags, given.tiling,
                      given.mip_level, given.array_layer});
  });
}

yuvgpu_status yuvgpu_vulkan_prepare(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_planes* planes,
                                    yuvgpu_vulkan_target* target, const yuvgpu_options* options) {
  return guarded([&] {
    object(converter, "converter").prepare(object(planes, "planes"), object(target, "target"), options_of(options));
  });
}

yuvgpu_status yuvgpu_vulkan_record(yuvgpu_vulkan_converter* converter, VkCommandBuffer commands,
                                   const yuvgpu_vulkan_planes* planes, yuvgpu_vulkan_target* target,
                                   const yuvgpu_options* options, const yuvgpu_vulkan_placement* placement) {
  return guarded([&] {
    const yuvgpu_vulkan_placement given = read(placement, "placement");
    const vulkan::Placement defaults;
    object(converter, "converter")
        .record(commands, object(planes, "planes"), object(target, "target"), options_of(options),
                {{given.x, given.y}, use_of(given.before, defaults.before), use_of(given.after, defaults.after)});
  });
}
