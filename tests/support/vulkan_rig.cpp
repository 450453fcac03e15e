#include "support/vulkan_rig.hpp"

#include <cstring>

#include "base/access.hpp"
#include "vulkan/converter.hpp"
#include "vulkan/planes.hpp"

namespace yuvgpu::test {
namespace {

class VulkanYuvStream final : public YuvStream {
 public:
  VulkanYuvStream(VulkanRig& rig, const HostImage& image, const FrameLayout& layout, YuvPlace place)
      : rig_(rig),
        image_(image),
        layout_(layout),
        source_(rig.converter.make_source(image.declared)),
        buffer_(vulkan::make_buffer(rig.context, round_up(layout.stored_bytes(), std::size_t{4}),
                                    VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                                    vulkan::Memory::upload, "the host's buffer")) {
    std::memset(buffer_.memory.mapped, untouched, buffer_.size);
    const vulkan::HostBuffer whole{buffer_.handle.get(), buffer_.size};
    std::vector<vulkan::HostPlaneImage> declared;
    for (int i = 0; place == YuvPlace::planes && i < layout.plane_count(); ++i) {
      const PlaneTexture texture = plane_texture(layout.format(), layout.size(), i);
      const VkFormat format = format_of(texture);
      planes_.push_back(rig.make_image(format, texture.size, VK_IMAGE_USAGE_TRANSFER_DST_BIT));
      declared.push_back({planes_.back().declared.image, format, texture.size});
    }
    target_ = place == YuvPlace::buffer ? rig.converter.wrap_yuv_buffers(layout, {&whole, 1})
                                        : rig.converter.wrap_yuv_planes(layout.format(), layout.size(), declared);
  }

  std::optional<std::chrono::nanoseconds> convert(const Options& options) override {
    constexpr vulkan::ImageUse sampled{VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, VK_PIPELINE_STAGE_COMPUTE_SHADER_BIT,
                                       VK_ACCESS_SHADER_READ_BIT};
    const vulkan::YuvPlacement placement{.after = planes_.empty() ? vulkan::host_read : vulkan::transfer_read};
    rig_.run([&](VkCommandBuffer commands) {
      vulkan::Barrier{vulkan::transfer_read, sampled}.on_image(rig_.context, commands, image_.declared.image);
      rig_.submission.timed([&] { rig_.converter.record(commands, source_, target_.value(), options, placement); });
      vulkan::Barrier{sampled, vulkan::transfer_read}.on_image(rig_.context, commands, image_.declared.image);
    });
    return rig_.submission.elapsed();
  }

  YuvImage read() override {
    rig_.run([&](VkCommandBuffer commands) {
      for (int i = 0; to_size(i) < planes_.size(); ++i) {
        const vulkan::TargetImage& plane = planes_[to_size(i)].declared;
        const VkBufferImageCopy region{layout_.plane(i).offset, 0,  0,
                                       vulkan::first_layer,     {}, vulkan::extent_of(plane.size)};
        rig_.context.vk.vkCmdCopyImageToBuffer(commands, plane.image, vulkan::transfer_read.layout,
                                               buffer_.handle.get(), 1, &region);
      }
      vulkan::Barrier{vulkan::transfer_write, vulkan::host_read}.on_buffer(rig_.context, commands, buffer_);
    });
    YuvImage result(layout_);
    std::memcpy(result.mutable_frame().buffer(0).data(), buffer_.memory.mapped, layout_.stored_bytes());
    return result;
  }

 private:
  static VkFormat format_of(const PlaneTexture& texture) {
    const bool deep = texture.channel_bytes == 2;
    if (texture.channels == 1) return deep ? VK_FORMAT_R16_UNORM : VK_FORMAT_R8_UNORM;
    if (texture.channels == 2) return deep ? VK_FORMAT_R16G16_UNORM : VK_FORMAT_R8G8_UNORM;
    return deep ? VK_FORMAT_R16G16B16A16_UNORM : VK_FORMAT_R8G8B8A8_UNORM;
  }

  VulkanRig& rig_;
  const HostImage& image_;
  FrameLayout layout_;
  vulkan::Source source_;
  vulkan::Buffer buffer_;
  std::vector<HostImage> planes_;
  std::optional<vulkan::YuvTarget> target_;
};

class VulkanStream final : public Stream {
 public:
  VulkanStream(VulkanRig& rig, const FrameLayout& layout, const StreamOptions& options)
      : rig_(rig),
        kind_(options.kind),
        planes_options_(options.planes),
        image_(make_image(rig, kind_, options.target.width != 0 ? options.target : layout.size())),
        target_(rig.converter.make_target(image_.declared)),
        planes_(rig.converter.make_planes(layout, options.planes)) {
    if (!options.wrapped) return;
    const plan::Source& source = detail::Access::state(planes_).source;
    std::vector<vulkan::HostPlane> views(to_size(layout.plane_count()));
    for (int i = 0; i < layout.plane_count(); ++i) {
      views[to_size(i)] = {planes_.view(i), vulkan::texel_format(source.fetch, source.plane(i)), source.plane(i).size};
    }
    wrapped_ = rig.converter.wrap_planes(layout.format(), layout.size(), views);
  }

