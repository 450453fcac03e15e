// ImportMode::dmabuf_frame: one image for all planes, read through a Y'CbCr sampler.
#include "dmabuf/whole_frame.hpp"
#include "plan/whole_frame.hpp"
#include "vulkan/external_memory.hpp"
#include "vulkan/planes.hpp"
#include "vulkan/ycbcr_formats.hpp"

namespace yuvgpu::vulkan {
namespace {

/// The nearest to the frame's siting that the device offers, with a linear filter if it has one.
plan::YcbcrSampler sampler_for(const Context& context, const DmabufFrame& frame, const YcbcrFormat& format,
                               VkFormatFeatureFlags features) {
  const bool has_cosited = (features & VK_FORMAT_FEATURE_COSITED_CHROMA_SAMPLES_BIT) != 0;
  const bool has_midpoint = (features & VK_FORMAT_FEATURE_MIDPOINT_CHROMA_SAMPLES_BIT) != 0;
  if (!has_cosited && !has_midpoint)
    fail(ErrorCode::unsupported, "the driver has no Y'CbCr sampler for {}", to_string(format.format));
  const auto is_cosited = [&](bool wanted) { return wanted ? has_cosited : !has_midpoint; };
  const ColourHints hints = colour_hints_for(frame);
  const bool filters_chroma = (features & VK_FORMAT_FEATURE_SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER_BIT) != 0;
  return {.format = format.format,
          .swaps_chroma = format.swaps_chroma,
          .is_cosited_across = is_cosited(hints.is_cosited_across),
          .is_cosited_down = is_cosited(hints.is_cosited_down),
          .is_linear = filters_chroma && context.filters(format.format, frame.modifier())};
}

void check_planes(const DmabufFrame& frame, std::span<const DmabufPlane> planes) {
  const Size size = frame.layout().size();
  const FormatInfo& format = info(frame.layout().format());
  if (size.width % format.chroma_block.width != 0 || size.height % format.chroma_block.height != 0)
    fail(ErrorCode::unsupported, "Vulkan has no {} image of the odd size {}x{}", format.name, size.width, size.height);
  for (std::size_t index = 0; index < planes.size(); ++index) {
    if (!are_same_dmabuf(planes[0].fd, planes[index].fd))
      fail(ErrorCode::unsupported, "its planes are in several buffers");
    check_safe_pitch(frame, static_cast<int>(index), planes[index].stride);
  }
}

}  // namespace

PlanesState import_whole(const SharedBindings& bindings, const DmabufFrame& frame, Reader reader) {
  require_extensions(bindings->missing_for_images);
  if (!bindings->host.sampler_ycbcr_conversion) require_extensions("the feature samplerYcbcrConversion");
  const FrameLayout& layout = frame.layout();
  const detail::DrmPlanes drm = drm_planes_of(frame);
  const auto planes = std::span(drm.planes).first(drm.count);
  const std::optional<YcbcrFormat> format = ycbcr_format_for(layout.format());
  if (!format) fail(ErrorCode::unsupported, "Vulkan has no format for {}", info(layout.format()).name);
  check_planes(frame, planes);
  const VkFormatFeatureFlags features = check_listed(*bindings, format->format, frame.modifier(), planes.size());

  plan::Source source = plan::whole_frame_source(layout, plan::Fetch::whole_yuv);
  source.ycbcr = sampler_for(*bindings, frame, *format, features);
  source.can_be_filtered = source.ycbcr.is_linear;
  PlanesState state(bindings, source, picture::Origin::imported, reader);
  Image& image = state.images[0];
  image = import_image(*bindings, image_info(format->format, layout.size(), VK_IMAGE_USAGE_SAMPLED_BIT),
                       frame.modifier(), planes, "the whole frame");

  const VkSamplerYcbcrConversionInfo conversion{VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_INFO, nullptr,
                                                bindings->conversion_of(source.ycbcr)};
  image.view =
      make_view(*bindings, image.handle.get(), format->format, VK_IMAGE_USAGE_SAMPLED_BIT, whole_image, &conversion);
  state.descriptors = bindings->source(source.ycbcr, {VK_NULL_HANDLE, image.view.get(), state.sampled.layout});
  return state;
}

}  // namespace yuvgpu::vulkan
