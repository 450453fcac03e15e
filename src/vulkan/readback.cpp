#include "vulkan/readback.hpp"

#include "vulkan/submission.hpp"

namespace yuvgpu::vulkan {

void copy_for_host(const Context& context, VkCommandBuffer commands, const Image& image, Size size,
                   const Buffer& buffer) {
  const VkBufferImageCopy region{0, 0, 0, first_layer, {}, extent_of(size)};
  context.vk.vkCmdCopyImageToBuffer(commands, image.handle.get(), transfer_read.layout, buffer.handle.get(), 1,
                                    &region);
  Barrier{transfer_write, host_read}.on_buffer(context, commands, buffer);
}

RgbImage read_result(ConverterState& converter, VkQueue queue, const std::shared_ptr<picture::Planes>& planes,
                     const Options& options, bool is_held) {
  const Bindings& bindings = *converter.bindings;
  constexpr RgbFormat format = RgbFormat::rgba16f;
  const Size size = options.scale.value();
  // It is small enough for any coherent memory, which a host's own allocator is sure to have.
  const Buffer buffer = make_buffer(bindings, area(size) * bytes_per_pixel(format), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT,
                                    Memory::upload, "the samples that check an import");
  TargetState target = make_buffer_target(converter.bindings, buffer, format, size);
  const Frames frames(picture::Picture{{planes}});
  const Prepared work = prepare(converter, frames, target, options, {});

  Submission submission(bindings, queue);
  VkCommandBuffer commands = submission.begin();
  static_cast<PlanesState&>(*planes).borrow(
      commands, is_held, [&] { run(commands, work, frames.inputs(), target, {.after = host_read}); });
  submission.submit();
  submission.wait();
  return RgbImage(RgbView(format, size, read_mapped(bindings, buffer)));
}

}  // namespace yuvgpu::vulkan
