/* Embedding on Vulkan, from C. The conventions are in yuvgpu.h, and the contracts in the headers under vulkan/. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <vulkan/vulkan_core.h>
#include <yuvgpu/vulkan/memory.h>
#include <yuvgpu/yuvgpu.h>
#include <yuvgpu/yuvgpu_tensor.h>
#include <yuvgpu/yuvgpu_video.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct yuvgpu_vulkan_converter yuvgpu_vulkan_converter;
typedef struct yuvgpu_vulkan_planes yuvgpu_vulkan_planes;
typedef struct yuvgpu_vulkan_target yuvgpu_vulkan_target;

typedef struct yuvgpu_vulkan_host {
  size_t struct_size;
  VkInstance instance;
  VkPhysicalDevice physical_device;
  VkDevice device;
  uint32_t queue_family;
  PFN_vkGetInstanceProcAddr get_instance_proc_addr;
  uint32_t api_version; /* 0 for 1.1. */
  uint32_t instance_extension_count;
  const char* const* instance_extensions;
  uint32_t device_extension_count;
  const char* const* device_extensions;
  const VkPhysicalDeviceFeatures* features;
  VkPipelineCache pipeline_cache;
  const VkAllocationCallbacks* allocator;
  const yuvgpu_vulkan_memory_callbacks* memory; /* Null for yuvgpu to allocate device memory itself. */
  int32_t sampler_ycbcr_conversion;
  int32_t reserved;
} yuvgpu_vulkan_host;

typedef struct yuvgpu_vulkan_host_plane {
  VkImageView view;
  VkFormat format;
  yuvgpu_size size;
  VkImageLayout layout; /* 0 for SHADER_READ_ONLY_OPTIMAL. */
} yuvgpu_vulkan_host_plane;

typedef struct yuvgpu_vulkan_target_image {
  size_t struct_size;
  VkImage image;
  VkFormat format;
  VkImageUsageFlags usage;
  yuvgpu_size size;
  VkImageCreateFlags flags;
  VkImageTiling tiling;
  uint32_t mip_level, array_layer;
} yuvgpu_vulkan_target_image;

/* With no stages: all commands, and any access. */
typedef struct yuvgpu_vulkan_image_use {
  VkImageLayout layout;
  VkPipelineStageFlags stages;
  VkAccessFlags access;
} yuvgpu_vulkan_image_use;

typedef struct yuvgpu_vulkan_placement {
  size_t struct_size;
  int32_t x, y;
  yuvgpu_vulkan_image_use before; /* A layout of 0, UNDEFINED, discards the whole image. */
  yuvgpu_vulkan_image_use after;  /* A layout of 0 is SHADER_READ_ONLY_OPTIMAL. */
} yuvgpu_vulkan_placement;

/* Only Vulkan 1.1 and a compute queue are required. These add DMA-BUF import and fences: enable each that the
 * device has. */
YUVGPU_API const char* const* yuvgpu_vulkan_optional_device_extensions(uint32_t* count);

YUVGPU_API yuvgpu_status yuvgpu_vulkan_converter_create(const yuvgpu_vulkan_host* host,
                                                        yuvgpu_vulkan_converter** converter);
YUVGPU_API void yuvgpu_vulkan_converter_destroy(yuvgpu_vulkan_converter* converter);

