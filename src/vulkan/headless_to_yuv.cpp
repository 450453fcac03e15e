#include "vulkan/headless_to_yuv.hpp"

#include "base/access.hpp"
#include "format/samples.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/converter.hpp"
#include "vulkan/target.hpp"

namespace yuvgpu::vulkan {

HeadlessToYuv::HeadlessToYuv(Converter& converter, VkQueue queue)
    : converter_(converter), bindings_(detail::Access::state(converter).bindings), submission_(*bindings_, queue) {}

void HeadlessToYuv::make_input(Size size, RgbFormat format) {
  input_.reset();
  const VkImageCreateInfo info =
      image_info(format == RgbFormat::bgra8 ? VK_FORMAT_B8G8R8A8_UNORM : image_format(format), size,
                 VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT);
  Image image = make_image(*bindings_, info, Memory::device, "the RGB picture");
  Source source = converter_.make_source({image.handle.get(), info.format, info.usage, size}, shader_read.layout);
  input_ = Input{size, format,
                 make_buffer(*bindings_, area(size) * bytes_per_pixel(format), VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
                             Memory::upload, "the RGB picture's staging"),
                 std::move(image), std::move(source)};
}

void HeadlessToYuv::convert(const RgbView& rgb, YuvTarget& target, const Options& options) {
  if (!input_ || input_->size != rgb.size() || input_->format != rgb.format()) make_input(rgb.size(), rgb.format());
  converter_.prepare(input_->source, target, options);
  std::uint8_t* out = input_->staging.memory.mapped;
  for (int y = 0; y < rgb.size().height; ++y) out = std::ranges::copy(rgb.row(y), out).out;

  VkCommandBuffer commands = submission_.begin();
  VkImage image = input_->image.handle.get();
  const VkBufferImageCopy region{0, 0, 0, first_layer, {}, extent_of(rgb.size())};
  Barrier{{}, transfer_write}.on_image(*bindings_, commands, image);
  bindings_->vk.vkCmdCopyBufferToImage(commands, input_->staging.handle.get(), image, transfer_write.layout, 1,
                                       &region);
  Barrier{transfer_write, shader_read}.on_image(*bindings_, commands, image);
  converter_.record(commands, input_->source, target, options, {.after = host_read});
  submission_.submit();
  submission_.wait();
}

std::size_t HeadlessToYuv::convert(const RgbView& rgb, const MutableFrame& frame, const Options& options) {
  const FrameLayout layout = plan::working_layout(frame.layout().format(), frame.layout().size());
  if (!output_ || output_->layout != layout) {
    output_.reset();
    Buffer buffer = make_buffer(*bindings_, layout.stored_bytes(), VK_BUFFER_USAGE_STORAGE_BUFFER_BIT, Memory::download,
                                "the YUV frame");
    YuvTarget target = converter_.wrap_yuv_buffers(layout, std::array{HostBuffer{buffer.handle.get(), buffer.size}});
    output_ = Output{layout, std::move(buffer), std::move(target)};
  }
  convert(rgb, output_->target, options);
  return copy_rows(Frame(layout, read_mapped(*bindings_, output_->buffer)), frame);
}

}  // namespace yuvgpu::vulkan
