#include "dmabuf/whole_frame.hpp"

#include "base/access.hpp"
#include "base/numbers.hpp"
#include "colour/standards.hpp"
#include "dmabuf/import_chain.hpp"
#include "format/fourcc.hpp"

namespace yuvgpu {

std::optional<Format> format_with_samples_of(std::uint32_t drm_fourcc) {
  if (drm_fourcc == fourcc("YU08")) return Format::nv12;
  if (drm_fourcc == fourcc("YU10")) return Format::p010;
  return format_from_drm(drm_fourcc);
}

bool has_compressed_planes(const DmabufFrame& frame) { return detail::Access::compressed_planes(frame).has_value(); }

detail::DrmPlanes drm_planes_of(const DmabufFrame& frame) {
  if (has_compressed_planes(frame)) return detail::Access::compressed_planes(frame).value();
  const FrameLayout& layout = frame.layout();
  const FormatInfo& format = info(layout.format());
  if (format.drm_fourcc == 0 || format.tiled || format.chroma_block == Size{})
    fail(ErrorCode::unsupported, "drivers take no whole frames of {}", format.name);
  if (layout.is_bottom_up()) fail(ErrorCode::unsupported, "drivers take no whole frames that are bottom-up");
  detail::DrmPlanes result{.fourcc = format.drm_fourcc};
  for (int index = 0; index < layout.plane_count(); ++index) {
    const PlaneLayout place = layout.plane(index);
    result.planes[result.count++] = {frame.fd(place.buffer), place.offset, place.stride};
  }
  return result;
}

ColourHints colour_hints_for(const DmabufFrame& frame) {
  const Description& description = frame.description();
  const Matrix matrix = resolve({.matrix = description.matrix.value}, frame.layout().size()).matrix;
  const SitingFraction siting = siting_fraction(description.siting.value);
  ColourHints hints{
      .range = description.range.value, .is_cosited_across = siting.x == 0, .is_cosited_down = siting.y == 0};
  if (matrix == Matrix::bt709 || matrix == Matrix::xv709 || matrix == Matrix::smpte240m) hints.matrix = Matrix::bt709;
  if (matrix == Matrix::bt2020 || matrix == Matrix::bt2020_cl) hints.matrix = Matrix::bt2020;
  return hints;
}

}  // namespace yuvgpu