/* For frames like this one. Only its description is read, so its bytes may be null. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_make_planes(yuvgpu_vulkan_converter* converter, const yuvgpu_frame* frame,
                                                   int32_t flags, yuvgpu_vulkan_planes** planes);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_wrap_planes(yuvgpu_vulkan_converter* converter, yuvgpu_format format,
                                                   yuvgpu_size size, const yuvgpu_vulkan_host_plane* textures,
                                                   size_t count, yuvgpu_vulkan_planes** planes);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_import_planes(yuvgpu_vulkan_converter* converter,
                                                     const yuvgpu_dmabuf_frame* frame, int32_t import_modes,
                                                     yuvgpu_vulkan_planes** planes);
YUVGPU_API void yuvgpu_vulkan_planes_destroy(yuvgpu_vulkan_planes* planes);

YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_upload(yuvgpu_vulkan_planes* planes, VkCommandBuffer commands,
                                                     const yuvgpu_frame* frame);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_view(const yuvgpu_vulkan_planes* planes, int32_t plane,
                                                   VkImageView* view);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_sampling(const yuvgpu_vulkan_planes* planes,
                                                       const yuvgpu_options* options, int32_t words[28]);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_import_status(const yuvgpu_vulkan_planes* planes,
                                                            yuvgpu_import_status* status);
/* `wait` may be null if `fence` is -1. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_acquire(yuvgpu_vulkan_planes* planes, VkCommandBuffer commands, int fence,
                                                      VkSemaphore* wait);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_release(yuvgpu_vulkan_planes* planes, VkCommandBuffer commands);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_done_semaphore(const yuvgpu_vulkan_planes* planes, VkSemaphore* done);
/* You close the fence. -1 means that the work has finished. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_planes_export_fence(yuvgpu_vulkan_planes* planes, int* fence);

YUVGPU_API yuvgpu_status yuvgpu_vulkan_import_target(yuvgpu_vulkan_converter* converter,
                                                     const yuvgpu_rgb_dmabuf* picture, yuvgpu_vulkan_target** target);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_make_target(yuvgpu_vulkan_converter* converter,
                                                   const yuvgpu_vulkan_target_image* image,
                                                   yuvgpu_vulkan_target** target);
YUVGPU_API void yuvgpu_vulkan_target_destroy(yuvgpu_vulkan_target* target);

YUVGPU_API yuvgpu_status yuvgpu_vulkan_prepare(yuvgpu_vulkan_converter* converter, const yuvgpu_vulkan_planes* planes,
                                               yuvgpu_vulkan_target* target, const yuvgpu_options* options);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_record(yuvgpu_vulkan_converter* converter, VkCommandBuffer commands,
                                              const yuvgpu_vulkan_planes* planes, yuvgpu_vulkan_target* target,
                                              const yuvgpu_options* options, const yuvgpu_vulkan_placement* placement);

/* The same two for adaptive deinterlacing, with the planes of the frames before this one, the newest first. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_prepare_after(yuvgpu_vulkan_converter* converter,
                                                     const yuvgpu_vulkan_planes* planes,
                                                     const yuvgpu_vulkan_planes* const* earlier, size_t earlier_count,
                                                     yuvgpu_vulkan_target* target, const yuvgpu_options* options);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_record_after(yuvgpu_vulkan_converter* converter, VkCommandBuffer commands,
                                                    const yuvgpu_vulkan_planes* planes,
                                                    const yuvgpu_vulkan_planes* const* earlier, size_t earlier_count,
                                                    yuvgpu_vulkan_target* target, const yuvgpu_options* options,
                                                    const yuvgpu_vulkan_placement* placement);

/* Frames of another library, into an image of the stream's own. */
typedef struct yuvgpu_vulkan_stream yuvgpu_vulkan_stream;

typedef struct yuvgpu_vulkan_stream_image {
  VkImage image;
  VkImageView view;
  yuvgpu_size size;
} yuvgpu_vulkan_stream_image;

YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_create(const yuvgpu_vulkan_host* host, int32_t frames_in_flight,
                                                     int32_t import_modes, yuvgpu_vulkan_stream** stream);
YUVGPU_API void yuvgpu_vulkan_stream_destroy(yuvgpu_vulkan_stream* stream);
/* Null options are the video's own. Of the placement, only `after` is read. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_record(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                     const yuvgpu_video* video, const yuvgpu_options* options,
                                                     const yuvgpu_vulkan_placement* placement,
                                                     yuvgpu_vulkan_stream_image* image);

typedef struct yuvgpu_vulkan_draw_pass {
  size_t struct_size;
  VkRenderPass render_pass; /* Null for dynamic rendering. */
  uint32_t subpass;
  VkFormat format;
  uint32_t samples; /* 0 for 1. */
  VkFormat depth_format, stencil_format;
  uint32_t colour_attachments; /* 0 for 1. */
  yuvgpu_rect render_area;
  VkFormat other_formats[7];
  int32_t reserved;
} yuvgpu_vulkan_draw_pass;

