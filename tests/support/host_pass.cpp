#include "support/host_pass.hpp"

#define LOADED(function) rig_.load<PFN_##function>(#function)

namespace yuvgpu::test {
namespace {

constexpr VkFormat second_format = VK_FORMAT_R16G16B16A16_SFLOAT;
constexpr VkClearValue magenta{{{1, 0, 1, 1}}};  // As depth, it is 1.

/// Any use of an attachment.
constexpr vulkan::ImageUse attached(VkImageLayout layout) {
  return {layout, VK_PIPELINE_STAGE_ALL_GRAPHICS_BIT, VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT};
}

}  // namespace

vulkan::MoreExtensions PassOptions::extensions() const {
  static constexpr std::array names{VK_KHR_DYNAMIC_RENDERING_EXTENSION_NAME,
                                    VK_KHR_DEPTH_STENCIL_RESOLVE_EXTENSION_NAME,
                                    VK_KHR_CREATE_RENDERPASS_2_EXTENSION_NAME};
  static constexpr VkPhysicalDeviceDynamicRenderingFeaturesKHR enabled{
      VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_DYNAMIC_RENDERING_FEATURES_KHR, nullptr, VK_TRUE};
  return dynamic_rendering ? vulkan::MoreExtensions{names, &enabled} : vulkan::MoreExtensions{};
}

HostPass::HostPass(const VulkanHost& rig, const PassOptions& options)
    : rig_(rig), options_(options), colours_(options.has_second_colour ? 2 : 1) {
  const auto add_colours = [&](VkSampleCountFlagBits samples) {
    add_attachment(options.format, samples);
    if (options.has_second_colour) add_attachment(second_format, samples);
  };
  add_colours(options.samples);
  if (resolves()) add_colours(VK_SAMPLE_COUNT_1_BIT);
  if (has_depth()) add_attachment(options.depth_format, options.samples);
  if (!options.dynamic_rendering) make_render_pass();
}

void HostPass::add_attachment(VkFormat format, VkSampleCountFlagBits samples) {
  VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT;
  VkImageSubresourceRange range = vulkan::whole_image;
  VkImageLayout layout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL;
  if (format == options_.depth_format) {
    usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT;
    range.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT;
    layout = VK_IMAGE_LAYOUT_DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
  }
  VkImageCreateInfo info = vulkan::image_info(format, options_.size, usage);
  info.samples = samples;
  HostImage image = rig_.make_image(info);
  vulkan::Owned<VkImageView> view = vulkan::make_view(rig_.context, image.declared.image, format, usage, range);
  attachments_.push_back({std::move(image), std::move(view), range, layout, samples});
}

void HostPass::make_render_pass() {
  std::vector<VkAttachmentDescription> described;
  std::vector<VkAttachmentReference> references;
  std::vector<VkImageView> views;
  for (const Attachment& attachment : attachments_) {
    references.push_back({static_cast<std::uint32_t>(views.size()), attachment.layout});
    views.push_back(attachment.view.get());
    described.push_back({.format = attachment.image.declared.format,
                         .samples = attachment.samples,
                         .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                         .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                         .stencilStoreOp = VK_ATTACHMENT_STORE_OP_DONT_CARE,
                         .initialLayout = attachment.layout,
                         .finalLayout = attachment.layout});
  }
  const VkSubpassDescription subpass{.colorAttachmentCount = colours_,
                                     .pColorAttachments = references.data(),
                                     .pResolveAttachments = resolves() ? &references[colours_] : nullptr,
                                     .pDepthStencilAttachment = has_depth() ? &references.back() : nullptr};
  // The first of two subpasses differs from the second, so that a pipeline for one is not valid in the other.
  std::vector<VkSubpassDescription> subpasses{subpass};
  if (options_.in_second_subpass) subpasses.insert(subpasses.begin(), VkSubpassDescription{});
  const auto count = static_cast<std::uint32_t>(views.size());
  const VkRenderPassCreateInfo pass{
      VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO,    nullptr,         0, count, described.data(),
      static_cast<std::uint32_t>(subpasses.size()), subpasses.data()};
  render_pass_ = rig_.context.make(LOADED(vkCreateRenderPass), LOADED(vkDestroyRenderPass), pass,
                                   VK_OBJECT_TYPE_RENDER_PASS, "a pass");

  const VkExtent2D extent = whole_area().extent;
  const VkFramebufferCreateInfo framebuffer{VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                            nullptr,
                                            0,
                                            render_pass_.get(),
                                            count,
                                            views.data(),
                                            extent.width,
                                            extent.height,
                                            1};
  framebuffer_ = rig_.context.make(LOADED(vkCreateFramebuffer), LOADED(vkDestroyFramebuffer), framebuffer,
                                   VK_OBJECT_TYPE_FRAMEBUFFER, "a framebuffer");
}

VkRect2D HostPass::whole_area() const {
  const VkExtent3D extent = vulkan::extent_of(options_.size);
  return {{}, {extent.width, extent.height}};
}

vulkan::DrawPass HostPass::described() const {
  return {.render_pass = render_pass_.get(),
          .subpass = options_.in_second_subpass ? 1U : 0U,
          .format = options_.format,
          .samples = options_.samples,
          .depth_format = options_.depth_format,
          .colour_attachments = colours_,
          .other_formats = {options_.has_second_colour ? second_format : VK_FORMAT_UNDEFINED}};
}

const HostImage& HostPass::result(std::size_t colour) const {
  return attachments_[resolves() ? colours_ + colour : colour].image;
}

void HostPass::begin_render_pass(VkCommandBuffer commands) const {
  const std::vector<VkClearValue> clears(attachments_.size(), magenta);
  const VkRenderPassBeginInfo info{
      VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,  nullptr,      render_pass_.get(), framebuffer_.get(), whole_area(),
      static_cast<std::uint32_t>(clears.size()), clears.data()};
  LOADED(vkCmdBeginRenderPass)(commands, &info, VK_SUBPASS_CONTENTS_INLINE);
  if (options_.in_second_subpass) LOADED(vkCmdNextSubpass)(commands, VK_SUBPASS_CONTENTS_INLINE);
}

void HostPass::begin_rendering(VkCommandBuffer commands) const {
  std::vector<VkRenderingAttachmentInfoKHR> used;
  used.reserve(attachments_.size());
  for (const Attachment& attachment : attachments_) {
    used.push_back({.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO_KHR,
                    .imageView = attachment.view.get(),
                    .imageLayout = attachment.layout,
                    .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                    .clearValue = magenta});
  }
  for (std::size_t colour = 0; colour < colours_ && resolves(); ++colour) {
    used[colour].resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT;
    used[colour].resolveImageView = used[colours_ + colour].imageView;
    used[colour].resolveImageLayout = used[colours_ + colour].imageLayout;
  }
  const VkRenderingInfoKHR info{
      VK_STRUCTURE_TYPE_RENDERING_INFO_KHR, nullptr, 0, whole_area(), 1, 0, colours_, used.data(),
      has_depth() ? &used.back() : nullptr};
  LOADED(vkCmdBeginRenderingKHR)(commands, &info);
}

void HostPass::record(VkCommandBuffer commands, const std::function<void()>& inside) const {
  for (const Attachment& attachment : attachments_)
    vulkan::Barrier{{}, attached(attachment.layout)}.on_image(rig_.context, commands, attachment.image.declared.image,
                                                              attachment.range);
  if (options_.dynamic_rendering) {
    begin_rendering(commands);
    inside();
    LOADED(vkCmdEndRenderingKHR)(commands);
  } else {
    begin_render_pass(commands);
    inside();
    LOADED(vkCmdEndRenderPass)(commands);
  }
  const vulkan::Barrier to_be_read{attached(VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL), vulkan::transfer_read};
  for (std::size_t colour = 0; colour < colours_; ++colour)
    to_be_read.on_image(rig_.context, commands, result(colour).declared.image);
}

}  // namespace yuvgpu::test
