#include <yuvgpu/reference.hpp>

#include "base/access.hpp"
#include "colour/yuv_options.hpp"
#include "reference/deinterlace.hpp"
#include "reference/encoder.hpp"
#include "reference/result.hpp"

namespace yuvgpu {

struct Reference::State {
  State(const Frame& frame, std::span<const Frame> earlier, const Options& options, RgbFormat to)
      : target(to), samples(reference::read_samples(frame, options, earlier)), result(samples, options, to) {}

  RgbFormat target;
  reference::Samples samples;
  reference::Result result;
};

Reference::Reference(const Frame& frame, const Options& options, RgbFormat target)
    : Reference(frame, {}, options, target) {}
Reference::Reference(const Frame& frame, std::span<const Frame> earlier, const Options& options, RgbFormat target)
    : state_(std::make_unique<State>(frame, earlier, options, target)) {}
Reference::Reference(Reference&&) noexcept = default;
Reference& Reference::operator=(Reference&&) noexcept = default;
Reference::~Reference() = default;

Size Reference::size() const noexcept { return state_ ? state_->result.size() : Size{}; }

Rgba Reference::at(int x, int y) const {
  check_inside(detail::Access::state(*this).result.size(), x, y);
  return state_->result.at(x, y);
}

RgbImage Reference::image() const {
  const State& state = detail::Access::state(*this);
  return state.result.image(state.target);
}

void reference_to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) {
  const FrameLayout& layout = frame.layout();
  const reference::Encoder encoder([&](int x, int y) { return rgb.at(x, y); }, layout.format(), layout.size(),
                                   resolve_for_yuv(options, rgb.size(), layout));
  clear_rows(frame);
  for (const Channel channel : all_channels) {
    const Component& component = storage_of(layout.format())[channel];
    if (component.depth != 0)
      write_codes(layout, channel, encoder.codes(channel), frame.buffer(layout.plane(component.plane).buffer));
  }
}

}  // namespace yuvgpu