/* Call the first before the render pass, and the second inside it. `picture` may be null. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_prepare_draw(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                           const yuvgpu_video* video,
                                                           const yuvgpu_vulkan_draw_pass* pass, yuvgpu_rect viewport,
                                                           const yuvgpu_display* display, yuvgpu_rect* picture);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_draw(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands);
YUVGPU_API void yuvgpu_vulkan_stream_forget_imports(yuvgpu_vulkan_stream* stream);
YUVGPU_API void yuvgpu_vulkan_stream_forget_history(yuvgpu_vulkan_stream* stream);
/* `proof` may be null, and gets one of YUVGPU_PROOF. The stream's import status then has the mode and the reason. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_check_import(yuvgpu_vulkan_stream* stream, VkQueue queue,
                                                           const yuvgpu_video* video, int32_t* proof);
/* Only `mode` and `reason` are filled in. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_import_status(const yuvgpu_vulkan_stream* stream,
                                                            yuvgpu_import_status* status);

/* What many streams share. Of a `layout`, only the description is read. A null description is all assumed. */
typedef struct yuvgpu_vulkan_renderer yuvgpu_vulkan_renderer;
YUVGPU_API yuvgpu_status yuvgpu_vulkan_renderer_create(const yuvgpu_vulkan_host* host, int32_t frames_in_flight,
                                                       yuvgpu_vulkan_renderer** renderer);
YUVGPU_API void yuvgpu_vulkan_renderer_destroy(yuvgpu_vulkan_renderer* renderer);
YUVGPU_API void yuvgpu_vulkan_renderer_next_frame(yuvgpu_vulkan_renderer* renderer);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_renderer_prepare(yuvgpu_vulkan_renderer* renderer, const yuvgpu_frame* layout,
                                                        const yuvgpu_description* description,
                                                        const yuvgpu_vulkan_draw_pass* pass,
                                                        const yuvgpu_display* display);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_renderer_prepare_device_frame(yuvgpu_vulkan_renderer* renderer,
                                                                     const yuvgpu_device_frame* frame,
                                                                     const yuvgpu_description* description,
                                                                     const yuvgpu_vulkan_draw_pass* pass,
                                                                     const yuvgpu_display* display);
YUVGPU_API void yuvgpu_vulkan_renderer_forget(yuvgpu_vulkan_renderer* renderer, VkRenderPass render_pass);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_create_in(yuvgpu_vulkan_renderer* renderer, int32_t import_modes,
                                                        yuvgpu_vulkan_stream** stream);

typedef struct yuvgpu_vulkan_frame_image {
  VkImage image;
  VkFormat format;
  yuvgpu_size size;
  VkImageCreateFlags flags;
  VkImageLayout layout; /* 0 for SHADER_READ_ONLY_OPTIMAL. */
  uint32_t array_layer;
} yuvgpu_vulkan_frame_image;

typedef struct yuvgpu_vulkan_tile {
  yuvgpu_rect picture;
  uint64_t id;
} yuvgpu_vulkan_tile;

/* A stream's picture, which is updated once and drawn any number of times. A `deinterlace` of 0 is adaptive. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_update(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                     const yuvgpu_video* video, int32_t deinterlace);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_wrap(yuvgpu_vulkan_stream* stream, yuvgpu_format format, yuvgpu_size size,
                                                   const yuvgpu_vulkan_frame_image* images, size_t count,
                                                   yuvgpu_device_frame** frame);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_update_device_frame(yuvgpu_vulkan_stream* stream,
                                                                  VkCommandBuffer commands,
                                                                  const yuvgpu_device_frame* frame,
                                                                  const yuvgpu_description* description,
                                                                  int32_t deinterlace);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_prepare_tile(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                           const yuvgpu_vulkan_draw_pass* pass, yuvgpu_rect viewport,
                                                           const yuvgpu_display* display, yuvgpu_vulkan_tile* tile);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_draw_tile(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                        yuvgpu_vulkan_tile tile);
YUVGPU_API void yuvgpu_vulkan_stream_forget_picture(yuvgpu_vulkan_stream* stream);
YUVGPU_API void yuvgpu_vulkan_stream_forget(yuvgpu_vulkan_stream* stream, VkRenderPass render_pass);

typedef struct yuvgpu_vulkan_texture {
  size_t struct_size;
  VkImage image;
  VkImageView view;
  yuvgpu_size size;
  VkFormat format;
  uint32_t mip_levels;
} yuvgpu_vulkan_texture;

/* Shows the picture in a texture of the stream's own, for a 3D scene. Call it outside a render pass. `texture` is
 * filled in. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_texture(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                      const yuvgpu_display* display,
                                                      const yuvgpu_texture_options* options,
                                                      yuvgpu_vulkan_texture* texture);

/* A model's input, made of the stream's picture, in your buffer or in a DMA-BUF whose fd is borrowed. */
typedef struct yuvgpu_vulkan_tensor_target yuvgpu_vulkan_tensor_target;
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_make_tensor_target(yuvgpu_vulkan_stream* stream, VkBuffer buffer,
                                                                 VkDeviceSize offset, VkDeviceSize size,
                                                                 yuvgpu_vulkan_tensor_target** target);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_import_tensor_target(yuvgpu_vulkan_stream* stream, int fd, size_t offset,
                                                                   yuvgpu_vulkan_tensor_target** target);
