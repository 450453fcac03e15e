#include "support/vulkan_rig.hpp"

#include "base/access.hpp"
#include "vulkan/converter.hpp"
#include "vulkan/planes.hpp"

namespace yuvgpu::test {
namespace {

class VulkanStream final : public Stream {
 public:
  VulkanStream(VulkanRig& rig, const FrameLayout& layout, const StreamOptions& options)
      : rig_(rig),
        kind_(options.kind),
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

  std::optional<std::chrono::nanoseconds> convert(const Options& options, Point position) override {
    rig_.run([&](VkCommandBuffer commands) {
      rig_.submission.timed([&] {
        rig_.converter.record(commands, wrapped_ ? *wrapped_ : planes_, target_, options,
                              {position, use_, vulkan::transfer_read});
      });
    });
    use_ = vulkan::transfer_read;
    return rig_.submission.elapsed();
  }

  RgbImage read() override { return rig_.read(image_, memory_format(kind_)); }

 private:
  static HostImage make_image(const VulkanRig& rig, TargetKind kind, Size size) {
    constexpr std::array formats{VK_FORMAT_R8G8B8A8_UNORM, VK_FORMAT_B8G8R8A8_UNORM, VK_FORMAT_R8G8B8A8_SRGB,
                                 VK_FORMAT_R16G16B16A16_UNORM, VK_FORMAT_R16G16B16A16_SFLOAT};
    const VkFormat format = formats[to_size(kind)];
    const bool storage = rig.context.supports(format, VK_IMAGE_TILING_OPTIMAL, VK_FORMAT_FEATURE_STORAGE_IMAGE_BIT);
    return rig.make_image(
        format, size,
        VK_IMAGE_USAGE_TRANSFER_DST_BIT | (storage ? VK_IMAGE_USAGE_STORAGE_BIT : VK_IMAGE_USAGE_SAMPLED_BIT));
  }

  VulkanRig& rig_;
  TargetKind kind_;
  HostImage image_;
  vulkan::Target target_;
  vulkan::Planes planes_;
  std::optional<vulkan::Planes> wrapped_;
  vulkan::ImageUse use_;
};

}  // namespace

VulkanRig::VulkanRig(const HeadlessOptions& options, std::optional<plan::Shape> shape,
                     const VkPhysicalDeviceFeatures& features)
    : own(options, vulkan::system_loader(), true, features),
      context(own.host()),
      converter(own.host()),
      submission(context, own.queue()) {
  if (!shape) return;
  auto bindings = std::make_shared<vulkan::Bindings>(own.host());
  bindings->shape = *shape;
  detail::Access::state(converter).bindings = bindings;
}

std::unique_ptr<Stream> VulkanRig::stream(const FrameLayout& layout, const StreamOptions& options) {
  return std::make_unique<VulkanStream>(*this, layout, options);
}

HostImage VulkanRig::make_image(VkFormat format, Size size, VkImageUsageFlags usage, VkImageCreateFlags flags) const {
  VkImageCreateInfo info = vulkan::image_info(format, size, usage | VK_IMAGE_USAGE_TRANSFER_SRC_BIT);
  info.flags = flags;
  vulkan::Image image;
  image.handle =
      context.make(context.vk.vkCreateImage, context.vk.vkDestroyImage, info, VK_OBJECT_TYPE_IMAGE, "the host's image");
  VkMemoryRequirements needs{};
  context.vk.vkGetImageMemoryRequirements(context.host.device, image.handle.get(), &needs);
  image.memory = vulkan::allocate(context, needs, vulkan::Memory::device);
  vulkan::check(context.vk.vkBindImageMemory(context.host.device, image.handle.get(), image.memory.handle.get(), 0),
                "bind");
  const vulkan::TargetImage declared{image.handle.get(), format, info.usage, size, flags};
  return {std::move(image), declared};
}

RgbImage VulkanRig::read(const HostImage& image, RgbFormat format) {
  const Size size = image.declared.size;
  const auto buffer = vulkan::make_buffer(context, area(size) * bytes_per_pixel(format),
                                          VK_BUFFER_USAGE_TRANSFER_DST_BIT, vulkan::Memory::download, "a copy");
  run([&](VkCommandBuffer commands) {
    const VkBufferImageCopy region{0, 0, 0, vulkan::first_layer, {}, vulkan::extent_of(size)};
    context.vk.vkCmdCopyImageToBuffer(commands, image.declared.image, vulkan::transfer_read.layout, buffer.handle.get(),
                                      1, &region);
    vulkan::Barrier{vulkan::transfer_write, vulkan::host_read}.on_buffer(context, commands, buffer);
  });
  return RgbImage(RgbView(format, size, {buffer.memory.mapped, buffer.size}));
}

}  // namespace yuvgpu::test
