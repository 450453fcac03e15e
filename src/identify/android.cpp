#include "identify/android.hpp"

#include <algorithm>

#include "base/numbers.hpp"

namespace yuvgpu::identify {
namespace {

/// The frames of even sides that have this stride and this many bytes, which is stride * (2 * height - 3) + 3 * width
/// - 2. No more than two do.
std::vector<AndroidBuffers> buffers_of_length(std::size_t frame_bytes, std::size_t stride) {
  std::vector<AndroidBuffers> found;
  const std::size_t least_height = frame_bytes / stride / 4 * 2;
  for (std::size_t height = std::max<std::size_t>(least_height, 4); height <= least_height + 2; height += 2) {
    const std::size_t rows = stride * (2 * height - 3);
    if (height > max_side || rows >= frame_bytes || (frame_bytes + 2 - rows) % 6 != 0) continue;
    const std::size_t width = (frame_bytes + 2 - rows) / 3;
    if (width <= std::min<std::size_t>(stride, max_side) && 2 * width > stride)
      found.push_back({{static_cast<int>(width), static_cast<int>(height)}, stride});
  }
  return found;
}

/// Flat chroma is its own shifted copy, so it proves nothing. Then only one frame with no padding is believed.
bool is_convincing(const AndroidBuffers& buffers, Bytes head, std::size_t frames) {
  const Bytes view = head.subspan(buffers.luma_bytes(), buffers.view_bytes());
  const bool is_flat = std::ranges::equal(view.subspan(2), view.first(view.size() - 2));
  return !is_flat || (frames == 1 && buffers.stride == to_size(buffers.size.width));
}

}  // namespace

bool leads_by_a_byte(Bytes one, Bytes other) {
  return std::ranges::equal(one.subspan(1), other.first(other.size() - 1));
}

std::size_t AndroidBuffers::luma_bytes() const { return stride * to_size(size.height - 1) + to_size(size.width); }

std::size_t AndroidBuffers::view_bytes() const {
  return stride * to_size(divide_up(size.height, 2) - 1) + to_size(round_up(size.width, 2)) - 1;
}

std::optional<AndroidBuffers::View> AndroidBuffers::leading_view(Bytes frame) const {
  if (frame.size() < frame_bytes()) return std::nullopt;
  const Bytes first = frame.subspan(luma_bytes(), view_bytes());
  const Bytes second = frame.subspan(luma_bytes() + view_bytes(), view_bytes());
  if (leads_by_a_byte(second, first)) return View::second;
  return leads_by_a_byte(first, second) ? std::optional(View::first) : std::nullopt;
}

std::optional<Reading> read_as_android_buffers(const Evidence& evidence, std::vector<std::size_t> strides) {
  constexpr std::size_t most_frames = 10000;
  const Hint& certain = evidence.certain;
  const bool may_be_semi_planar = !certain.format || certain.format == Format::nv12 || certain.format == Format::nv21;
  if (!evidence.length || !may_be_semi_planar) return std::nullopt;
  for (const std::optional<Size>& size : {certain.size, evidence.likely.size}) {
    if (size && size->width > 0) strides.push_back(to_size(size->width));
  }
  // The views are as long at half the stride and twice the height, so the picture must choose.
  std::optional<Reading> best;
  for (std::size_t frames = 1; frames <= most_frames; ++frames) {
    if (*evidence.length % frames != 0) continue;
    for (const std::size_t stride : strides) {
      for (const AndroidBuffers& buffers : buffers_of_length(*evidence.length / frames, stride)) {
        const std::optional<AndroidBuffers::View> leader = buffers.leading_view(evidence.head);
        if (!leader || buffers.size != certain.size.value_or(buffers.size) ||
            !is_convincing(buffers, evidence.head, frames))
          continue;
        // Android lists the planes as Y, U and V.
        const Format format =
            certain.format.value_or(leader == AndroidBuffers::View::first ? Format::nv12 : Format::nv21);
        const FrameLayout layout(format, buffers.size, {.strides = {stride}});
        const double roughness = roughness_of(evidence.head, layout).value_or(0);
        if (!best || roughness < best->roughness)
          best = Reading{.layout = layout,
                         .frame_bytes = buffers.frame_bytes(),
                         .frames = frames,
                         .roughness = roughness,
                         .has_repeated_chroma = true};
      }
    }
  }
  return best;
}

}  // namespace yuvgpu::identify
