#include "bench/wall/attachment.hpp"

#include "format/extent.hpp"
#include "vulkan/barrier.hpp"

#define FUNCTION_OF(host, name) reinterpret_cast<PFN_##name>((host).get_instance_proc_addr((host).instance, #name))

namespace yuvgpu::bench::wall {
namespace {

constexpr VkFormat attachment_format = VK_FORMAT_R8G8B8A8_UNORM;
constexpr VkExtent3D attachment_extent = vulkan::extent_of(attachment_size);
constexpr vulkan::ImageUse attached{VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
                                    VK_PIPELINE_STAGE_COLOR_ATTACHMENT_OUTPUT_BIT,
                                    VK_ACCESS_COLOR_ATTACHMENT_WRITE_BIT};

}  // namespace

Attachment::Attachment(const SharedDevice& device)
    : device_(device),
      begin_render_pass_(FUNCTION_OF(device.context().host, vkCmdBeginRenderPass)),
      end_render_pass_(FUNCTION_OF(device.context().host, vkCmdEndRenderPass)) {
  const vulkan::Context& context = device.context();
  constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
  image_ = vulkan::make_image(context, vulkan::image_info(attachment_format, attachment_size, usage),
                              vulkan::Memory::device, "the wall");

  const VkAttachmentDescription description{.format = attachment_format,
                                            .samples = VK_SAMPLE_COUNT_1_BIT,
                                            .loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                            .initialLayout = attached.layout,
                                            .finalLayout = attached.layout};
  const VkAttachmentReference colour{0, attached.layout};
  const VkSubpassDescription subpass{.colorAttachmentCount = 1, .pColorAttachments = &colour};
  const VkRenderPassCreateInfo pass{
      VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, nullptr, 0, 1, &description, 1, &subpass};
  render_pass_ =
      context.make(FUNCTION_OF(context.host, vkCreateRenderPass), FUNCTION_OF(context.host, vkDestroyRenderPass), pass,
                   VK_OBJECT_TYPE_RENDER_PASS, "a pass");

  VkImageView view = image_.view.get();
  const VkFramebufferCreateInfo framebuffer{.sType = VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO,
                                            .renderPass = render_pass_.get(),
                                            .attachmentCount = 1,
                                            .pAttachments = &view,
                                            .width = attachment_extent.width,
                                            .height = attachment_extent.height,
                                            .layers = 1};
  framebuffer_ =
      context.make(FUNCTION_OF(context.host, vkCreateFramebuffer), FUNCTION_OF(context.host, vkDestroyFramebuffer),
                   framebuffer, VK_OBJECT_TYPE_FRAMEBUFFER, "a framebuffer");
}

vulkan::DrawPass Attachment::pass() const {
  return {.render_pass = render_pass_.get(),
          .format = attachment_format,
          .render_area = {0, 0, attachment_size.width, attachment_size.height}};
}

void Attachment::begin_pass(VkCommandBuffer commands) const {
  constexpr vulkan::ImageUse last_repaint{VK_IMAGE_LAYOUT_UNDEFINED, attached.stages, attached.access};
  vulkan::Barrier{last_repaint, attached}.on_image(device_.context(), commands, image_.handle.get());
  const VkRenderPassBeginInfo begin{.sType = VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO,
                                    .renderPass = render_pass_.get(),
                                    .framebuffer = framebuffer_.get(),
                                    .renderArea = {{}, {attachment_extent.width, attachment_extent.height}}};
  begin_render_pass_(commands, &begin, VK_SUBPASS_CONTENTS_INLINE);
}

void Attachment::end_pass(VkCommandBuffer commands) const { end_render_pass_(commands); }

RgbImage Attachment::read() const {
  const vulkan::Context& context = device_.context();
  const vulkan::Buffer buffer =
      vulkan::make_buffer(context, 4 * area(attachment_size), VK_BUFFER_USAGE_TRANSFER_DST_BIT,
                          vulkan::Memory::download, "a copy of the wall");
  vulkan::Submission submission(context, device_.queue());
  VkCommandBuffer commands = submission.begin();
  vulkan::Barrier{attached, vulkan::transfer_read}.on_image(context, commands, image_.handle.get());
  const VkBufferImageCopy region{0, 0, 0, vulkan::first_layer, {}, attachment_extent};
  context.vk.vkCmdCopyImageToBuffer(commands, image_.handle.get(), vulkan::transfer_read.layout, buffer.handle.get(), 1,
                                    &region);
  vulkan::Barrier{vulkan::transfer_write, vulkan::host_read}.on_buffer(context, commands, buffer);
  submission.submit();
  submission.wait();
  return RgbImage(RgbView(RgbFormat::rgba8, attachment_size, vulkan::read_mapped(context, buffer)));
}

}  // namespace yuvgpu::bench::wall

#undef FUNCTION_OF
