// Converters, planes and targets.
#include "api/c_vulkan.hpp"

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
struct yuvgpu_vulkan_source {
  vulkan::Source object;
};
struct yuvgpu_vulkan_yuv_target {
  vulkan::YuvTarget object;
};

const char* const* yuvgpu_vulkan_optional_device_extensions(uint32_t* count) {
  const auto names = vulkan::requirements().optional_device_extensions;
  if (count != nullptr) *count = static_cast<uint32_t>(names.size());
  return names.data();
}

yuvgpu_status yuvgpu_vulkan_converter_create(const yuvgpu_vulkan_host* host, yuvgpu_vulkan_converter** converter) {
  return create(converter, [&] { return vulkan::Converter(host_of(host)); });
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

yuvgpu_status yuvgpu_vulkan_import_target(yuvgpu_vulkan_converter* converter, const yuvgpu_rgb_dmabuf* picture,
                                          yuvgpu_vulkan_target** target) {
  return create(target, [&] { return object(converter, "converter").import_target(rgb_dmabuf_of(picture)); });
}

yuvgpu_status yuvgpu_vulkan_make_target(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_target_image* image,
                                        yuvgpu_vulkan_target** target) {
  return create(target, [&] { return object(converter, "converter").make_target(image_of(image)); });
}

yuvgpu_status yuvgpu_vulkan_prepare(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_planes* planes,
                                    yuvgpu_vulkan_target* target, const yuvgpu_options* options) {
  return yuvgpu_vulkan_prepare_after(converter, planes, nullptr, 0, target, options);
}

yuvgpu_status yuvgpu_vulkan_prepare_after(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_planes* planes,
                                          const yuvgpu_vulkan_planes* const* earlier, size_t earlier_count,
                                          yuvgpu_vulkan_target* target, const yuvgpu_options* options) {
  return guarded([&] {
    object(converter, "converter")
        .prepare(object(planes, "planes"), earlier_objects(earlier, earlier_count), object(target, "target"),
                 options_of(options));
  });
}

yuvgpu_status yuvgpu_vulkan_record(yuvgpu_vulkan_converter* converter, VkCommandBuffer commands,
                                   const yuvgpu_vulkan_planes* planes, yuvgpu_vulkan_target* target,
                                   const yuvgpu_options* options, const yuvgpu_vulkan_placement* placement) {
  return yuvgpu_vulkan_record_after(converter, commands, planes, nullptr, 0, target, options, placement);
}

yuvgpu_status yuvgpu_vulkan_record_after(yuvgpu_vulkan_converter* converter, VkCommandBuffer commands,
                                         const yuvgpu_vulkan_planes* planes, const yuvgpu_vulkan_planes* const* earlier,
                                         size_t earlier_count, yuvgpu_vulkan_target* target,
                                         const yuvgpu_options* options, const yuvgpu_vulkan_placement* placement) {
  return guarded([&] {
    object(converter, "converter")
        .record(commands, object(planes, "planes"), earlier_objects(earlier, earlier_count), object(target, "target"),
                options_of(options), placement_of(placement));
  });
}

yuvgpu_status yuvgpu_vulkan_make_source(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_target_image* image,
                                        VkImageLayout layout, yuvgpu_vulkan_source** source) {
  return create(source, [&] {
    return object(converter, "converter")
        .make_source(image_of(image),
                     layout != VK_IMAGE_LAYOUT_UNDEFINED ? layout : VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
  });
}

void yuvgpu_vulkan_source_destroy(yuvgpu_vulkan_source* source) { delete source; }
void yuvgpu_vulkan_yuv_target_destroy(yuvgpu_vulkan_yuv_target* target) { delete target; }

yuvgpu_status yuvgpu_vulkan_wrap_yuv_buffers(yuvgpu_vulkan_converter* converter, const yuvgpu_frame* layout,
                                             const yuvgpu_vulkan_host_buffer* buffers, size_t count,
                                             yuvgpu_vulkan_yuv_target** target) {
  return create(target, [&] {
    std::vector<vulkan::HostBuffer> given;
    for (const auto& buffer : std::span(&need(buffers, "buffers"), count))
      given.push_back({buffer.buffer, buffer.size});
    return object(converter, "converter").wrap_yuv_buffers(layout_of(layout), given);
  });
}

yuvgpu_status yuvgpu_vulkan_wrap_yuv_planes(yuvgpu_vulkan_converter* converter, yuvgpu_format format, yuvgpu_size size,
                                            const yuvgpu_vulkan_host_plane_image* images, size_t count,
                                            yuvgpu_vulkan_yuv_target** target) {
  return create(target, [&] {
    std::vector<vulkan::HostPlaneImage> given;
    for (const auto& image : std::span(&need(images, "images"), count))
      given.push_back({image.image, image.format, size_of(image.size)});
    return object(converter, "converter").wrap_yuv_planes(format_of(format), size_of(size), given);
  });
}

yuvgpu_status yuvgpu_vulkan_import_yuv_target(yuvgpu_vulkan_converter* converter, const yuvgpu_dmabuf_frame* frame,
                                              yuvgpu_vulkan_yuv_target** target) {
  return create(target, [&] { return object(converter, "converter").import_yuv_target(frame_of(frame)); });
}

yuvgpu_status yuvgpu_vulkan_prepare_yuv(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_source* source,
                                        yuvgpu_vulkan_yuv_target* target, const yuvgpu_options* options) {
  return guarded([&] {
    object(converter, "converter").prepare(object(source, "source"), object(target, "target"), options_of(options));
  });
}

yuvgpu_status yuvgpu_vulkan_record_yuv(yuvgpu_vulkan_converter* converter, VkCommandBuffer commands,
                                       const yuvgpu_vulkan_source* source, yuvgpu_vulkan_yuv_target* target,
                                       const yuvgpu_options* options, const yuvgpu_vulkan_placement* placement) {
  return guarded([&] {
    const vulkan::Placement given = placement_of(placement);
    if (given.position != Point{}) refuse("a YUV target takes no position");
    object(converter, "converter")
        .record(commands, object(source, "source"), object(target, "target"), options_of(options),
                {given.before, given.after});
  });
}
