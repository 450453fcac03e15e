#include "vulkan/to_yuv.hpp"

#include "base/access.hpp"
#include "vulkan/barrier.hpp"
#include "vulkan/converter.hpp"
#include "vulkan/pipeline.hpp"
#include "vulkan/planes.hpp"
#include "vulkan/target.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

/// Words that are partly padding are read as well as written.
constexpr ImageUse kernel_use{.stages = shader_write.stages, .access = shader_write.access | shader_read.access};

VkFormat without_srgb(VkFormat format) {
  if (format == VK_FORMAT_R8G8B8A8_SRGB) return VK_FORMAT_R8G8B8A8_UNORM;
  return format == VK_FORMAT_B8G8R8A8_SRGB ? VK_FORMAT_B8G8R8A8_UNORM : format;
}

YuvTarget with_descriptors(YuvTargetState target) {
  const FrameLayout& layout = target.planes.layout;
  for (const Buffer& buffer : target.owned) target.buffers.push_back(buffer.handle.get());
  std::vector<VkDescriptorBufferInfo> planes;
  for (int plane = 0; plane < layout.plane_count(); ++plane) {
    const int buffer = layout.plane(plane).buffer;
    const std::size_t bytes = plan::bound_bytes(layout, buffer);
    check_storage_range(*target.bindings, bytes, "a YUV buffer");
    planes.push_back({target.buffers[to_size(buffer)], 0, bytes});
  }
  target.descriptors = target.bindings->destination(planes, target.planes.geometry());
  return Access::make<YuvTarget>(std::move(target));
}

std::pair<plan::Pass, VkPipeline> prepare_work(const Converter& converter, const SourceState& source,
                                               const YuvTargetState& target, const Options& options) {
  auto& state = Access::state(converter);
  if (source.bindings != state.bindings) refuse("the source belongs to another converter");
  if (target.bindings != state.bindings) refuse("the target belongs to another converter");
  const plan::Pass pass = plan::plan_to_yuv(source.picture, target.planes, options, state.bindings->settings);
  return {pass, state.pipeline_for(pass.program)};
}

/// The barriers around the kernel's use of its buffers.
std::pair<Barrier, Barrier> buffer_barriers(const YuvTargetState& target, const YuvPlacement& placement) {
  const std::uint32_t ours = target.bindings->host.queue_family;
  if (target.imported)
    return {{foreign_use, kernel_use, VK_QUEUE_FAMILY_FOREIGN_EXT, ours},
            {kernel_use, foreign_use, ours, VK_QUEUE_FAMILY_FOREIGN_EXT}};
  if (target.images.empty()) return {{placement.before, kernel_use}, {kernel_use, placement.after}};
  const ImageUse earlier_frames{.stages = kernel_use.stages | transfer_read.stages, .access = shader_write.access};
  return {{earlier_frames, kernel_use}, {kernel_use, transfer_read}};
}

}  // namespace

Source Converter::make_source(const SourceImage& image, VkImageLayout layout) {
  const SharedBindings bindings = Access::state(*this).bindings;
  if (image.image == VK_NULL_HANDLE) refuse("the source's image is null");
  if ((image.usage & VK_IMAGE_USAGE_SAMPLED_BIT) == 0)
    refuse("the source needs VK_IMAGE_USAGE_SAMPLED_BIT, and has {}", usage_text(image.usage));
  check_size(image.size, "the source");
  // The view puts red first, whatever the order in memory.
  const RgbFormat format =
      memory_order(image.format) == RgbFormat::bgra8 ? RgbFormat::rgba8 : memory_order(image.format);
  const VkFormat view =
      (image.flags & VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT) != 0 ? without_srgb(image.format) : image.format;
  SourceState source{bindings,
                     {image.size, format, view != without_srgb(view)},
                     make_view(*bindings, image.image, view, VK_IMAGE_USAGE_SAMPLED_BIT,
                               {VK_IMAGE_ASPECT_COLOR_BIT, image.mip_level, 1, image.array_layer, 1})};
  const std::array views{VkDescriptorImageInfo{VK_NULL_HANDLE, source.view.get(), layout}};
  source.descriptors = bindings->source(views, {});
  return Access::make<Source>(std::move(source));
}

YuvTarget Converter::wrap_yuv_buffers(const FrameLayout& layout, std::span<const HostBuffer> buffers) {
  const SharedBindings bindings = Access::state(*this).bindings;
  YuvTargetState target{bindings, plan::yuv_planes(layout, bindings->settings)};
  if (buffers.size() != to_size(layout.buffer_count()))
    refuse("{} buffers were given, but the layout has {}", buffers.size(), layout.buffer_count());
  for (int index = 0; index < layout.buffer_count(); ++index) {
    const HostBuffer& given = buffers[to_size(index)];
    if (given.buffer == VK_NULL_HANDLE) refuse("buffer {} is null", index);
    if (given.size < plan::bound_bytes(layout, index))
      refuse("buffer {} has {} bytes, and needs {}", index, given.size, plan::bound_bytes(layout, index));
    target.buffers.push_back(given.buffer);
  }
  return with_descriptors(std::move(target));
}

