/* FFmpeg's Vulkan frames, drawn with no copy, from C. The contracts are in ffmpeg_vulkan.hpp. This header compiles
 * against your own FFmpeg; link its libavutil. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <yuvgpu/yuvgpu_ffmpeg.h>
#include <yuvgpu/yuvgpu_vulkan.h>

#ifdef __cplusplus
extern "C" {
#endif

#include <libavutil/hwcontext_vulkan.h>

/* FFmpeg 6.1 brought multi-planar images, and the lock that a decoder on another thread needs. */
#define YUVGPU_DETAIL_AV_LOCKS_FRAMES (LIBAVUTIL_VERSION_INT >= AV_VERSION_INT(58, 11, 100))

enum { YUVGPU_DETAIL_AV_MOST_IMAGES = 4, YUVGPU_DETAIL_AV_MOST_FRAMES = 64 };

/* Null unless the frame is one of Vulkan's. */
static inline AVHWFramesContext* yuvgpu_detail_av_vulkan_pool(const AVFrame* frame) {
  if (!frame || frame->format != AV_PIX_FMT_VULKAN || !frame->hw_frames_ctx || !frame->data[0]) return NULL;
  return (AVHWFramesContext*)(void*)frame->hw_frames_ctx->data;
}

static inline AVVkFrame* yuvgpu_detail_av_vulkan_images(const AVFrame* frame) {
  return (AVVkFrame*)(void*)frame->data[0];
}

static inline uint32_t yuvgpu_detail_av_image_count(const AVFrame* frame) {
  uint32_t count = 0;
  while (count < YUVGPU_DETAIL_AV_MOST_IMAGES && yuvgpu_detail_av_vulkan_images(frame)->img[count]) ++count;
  return count;
}

/* Whether the images last as long as the frame's pool does. Those of a mapped frame go with the frame. */
static inline int yuvgpu_detail_av_is_pooled(const AVFrame* frame) {
  return frame->buf[0] && frame->buf[0]->data == frame->data[0];
}

static inline yuvgpu_video_description yuvgpu_detail_av_describe_vulkan(const AVFrame* frame) {
  yuvgpu_video_description out;
  memset(&out, 0, sizeof out);
  out.struct_size = sizeof out;
  if (!yuvgpu_detail_av_vulkan_pool(frame)) {
    snprintf(out.problem, sizeof out.problem,
             "the AVFrame is null, or is not of AV_PIX_FMT_VULKAN with a hw_frames_ctx");
    return out;
  }
  yuvgpu_detail_av_properties(frame, &out);
  yuvgpu_detail_av_name_format(frame, &out);
  return out;
}

static inline yuvgpu_vulkan_frame_image yuvgpu_detail_av_image(const AVFrame* frame, uint32_t index) {
  const AVHWFramesContext* pool = yuvgpu_detail_av_vulkan_pool(frame);
  const AVPixFmtDescriptor* format = av_pix_fmt_desc_get(pool->sw_format);
  const VkFormat* plane_formats = av_vkfmt_from_pixfmt(pool->sw_format);
  const int is_chroma = index == 1 || index == 2;
  yuvgpu_vulkan_frame_image image;
  memset(&image, 0, sizeof image);
  image.image = yuvgpu_detail_av_vulkan_images(frame)->img[index];
  image.size.width = is_chroma ? AV_CEIL_RSHIFT(pool->width, format->log2_chroma_w) : pool->width;
  image.size.height = is_chroma ? AV_CEIL_RSHIFT(pool->height, format->log2_chroma_h) : pool->height;
  if (plane_formats) image.format = plane_formats[index];
#if YUVGPU_DETAIL_AV_LOCKS_FRAMES
  const AVVulkanFramesContext* vulkan = (const AVVulkanFramesContext*)pool->hwctx;
  if (vulkan->format[index] != VK_FORMAT_UNDEFINED) image.format = vulkan->format[index];
  image.flags = vulkan->img_flags;
#endif
  return image;
}

/* What one submission that draws a frame must wait for, at ALL_COMMANDS, and signal. They are timeline semaphores. */
typedef struct yuvgpu_ffmpeg_vulkan_lock {
  uint32_t count;
  VkSemaphore semaphores[YUVGPU_DETAIL_AV_MOST_IMAGES];
  uint64_t wait_values[YUVGPU_DETAIL_AV_MOST_IMAGES];
  uint64_t signal_values[YUVGPU_DETAIL_AV_MOST_IMAGES];

  /* These are private. */
  AVHWFramesContext* pool;
  AVVkFrame* images;
  uint32_t queue_family;
} yuvgpu_ffmpeg_vulkan_lock;

