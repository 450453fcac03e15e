#include <yuvgpu/yuv.hpp>

#include "format/extent.hpp"

namespace yuvgpu {
namespace {

template <class Buffers>
Frame view_of(const FrameLayout& layout, const Buffers& buffers) {
  if (buffers.size() > max_planes) refuse("{} buffers were given; no format has over {}", buffers.size(), max_planes);
  std::array<Bytes, max_planes> views;
  std::copy(buffers.begin(), buffers.end(), views.begin());
  return {layout, std::span(views).first(buffers.size())};
}

}  // namespace

MutableFrame::MutableFrame(const FrameLayout& layout, MutableBytes buffer) : frame_(layout, buffer) {}
MutableFrame::MutableFrame(const FrameLayout& layout, std::span<const MutableBytes> buffers)
    : frame_(view_of(layout, buffers)) {}

// The bytes were writable when they were given.
MutableBytes MutableFrame::buffer(int index) const {
  const Bytes bytes = frame_.buffer(index);
  return {const_cast<std::uint8_t*>(bytes.data()), bytes.size()};
}

YuvImage::YuvImage(const FrameLayout& layout) : layout_(layout) {
  for (int i = 0; i < layout.buffer_count(); ++i) buffers_[to_size(i)].resize(layout.stored_bytes(i));
}

Frame YuvImage::frame() const { return view_of(layout_, std::span(buffers_).first(to_size(layout_.buffer_count()))); }

MutableFrame YuvImage::mutable_frame() {
  std::array<MutableBytes, max_planes> views;
  std::copy(buffers_.begin(), buffers_.end(), views.begin());
  return {layout_, std::span(views).first(to_size(layout_.buffer_count()))};
}

}  // namespace yuvgpu
