#include "vulkan/offscreen.hpp"

#include <yuvgpu/vulkan/stream.hpp>

#include "vulkan/own_pass.hpp"
#include "vulkan/readback.hpp"

namespace yuvgpu::vulkan {
namespace {

constexpr VkFormat offscreen_format = VK_FORMAT_R8G8B8A8_UNORM;

}  // namespace

Offscreen::Offscreen(const Host& host, const Context& context, VkQueue queue)
    : context_(context),
      render_pass_(make_clearing_pass(context, offscreen_format)),
      renderer_(host, 1),
      submission_(context, queue) {}

RgbImage Offscreen::draw(const detail::Drawing& drawing, const ImportOptions& imports) {
  const Size size = drawing.size;
  constexpr VkImageUsageFlags usage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT;
  const Image image =
      make_image(context_, image_info(offscreen_format, size, usage), Memory::device, "the self-test's attachment");
  const Owned<VkFramebuffer> framebuffer = make_framebuffer(context_, render_pass_.get(), image.view.get(), size);
  const Buffer result =
      make_buffer(context_, 4 * area(size), VK_BUFFER_USAGE_TRANSFER_DST_BIT, Memory::download, "the result");
  const DrawPass pass{.render_pass = render_pass_.get(), .format = offscreen_format};

  Stream stream(renderer_, imports);
  for (const AnyFrame& frame : drawing.frames) {
    renderer_.next_frame();
    VkCommandBuffer commands = submission_.begin();
    stream.update(commands, frame);
    const Tile tile = stream.prepare_draw(commands, pass, {0, 0, size.width, size.height}, drawing.display);
    Barrier{{}, drawn_into}.on_image(context_, commands, image.handle.get());
    begin_clearing_pass(context_, commands, pass.render_pass, framebuffer.get(), size, drawing.scene);
    stream.draw(commands, tile);
    context_.vk.vkCmdEndRenderPass(commands);
    Barrier{drawn_into, transfer_read}.on_image(context_, commands, image.handle.get());
    copy_for_host(context_, commands, image, size, result);
    submission_.submit();
    submission_.wait();
  }
  return RgbImage(RgbView(RgbFormat::rgba8, size, read_mapped(context_, result)));
}

}  // namespace yuvgpu::vulkan