  void upload(const Frame& frame) override {
    rig_.run([&](VkCommandBuffer commands) { planes_.upload(commands, frame); });
  }

  void upload_earlier(const Frame& frame) override {
    earlier_ = rig_.converter.make_planes(frame.layout(), planes_options_);
    rig_.run([&](VkCommandBuffer commands) { earlier_->upload(commands, frame); });
  }

  std::optional<std::chrono::nanoseconds> convert(const Options& options, Point position) override {
    const vulkan::Planes* const earlier = earlier_ ? &*earlier_ : nullptr;
    rig_.run([&](VkCommandBuffer commands) {
      rig_.submission.timed([&] {
        rig_.converter.record(commands, wrapped_ ? *wrapped_ : planes_, {&earlier, earlier_ ? 1U : 0U}, target_,
                              options, {position, use_, vulkan::transfer_read});
      });
    });
    use_ = vulkan::transfer_read;
    return rig_.submission.elapsed();
  }

  RgbImage read() override { return rig_.read(image_, memory_format(kind_)); }

  std::unique_ptr<YuvStream> back_to_yuv(const FrameLayout& layout, YuvPlace place) override {
    return std::make_unique<VulkanYuvStream>(rig_, image_, layout, place);
  }

 private:
  static HostImage make_image(const VulkanRig& rig, TargetKind kind, Size size) {
    constexpr std::array formats{VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB,
                                 VK_FORMAT_R16G16B16A16_UNORM, VK_FORMAT_R16G16B16A16_SFLOAT};
    const VkFormat format = formats[to_size(kind)];
    const bool storage = rig.context.supports(format, VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT);
    return rig.make_image(
        format, size,
        VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_SAMPLED_BIT | (storage ? VK_IMAGE_USAGE_STORAGE_BIT : 0));
  }

  VulkanRig& rig_;
  TargetKind kind_;
  PlanesOptions planes_options_;
  HostImage image_;
  vulkan::Target target_;
  vulkan::Planes planes_;
  std::optional<vulkan::Planes> wrapped_;
  std::optional<vulkan::Planes> earlier_;
  vulkan::ImageUse use_;
};

}  // namespace

VulkanRig::VulkanRig(const HeadlessOptions& options, std::optional<plan::KernelSettings> settings,
                     const VkPhysicalDeviceFeatures& features, Extensions extensions,
                     const vulkan::MoreExtensions& more, PFN_vkGetInstanceProcAddr loader)
    : OwnDevice{{options, loader, extensions == Extensions::none, features, more}},
      VulkanHost(own.host(), own.queue()),
      converter(own.host()) {
  if (!settings) return;
  auto bindings = std::make_shared<vulkan::Bindings>(own.host());
  bindings->settings = *settings;
  detail::Access::state(converter).bindings = bindings;
}

std::unique_ptr<Stream> VulkanRig::stream(const FrameLayout& layout, const StreamOptions& options) {
  return std::make_unique<VulkanStream>(*this, layout, options);
}

HostImage VulkanHost::make_image(VkFormat format, Size size, VkImageUsageFlags usage, VkImageCreateFlags flags) const {
  VkImageCreateInfo info = vulkan::image_info(format, size, usage);
  info.flags = flags;
  return make_image(info);
}

HostImage VulkanHost::make_image(VkImageCreateInfo info) const {
  info.usage |= VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
  vulkan::Image image;
  image.handle =
      context.make(context.vk.vkCreateImage, context.vk.vkDestroyImage, info, VK_OBJECT_TYPE_IMAGE, "the host's image");
  VkMemoryRequirements needs{};
  context.vk.vkGetImageMemoryRequirements(context.host.device, image.handle.get(), &needs);
  image.memory = vulkan::allocate_alone(context, needs, vulkan::Memory::device);
  vulkan::check(context.vk.vkBindImageMemory(context.host.device, image.handle.get(), image.memory.handle, 0), "bind");
  const Size size{static_cast<int>(info.extent.width), static_cast<int>(info.extent.height)};
  const vulkan::TargetImage declared{image.handle.get(), info.format, info.usage, size, info.flags};
  return {std::move(image), declared};
}

RgbImage VulkanHost::read(const HostImage& image, RgbFormat format) {
  const Size size = image.declared.size;
  const auto buffer = vulkan::make_buffer(context, area(size) * bytes_per_pixel(format),
                                          VK_BUFFER_USAGE_TRANSFER_DST_BIT, vulkan::Memory::download, "a copy");
  run([&](VkCommandBuffer commands) {
    const VkImageSubresourceLayers level{VK_IMAGE_ASPECT_COLOR_BIT, image.declared.mip_level, 0, 1};
    const VkBufferImageCopy region{0, 0, 0, level, {}, vulkan::extent_of(size)};
    context.vk.vkCmdCopyImageToBuffer(commands, image.declared.image, vulkan::transfer_read.layout, buffer.handle.get(),
                                      1, &region);
    vulkan::Barrier{vulkan::transfer_write, vulkan::host_read}.on_buffer(context, commands, buffer);
  });
  return RgbImage(RgbView(format, size, {buffer.memory.mapped, buffer.size}));
}

}  // namespace yuvgpu::test