YUVGPU_API void yuvgpu_vulkan_tensor_target_destroy(yuvgpu_vulkan_tensor_target* target);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_stream_tensor(yuvgpu_vulkan_stream* stream, VkCommandBuffer commands,
                                                     yuvgpu_vulkan_tensor_target* target,
                                                     const yuvgpu_tensor_options* options, yuvgpu_tensor_info* info,
                                                     yuvgpu_tensor_mapping* mappings);

/* RGB to YUV. Of a `layout`, only the description is read, and each plane that it gives has a buffer of its own. */
typedef struct yuvgpu_vulkan_source yuvgpu_vulkan_source;
typedef struct yuvgpu_vulkan_yuv_target yuvgpu_vulkan_yuv_target;

typedef struct yuvgpu_vulkan_host_buffer {
  VkBuffer buffer;
  VkDeviceSize size;
} yuvgpu_vulkan_host_buffer;

typedef struct yuvgpu_vulkan_host_plane_image {
  VkImage image;
  VkFormat format;
  yuvgpu_size size;
} yuvgpu_vulkan_host_plane_image;

/* A layout of 0 is SHADER_READ_ONLY_OPTIMAL. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_make_source(yuvgpu_vulkan_converter* converter,
                                                   const yuvgpu_vulkan_target_image* image, VkImageLayout layout,
                                                   yuvgpu_vulkan_source** source);
YUVGPU_API void yuvgpu_vulkan_source_destroy(yuvgpu_vulkan_source* source);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_wrap_yuv_buffers(yuvgpu_vulkan_converter* converter, const yuvgpu_frame* layout,
                                                        const yuvgpu_vulkan_host_buffer* buffers, size_t count,
                                                        yuvgpu_vulkan_yuv_target** target);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_wrap_yuv_planes(yuvgpu_vulkan_converter* converter, yuvgpu_format format,
                                                       yuvgpu_size size, const yuvgpu_vulkan_host_plane_image* images,
                                                       size_t count, yuvgpu_vulkan_yuv_target** target);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_import_yuv_target(yuvgpu_vulkan_converter* converter,
                                                         const yuvgpu_dmabuf_frame* frame,
                                                         yuvgpu_vulkan_yuv_target** target);
YUVGPU_API void yuvgpu_vulkan_yuv_target_destroy(yuvgpu_vulkan_yuv_target* target);
YUVGPU_API yuvgpu_status yuvgpu_vulkan_prepare_yuv(yuvgpu_vulkan_converter* converter,
                                                   const yuvgpu_vulkan_source* source, yuvgpu_vulkan_yuv_target* target,
                                                   const yuvgpu_options* options);
/* The placement's position must be 0. */
YUVGPU_API yuvgpu_status yuvgpu_vulkan_record_yuv(yuvgpu_vulkan_converter* converter, VkCommandBuffer commands,
                                                  const yuvgpu_vulkan_source* source, yuvgpu_vulkan_yuv_target* target,
                                                  const yuvgpu_options* options,
                                                  const yuvgpu_vulkan_placement* placement);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