/* The frame is one of Vulkan's. */
static inline void yuvgpu_detail_av_lock(const AVFrame* frame, VkCommandBuffer commands, uint32_t queue_family,
                                         yuvgpu_ffmpeg_vulkan_lock* lock) {
  AVHWFramesContext* pool = yuvgpu_detail_av_vulkan_pool(frame);
  AVVkFrame* images = yuvgpu_detail_av_vulkan_images(frame);
  VkImageMemoryBarrier barriers[YUVGPU_DETAIL_AV_MOST_IMAGES];
  memset(barriers, 0, sizeof barriers);
  lock->count = yuvgpu_detail_av_image_count(frame);
  lock->pool = pool;
  lock->images = images;
  lock->queue_family = queue_family;
#if YUVGPU_DETAIL_AV_LOCKS_FRAMES
  ((AVVulkanFramesContext*)pool->hwctx)->lock_frame(pool, images);
#endif

  for (uint32_t i = 0; i < lock->count; ++i) {
    lock->semaphores[i] = images->sem[i];
    lock->wait_values[i] = images->sem_value[i];
    lock->signal_values[i] = images->sem_value[i] + 1;

    /* The semaphore has made earlier writes visible, so the barrier has no source access. */
    VkImageMemoryBarrier* barrier = &barriers[i];
    barrier->sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER;
    barrier->dstAccessMask = VK_ACCESS_SHADER_READ_BIT;
    barrier->oldLayout = images->layout[i];
    barrier->newLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    barrier->srcQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
    barrier->dstQueueFamilyIndex = VK_QUEUE_FAMILY_IGNORED;
#if YUVGPU_DETAIL_AV_LOCKS_FRAMES
    if (images->queue_family[i] != VK_QUEUE_FAMILY_IGNORED) {
      barrier->srcQueueFamilyIndex = images->queue_family[i];
      barrier->dstQueueFamilyIndex = queue_family;
    }
#endif
    barrier->image = images->img[i];
    barrier->subresourceRange.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT;
    barrier->subresourceRange.levelCount = VK_REMAINING_MIP_LEVELS;
    barrier->subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS;
  }
  const AVVulkanDeviceContext* device = (const AVVulkanDeviceContext*)pool->device_ctx->hwctx;
  const PFN_vkCmdPipelineBarrier record =
      (PFN_vkCmdPipelineBarrier)device->get_proc_addr(device->inst, "vkCmdPipelineBarrier");
  record(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL,
         lock->count, barriers);
}

/* Locks the frame, and records the barrier that lets shaders read it. `queue_family` is that of the commands. */
static inline yuvgpu_status yuvgpu_ffmpeg_vulkan_lock_frame(const AVFrame* frame, VkCommandBuffer commands,
                                                            uint32_t queue_family, yuvgpu_ffmpeg_vulkan_lock* lock) {
  memset(lock, 0, sizeof *lock);
  if (!yuvgpu_detail_av_vulkan_pool(frame)) {
    /* This fails, and leaves the reason for yuvgpu_last_error(). */
    const yuvgpu_video_description problem = yuvgpu_detail_av_describe_vulkan(frame);
    return yuvgpu_video_describe(&problem, NULL, NULL);
  }
  yuvgpu_detail_av_lock(frame, commands, queue_family, lock);
  return YUVGPU_OK;
}

/* Call it straight after the submission, or with `submitted` 0 if the commands are discarded. It does nothing to a lock
 * that is not held. */
static inline void yuvgpu_ffmpeg_vulkan_unlock_frame(yuvgpu_ffmpeg_vulkan_lock* lock, int submitted) {
  AVVkFrame* images = lock->images;
  if (!images) return;
  for (uint32_t i = 0; submitted && i < lock->count; ++i) {
    images->layout[i] = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL;
    images->access[i] = VK_ACCESS_SHADER_READ_BIT;
    images->sem_value[i] = lock->signal_values[i];
#if YUVGPU_DETAIL_AV_LOCKS_FRAMES
    if (images->queue_family[i] != VK_QUEUE_FAMILY_IGNORED) images->queue_family[i] = lock->queue_family;
#endif
  }
#if YUVGPU_DETAIL_AV_LOCKS_FRAMES
  ((AVVulkanFramesContext*)lock->pool->hwctx)->unlock_frame(lock->pool, images);
#endif
  lock->images = NULL;
}

