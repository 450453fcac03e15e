#pragma once

// FFmpeg's Vulkan frames, drawn with no copy. The renderer must be on the device of FFmpeg's AVVulkanDeviceContext, and
// the frames need VK_IMAGE_USAGE_SAMPLED_BIT, which is FFmpeg's default. This header compiles against your own FFmpeg;
// link its libavutil.

#include <yuvgpu/yuvgpu_ffmpeg_vulkan.h>

#include <algorithm>
#include <vector>
#include <yuvgpu/video_frame.hpp>
#include <yuvgpu/vulkan/stream.hpp>

namespace yuvgpu::ffmpeg {

/// Wraps each image of one decoder's or filter's pool once. It keeps that pool alive until it is given a frame of
/// another. Use it with the streams of one renderer.
class VulkanFrames {
 public:
  /// For vulkan::Stream::update(). Keep a reference to the AVFrame until it has been replaced and its last draw has
  /// finished. Throws ErrorCode::unsupported unless it is of AV_PIX_FMT_VULKAN, and in YUV.
  DeviceFrame wrap(vulkan::Stream& stream, const AVFrame* frame) {
    return wrap_described(stream, frame, yuvgpu_detail_av_describe_vulkan(frame));
  }

#ifdef YUVGPU_DETAIL_HAS_AVFORMAT
  /// The same, with what only the frame's AVStream states, as for VideoFrame. That may be null.
  DeviceFrame wrap(vulkan::Stream& stream, const AVFrame* frame, const AVStream* track) {
    yuvgpu_video_description given = yuvgpu_detail_av_describe_vulkan(frame);
    if (track != nullptr) yuvgpu_detail_av_add_stream(track, &given);
    return wrap_described(stream, frame, given);
  }
#endif

 private:
  struct Known {
    VkImage image;
    DeviceFrame frame;
  };

  struct Unref {
    void operator()(AVBufferRef* reference) const { av_buffer_unref(&reference); }
  };

  DeviceFrame wrap_described(vulkan::Stream& stream, const AVFrame* frame, const yuvgpu_video_description& given) {
    const yuvgpu::detail::DescribedFormat found = yuvgpu::detail::describe(given);
    const Size size{frame->width, frame->height};
    if (yuvgpu_detail_av_is_pooled(frame) == 0)
      return wrap_images(stream, frame, found.format).described(found.description);
    if (!pool_ || pool_->data != frame->hw_frames_ctx->data) {
      known_.clear();
      pool_.reset(av_buffer_ref(frame->hw_frames_ctx));
    }
    VkImage first = yuvgpu_detail_av_vulkan_images(frame)->img[0];
    for (const Known& known : known_) {
      if (known.image == first && known.frame.layout().size() == size) return known.frame.described(found.description);
    }
    known_.push_back({first, wrap_images(stream, frame, found.format)});
    return known_.back().frame.described(found.description);
  }

  static DeviceFrame wrap_images(vulkan::Stream& stream, const AVFrame* frame, Format format) {
    std::vector<vulkan::FrameImage> images;
    for (std::uint32_t index = 0; index < yuvgpu_detail_av_image_count(frame); ++index) {
      const yuvgpu_vulkan_frame_image image = yuvgpu_detail_av_image(frame, index);
      images.push_back({image.image, image.format, {image.size.width, image.size.height}, image.flags});
    }
    return stream.wrap(format, {frame->width, frame->height}, images);
  }

  std::unique_ptr<AVBufferRef, Unref> pool_;
  std::vector<Known> known_;
};

/// Lends a frame to one submission. Make one for each submission that draws the frame, repaints included, before its
/// prepare_draw(). A decoder that needs the frame waits meanwhile, and the AVFrame must outlive this.
class VulkanLock {
 public:
  /// Locks the frame, and records the barrier that lets shaders read it. `queue_family` is that of the commands.
  VulkanLock(const AVFrame* frame, VkCommandBuffer commands, std::uint32_t queue_family) {
    if (yuvgpu_detail_av_vulkan_pool(frame) == nullptr)
      throw Error(ErrorCode::unsupported, yuvgpu_detail_av_describe_vulkan(frame).problem);
    yuvgpu_detail_av_lock(frame, commands, queue_family, &lock_);
  }
  VulkanLock(VulkanLock&& other) noexcept : lock_(std::exchange(other.lock_, {})) {}
  VulkanLock& operator=(VulkanLock&&) = delete;

  /// Unless submitted() was called, the commands are taken to be discarded.
  ~VulkanLock() { yuvgpu_ffmpeg_vulkan_unlock_frame(&lock_, 0); }

  /// The submission waits for each of these timeline semaphores at ALL_COMMANDS, and signals it, with these values.
  [[nodiscard]] std::span<const VkSemaphore> semaphores() const { return {lock_.semaphores, lock_.count}; }
  [[nodiscard]] std::span<const std::uint64_t> wait_values() const { return {lock_.wait_values, lock_.count}; }
  [[nodiscard]] std::span<const std::uint64_t> signal_values() const { return {lock_.signal_values, lock_.count}; }

  /// Call it straight after the submission. It tells FFmpeg the frame's new state, and unlocks it.
  void submitted() { yuvgpu_ffmpeg_vulkan_unlock_frame(&lock_, 1); }

 private:
  yuvgpu_ffmpeg_vulkan_lock lock_{};
};

}  // namespace yuvgpu::ffmpeg
