#include "vulkan/to_yuv.hpp"

#include "base/access.hpp"
#include "vulkan/external_memory.hpp"
#include "vulkan/run.hpp"

namespace yuvgpu::vulkan {
namespace {

using detail::Access;

VkFormat without_srgb(VkFormat format) {
  if (format == VK_FORMAT_R8G8B8A8_SRGB) return VK_FORMAT_R8G8B8A8_UNORM;
  return format == VK_FORMAT_B8G8R8A8_SRGB ? VK_FORMAT_B8G8R8A8_UNORM : format;
}

/// `buffers` has one for each of the layout's.
Descriptors describe_planes(const Bindings& bindings, const plan::Source& planes, std::span<const VkBuffer> buffers) {
  std::vector<VkDescriptorBufferInfo> ranges;
  for (int plane = 0; plane < planes.plane_count(); ++plane) {
    const int buffer = planes.layout.plane(plane).buffer;
    const std::size_t bytes = plan::bound_bytes(planes.layout, buffer);
    check_storage_range(bindings, bytes, "a YUV buffer");
    ranges.push_back({buffers[to_size(buffer)], 0, bytes});
  }
  return bindings.destination(ranges, planes.geometry());
}

YuvTarget with_descriptors(YuvTargetState state) {
  TargetState& target = state.target;
  target.descriptors = describe_planes(*target.bindings, state.destination.planes, target.buffers);
  return Access::make<YuvTarget>(std::move(state));
}

Prepared prepare_to_yuv(const Converter& converter, const SourceState& from, YuvTargetState& to,
                        const Options& options) {
  auto& state = Access::state(converter);
  if (from.bindings != state.bindings) refuse("the source belongs to another converter");
  if (to.target.bindings != state.bindings) refuse("the target belongs to another converter");
  return prepare(state, plan::plan_to_yuv(from.picture, to.destination, options, state.bindings->settings), to.target);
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
  YuvTargetState state{plan::yuv_buffers(layout, bindings->settings), {bindings}};
  if (buffers.size() != to_size(layout.buffer_count()))
    refuse("{} buffers were given, but the layout has {}", buffers.size(), layout.buffer_count());
  for (int index = 0; index < layout.buffer_count(); ++index) {
    const HostBuffer& given = buffers[to_size(index)];
    if (given.buffer == VK_NULL_HANDLE) refuse("buffer {} is null", index);
    if (given.size < plan::bound_bytes(layout, index))
      refuse("buffer {} has {} bytes, and needs {}", index, given.size, plan::bound_bytes(layout, index));
    state.target.buffers.push_back(given.buffer);
  }
  return with_descriptors(std::move(state));
}

YuvTarget Converter::wrap_yuv_planes(Format format, Size size, std::span<const HostPlaneImage> planes) {
  const SharedBindings bindings = Access::state(*this).bindings;
  std::ignore = plan::working_layout(format, size);  // This names a format that cannot be written.
  plan::Source textures = plan::host_source(format, size, planes.size());
  YuvTargetState state{plan::yuv_textures(textures, bindings->settings), {bindings}};
  for (int index = 0; index < textures.plane_count(); ++index) {
    const HostPlaneImage& given = planes[to_size(index)];
    if (given.image == VK_NULL_HANDLE) refuse("the image of plane {} is null", index);
    check_plane_format(textures, index, given.format);
    textures.take_host_size(index, given.size);
    state.target.images.push_back(given.image);
  }
  const plan::Source& working = state.destination.planes;
  Buffer buffer = make_buffer(*bindings, working.layout.stored_bytes(),
                              VK_BUFFER_USAGE_STORAGE_BUFFER_BIT | VK_BUFFER_USAGE_TRANSFER_SRC_BIT, Memory::device,
                              "the buffer that is copied to the planes");
  Descriptors descriptors = describe_planes(*bindings, working, std::array{buffer.handle.get()});
  state.target.memory->add({std::move(buffer), std::move(descriptors)});
  return Access::make<YuvTarget>(std::move(state));
}

YuvTarget Converter::import_yuv_target(const DmabufFrame& frame) {
  const SharedBindings bindings = Access::state(*this).bindings;
  YuvTargetState state{plan::yuv_buffers(frame.layout(), bindings->settings),
                       {.bindings = bindings, .is_imported = true}};
  if (frame.modifier() != linear_modifier)
    fail(ErrorCode::unsupported, "only linear DMA-BUFs can be written, not {}", modifier_text(frame.modifier()));
  for (int index = 0; index < frame.layout().buffer_count(); ++index) {
    state.imported.push_back(import_buffer(*bindings, frame, index));
    state.target.buffers.push_back(state.imported.back().handle.get());
  }
  return with_descriptors(std::move(state));
}

void Converter::prepare(const Source& source, YuvTarget& target, const Options& options) {
  prepare_to_yuv(*this, Access::state(source), Access::state(target), options);
}

void Converter::record(VkCommandBuffer commands, const Source& source, YuvTarget& target, const Options& options,
                       const YuvPlacement& placement) {
  const SourceState& from = Access::state(source);
  YuvTargetState& to = Access::state(target);
  check_commands(commands);
  if (placement.before.stages == 0 || placement.after.stages == 0) refuse("a placement's stages must not be 0");
  if (!to.target.images.empty() && placement.after.layout == VK_IMAGE_LAYOUT_UNDEFINED)
    refuse("the planes cannot be left in the layout UNDEFINED");
  run(commands, prepare_to_yuv(*this, from, to, options), {from.descriptors.set}, to.target,
      {.before = placement.before, .after = placement.after});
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
