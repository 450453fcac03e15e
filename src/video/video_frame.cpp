#include <cstring>
#include <yuvgpu/video_frame.hpp>

#include "base/access.hpp"
#include "base/text.hpp"
#include "dmabuf/import_chain.hpp"
#include "dmabuf/mapping.hpp"
#include "dmabuf/whole_frame.hpp"
#include "format/storage.hpp"
#include "video/describe.hpp"

namespace yuvgpu {
namespace {

using detail::Access;

std::string_view text_of(std::span<const char> field) { return {field.data(), ::strnlen(field.data(), field.size())}; }

void check_no_problem(const yuvgpu_video_description& given) {
  if (!text_of(given.problem).empty()) fail(ErrorCode::unsupported, "{}", text_of(given.problem));
}

Format format_named(std::string_view name) {
  try {
    return parse_format(name);
  } catch (const Error&) {
    fail(ErrorCode::unsupported, "the frame's format is {}, which is not a YUV format that yuvgpu reads",
         printable(name));
  }
}

DmabufFrame dmabuf_of(const yuvgpu_video_description& given, std::optional<Format> format) {
  if (given.dmabuf_plane_count > max_planes) refuse("the frame has {} planes", given.dmabuf_plane_count);
  std::array<DmabufPlane, max_planes> all{};
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i] = {given.dmabuf_planes[i].fd, given.dmabuf_planes[i].offset, given.dmabuf_planes[i].stride};
  const auto planes = std::span(all).first(to_size(given.dmabuf_plane_count));
  const Size size{given.size.width, given.size.height};
  if (format && given.drm_fourcc == 0 && given.modifier == linear_modifier)
    return DmabufFrame::from_planes(*format, size, planes);
  return DmabufFrame::from_drm(given.drm_fourcc == 0 && format ? info(*format).drm_fourcc : given.drm_fourcc,
                               given.modifier, size, planes);
}

Frame frame_of(Format format, Size size, const std::array<yuvgpu_video_plane, max_planes>& planes) {
  const std::size_t count = to_size(info(format).planes);
  const bool bottom_up = planes[0].stride < 0;
  std::array<PlaneLayout, max_planes> places{};
  for (std::size_t i = 0; i < count; ++i) {
    if (planes[i].top_row == nullptr) refuse("plane {} of the {} frame has no memory", i, info(format).name);
    if ((planes[i].stride < 0) != bottom_up)
      fail(ErrorCode::unsupported, "some planes of the frame are bottom-up, and some are not");
    places[i] = {static_cast<int>(i), 0, to_size(std::abs(planes[i].stride))};
  }
  const FrameLayout layout = FrameLayout::from_planes(format, size, std::span(places).first(count));
  std::array<Bytes, max_planes> buffers;
  for (int plane = 0; plane < layout.plane_count(); ++plane) {
    const yuvgpu_video_plane& given = planes[to_size(plane)];
    const std::ptrdiff_t to_lowest = bottom_up ? given.stride * (storage_of(format).rows(plane, size.height) - 1) : 0;
    buffers[to_size(plane)] = {static_cast<const std::uint8_t*>(given.top_row) + to_lowest,
                               layout.required_bytes(plane)};
  }
  return {bottom_up ? layout.as_bottom_up() : layout, std::span(buffers).first(count)};
}

}  // namespace

detail::DescribedFormat detail::describe(const yuvgpu_video_description& given) {
  check_no_problem(given);
  const Format format = format_named(text_of(given.format));
  return {format, describe_video(given, format, implied_range(text_of(given.format)))};
}

struct VideoFrame::State {
  using Source = std::unique_ptr<void, void (*)(void*)>;
  explicit State(Source owned) : source(std::move(owned)) {}

  Source source;  ///< First, so that it goes last.
  yuvgpu_video_description given{};
  Description description{};
  std::optional<Format> format{};
  std::optional<DmabufFrame> dmabuf{};
  std::optional<MappedDmabuf> mapped{};
  std::optional<MappedDmabuf::Access> access{};
  std::optional<Frame> frame{};

  [[nodiscard]] bool is_known_to_drm() const {
    return format_from_drm(given.drm_fourcc, given.modifier) || format_with_samples_of(given.drm_fourcc);
  }

  /// The Raspberry Pi's FFmpeg has names of its own for layouts that the DRM fourcc and modifier describe.
  void find_format() {
    try {
      if (!text_of(given.format).empty()) format = format_named(text_of(given.format));
    } catch (const Error&) {
      if (given.dmabuf_plane_count == 0 || !is_known_to_drm()) throw;
    }
  }

  /// A decoder can still download a frame that it exports in a way that we cannot describe, as with compression planes.
  void find_dmabuf() {
    const bool can_download = given.map != nullptr && format;
    try {
      dmabuf = dmabuf_of(given, format);
      if (can_download && has_compressed_planes(*dmabuf)) dmabuf.reset();
    } catch (const Error& error) {
      if (error.code() != ErrorCode::unsupported || !can_download) throw;
    }
  }

  Frame map() {
    if (given.map != nullptr && format) {
      std::array<yuvgpu_video_plane, max_planes> planes{};
      const int error = given.map(given.source, planes.data());
      if (error != 0)
        fail(ErrorCode::unsupported, "the {} frame cannot be mapped for the CPU (error {})", text_of(given.format),
             error);
      return frame_of(*format, {given.size.width, given.size.height}, planes);
    }
    if (!dmabuf) refuse("the frame has neither memory nor a DMA-BUF");
    check_cpu_can_read(*dmabuf);
    return mapped.emplace(*dmabuf).begin(access.emplace());
  }
};

VideoFrame::VideoFrame(const yuvgpu_video_description& description) {
  State::Source source(description.release != nullptr ? description.source : nullptr, description.release);
  // The struct has grown since it was first released. The members that a caller does not know are zero.
  constexpr std::size_t least_size = offsetof(yuvgpu_video_description, field_order);
  if (description.struct_size < least_size)
    refuse("the description's struct_size is {}, not {}", description.struct_size, sizeof description);
  check_no_problem(description);
  state_ = std::make_shared<State>(std::move(source));
  State& state = *state_;
  std::memcpy(&state.given, &description, std::min(description.struct_size, sizeof description));
  state.find_format();
  if (description.dmabuf_plane_count > 0) state.find_dmabuf();
  if (!state.dmabuf) state.frame = state.map();
  state.description = describe_video(state.given, layout().format(), implied_range(text_of(description.format)));
  if (state.dmabuf) state.dmabuf = state.dmabuf->described(state.description);
}

VideoFrame::VideoFrame(VideoFrame&&) noexcept = default;
VideoFrame& VideoFrame::operator=(VideoFrame&&) noexcept = default;
VideoFrame::~VideoFrame() = default;

const FrameLayout& VideoFrame::layout() const {
  const State& state = Access::state(*this);
  return state.dmabuf ? state.dmabuf->layout() : state.frame.value().layout();
}

std::optional<DmabufFrame> VideoFrame::dmabuf() const { return Access::state(*this).dmabuf; }

Frame VideoFrame::frame() const {
  State& state = Access::state(*this);
  if (!state.frame) state.frame = state.map();
  return state.frame->described(state.description);
}

const Description& VideoFrame::description() const { return Access::state(*this).description; }
Options VideoFrame::options() const { return description().options(); }
Size VideoFrame::pixel_aspect() const { return description().pixel_aspect.value; }

int VideoFrame::primaries() const { return Access::state(*this).given.primaries; }
int VideoFrame::transfer() const { return Access::state(*this).given.transfer; }

}  // namespace yuvgpu