/* Remembers the images of one pool of frames. Start with all zeros. Its members are private. */
typedef struct yuvgpu_ffmpeg_vulkan_frames {
  AVBufferRef* pool;
  yuvgpu_size size;
  size_t next;
  VkImage images[YUVGPU_DETAIL_AV_MOST_FRAMES];
  yuvgpu_device_frame* frames[YUVGPU_DETAIL_AV_MOST_FRAMES];
} yuvgpu_ffmpeg_vulkan_frames;

/* Lets go of the pool, and leaves all zeros. */
static inline void yuvgpu_ffmpeg_vulkan_frames_clear(yuvgpu_ffmpeg_vulkan_frames* known) {
  for (size_t i = 0; i < YUVGPU_DETAIL_AV_MOST_FRAMES; ++i) yuvgpu_device_frame_destroy(known->frames[i]);
  av_buffer_unref(&known->pool);
  memset(known, 0, sizeof *known);
}

static inline yuvgpu_status yuvgpu_detail_av_wrap(yuvgpu_ffmpeg_vulkan_frames* known, yuvgpu_vulkan_stream* stream,
                                                  const AVFrame* frame, const yuvgpu_video_description* given,
                                                  const yuvgpu_device_frame** wrapped,
                                                  yuvgpu_description* description) {
  yuvgpu_format format = 0;
  yuvgpu_status status = yuvgpu_video_describe(given, &format, description);
  if (status != YUVGPU_OK) return status;
  const int is_same_pool = known->pool && known->pool->data == frame->hw_frames_ctx->data;
  const int is_same_size = known->size.width == frame->width && known->size.height == frame->height;
  if (!is_same_pool || !is_same_size || !yuvgpu_detail_av_is_pooled(frame)) {
    yuvgpu_ffmpeg_vulkan_frames_clear(known);
    if (yuvgpu_detail_av_is_pooled(frame)) known->pool = av_buffer_ref(frame->hw_frames_ctx);
    known->size = given->size;
  }
  VkImage first = yuvgpu_detail_av_vulkan_images(frame)->img[0];
  for (size_t i = 0; i < YUVGPU_DETAIL_AV_MOST_FRAMES; ++i) {
    *wrapped = known->frames[i];
    if (*wrapped && known->images[i] == first) return YUVGPU_OK;
  }

  yuvgpu_vulkan_frame_image images[YUVGPU_DETAIL_AV_MOST_IMAGES];
  const uint32_t count = yuvgpu_detail_av_image_count(frame);
  for (uint32_t i = 0; i < count; ++i) images[i] = yuvgpu_detail_av_image(frame, i);
  const size_t slot = known->next++ % YUVGPU_DETAIL_AV_MOST_FRAMES;
  yuvgpu_device_frame_destroy(known->frames[slot]);
  known->images[slot] = first;
  status = yuvgpu_vulkan_stream_wrap(stream, format, given->size, images, count, &known->frames[slot]);
  *wrapped = known->frames[slot];
  return status;
}

/* Gives what yuvgpu_vulkan_stream_update_device_frame() takes. `wrapped` belongs to `known`, and lasts until that is
 * next used. */
static inline yuvgpu_status yuvgpu_ffmpeg_vulkan_wrap(yuvgpu_ffmpeg_vulkan_frames* known, yuvgpu_vulkan_stream* stream,
                                                      const AVFrame* frame, const yuvgpu_device_frame** wrapped,
                                                      yuvgpu_description* description) {
  const yuvgpu_video_description given = yuvgpu_detail_av_describe_vulkan(frame);
  return yuvgpu_detail_av_wrap(known, stream, frame, &given, wrapped, description);
}

#ifdef YUVGPU_DETAIL_HAS_AVFORMAT
/* The same, with what only the frame's AVStream states. That may be null. */
static inline yuvgpu_status yuvgpu_ffmpeg_vulkan_stream_wrap(yuvgpu_ffmpeg_vulkan_frames* known,
                                                             yuvgpu_vulkan_stream* stream, const AVFrame* frame,
                                                             const AVStream* track, const yuvgpu_device_frame** wrapped,
                                                             yuvgpu_description* description) {
  yuvgpu_video_description given = yuvgpu_detail_av_describe_vulkan(frame);
  if (track) yuvgpu_detail_av_add_stream(track, &given);
  return yuvgpu_detail_av_wrap(known, stream, frame, &given, wrapped, description);
}
#endif

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