YuvTarget Converter::wrap_yuv_planes(Format format, Size size, std::span<const HostPlaneImage> planes) {
  const SharedBindings bindings = Access::state(*this).bindings;
  const FrameLayout layout = plan::working_layout(format, size);
  plan::PlanesState textures{plan::host_source(format, size, planes.size()), plan::Origin::wrapped};
  YuvTargetState target{bindings, plan::yuv_planes(layout, bindings->settings)};
  for (int index = 0; index < layout.plane_count(); ++index) {
    const HostPlaneImage& given = planes[to_size(index)];
    const plan::SourcePlane& plane = textures.source.plane(index);
    const VkFormat needed = texel_format(plan::Fetch::plain, plane);
    if (given.image == VK_NULL_HANDLE) refuse("the image of plane {} is null", index);
    if (given.format != needed)
      refuse("plane {} of {} must be {}, not {}", index, info(format).name, to_string(needed), to_string(given.format));
    textures.check_host_size(index, given.size);
    const auto row_texels = static_cast<std::uint32_t>(layout.plane(index).stride / to_size(plane.texel_bytes));
    target.images.push_back(
        {given.image, {layout.plane(index).offset, row_texels, 0, first_layer, {}, extent_of(plane.size)}});
  }
  target.owned.push_back(make_buffer(*bindings, layout.stored_bytes(),
                                     VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT,
                                     Memory::device, "the buffer that is copied to the planes"));
  return with_descriptors(std::move(target));
}

YuvTarget Converter::import_yuv_target(const DmabufFrame& frame) {
  const SharedBindings bindings = Access::state(*this).bindings;
  YuvTargetState target{
      .bindings = bindings, .planes = plan::yuv_planes(frame.layout(), bindings->settings), .imported = true};
  if (frame.modifier() != linear_modifier)
    fail(ErrorCode::unsupported, "only linear DMA-BUFs can be written, not {}", modifier_text(frame.modifier()));
  for (int index = 0; index < frame.layout().buffer_count(); ++index)
    target.owned.push_back(import_buffer(*bindings, frame, index));
  return with_descriptors(std::move(target));
}

void Converter::prepare(const Source& source, YuvTarget& target, const Options& options) {
  prepare_work(*this, Access::state(source), Access::state(target), options);
}

void Converter::record(VkCommandBuffer commands, const Source& source, YuvTarget& target, const Options& options,
                       const YuvPlacement& placement) {
  const SourceState& from = Access::state(source);
  const YuvTargetState& to = Access::state(target);
  check_commands(commands);
  if (placement.before.stages == 0 || placement.after.stages == 0) refuse("a placement's stages must not be 0");
  if (!to.images.empty() && placement.after.layout == VK_IMAGE_LAYOUT_UNDEFINED)
    refuse("the planes cannot be left in the layout UNDEFINED");
  const auto [pass, pipeline] = prepare_work(*this, from, to, options);
  const Bindings& bindings = *to.bindings;
  const auto [before, after] = buffer_barriers(to, placement);
  for (VkBuffer buffer : to.buffers) before.on_buffer(bindings, commands, buffer);
  dispatch(bindings, commands, pipeline, pass, from.descriptors, to.descriptors);
  for (VkBuffer buffer : to.buffers) after.on_buffer(bindings, commands, buffer);
  for (const auto& [image, region] : to.images) {
    Barrier{placement.before, transfer_write}.on_image(bindings, commands, image);
    bindings.vk.vkCmdCopyBufferToImage(commands, to.buffers.front(), image, transfer_write.layout, 1, &region);
    Barrier{transfer_write, placement.after}.on_image(bindings, commands, image);
  }
}

Source::Source(std::unique_ptr<State> state) : state_(std::move(state)) {}
Source::Source(Source&&) noexcept = default;
Source& Source::operator=(Source&&) noexcept = default;
Source::~Source() = default;

YuvTarget::YuvTarget(std::unique_ptr<State> state) : state_(std::move(state)) {}
YuvTarget::YuvTarget(YuvTarget&&) noexcept = default;
YuvTarget& YuvTarget::operator=(YuvTarget&&) noexcept = default;
YuvTarget::~YuvTarget() = default;

}  // namespace yuvgpu::vulkan
