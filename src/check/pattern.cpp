#include <cmath>
#include <yuvgpu/check/pattern.hpp>

#include "check/card.hpp"
#include "check/random.hpp"
#include "format/samples.hpp"
#include "reference/encoder.hpp"

namespace yuvgpu::check {
namespace {

using reference::Triple;

Triple bars_at(Point at, Size size, int frame) {
  if (4 * at.y >= 3 * size.height) {
    const double grey = std::floor(16.0 * at.x / size.width) / 15;
    return {grey, grey, grey};
  }
  // White, yellow, cyan, green, magenta, red, blue and black, at 75%.
  const auto bar = static_cast<int>((at.x + 4LL * frame) % size.width * 8 / size.width);
  return {(bar & 2) == 0 ? 0.75 : 0, (bar & 4) == 0 ? 0.75 : 0, (bar & 1) == 0 ? 0.75 : 0};
}

/// Squares of 8x8 that start on a block boundary in any format, each in a grey frame one pixel wide.
Triple siting_at(Point at) {
  const int from_centre = std::max(std::abs(2 * (at.x % 16) - 15), std::abs(2 * (at.y % 16) - 15)) / 2;
  if (from_centre == 4) return {0.5, 0.5, 0.5};
  if (from_centre > 4) return {0, 0, 0};
  constexpr std::array<Triple, 4> colours{{{1, 0, 0}, {0, 0, 1}, {0, 1, 0}, {1, 0, 1}}};
  return colours[to_size(at.x / 16 % 2 + at.y / 16 % 2 * 2)];
}

Codes draw_scene(const FrameLayout& layout, Channel channel, const PatternOptions& pattern) {
  const auto scene = [&](int x, int y) {
    if (pattern.kind == PatternKind::card) return card_at({x, y}, layout.size(), pattern.frame, pattern.transfer);
    const auto [red, green, blue] =
        pattern.kind == PatternKind::bars ? bars_at({x, y}, layout.size(), pattern.frame) : siting_at({x, y});
    return Rgba{red, green, blue, 1};
  };
  // The mean of a block keeps edges sharpest, but it is right for centred chroma only.
  const Filter filter = pattern.siting == Siting::center ? Filter::nearest : Filter::bilinear;
  const Options options = resolve({pattern.matrix, pattern.range, pattern.siting, filter}, layout.size());
  return reference::Encoder(scene, layout.format(), layout.size(), options).codes(channel);
}

void draw_ramp(Codes& codes, Channel channel, int top, int frame) {
  const auto rise = [&](long long index, int count) {
    return static_cast<int>(index % count * top / std::max(count - 1, 1));
  };
  for (int y = 0; y < codes.size.height; ++y) {
    for (int x = 0; x < codes.size.width; ++x) {
      const int down = rise(y, codes.size.height);
      const int code = channel == Channel::y   ? rise(x + 4LL * frame, codes.size.width)
                       : channel == Channel::u ? down
                                               : top - down;
      codes.at(x, y) = static_cast<std::uint16_t>(code);
    }
  }
}

Codes draw(const FrameLayout& layout, Channel channel, const PatternOptions& options) {
  const Storage& storage = storage_of(layout.format());
  Codes codes(storage.samples(channel, layout.size()));
  const int top = (1 << storage[channel].depth) - 1;
  if (options.kind == PatternKind::noise) {
    Random random(4 * static_cast<unsigned>(options.frame) + static_cast<unsigned>(channel));
    for (std::uint16_t& code : codes.values) code = static_cast<std::uint16_t>(random.below(top + 1));
  } else if (channel == Channel::a) {
    std::fill(codes.values.begin(), codes.values.end(), top);
  } else if (options.kind == PatternKind::ramp) {
    draw_ramp(codes, channel, top, options.frame);
  } else {
    codes = draw_scene(layout, channel, options);
  }
  return codes;
}

}  // namespace

Pattern::Pattern(const FrameLayout& layout, const PatternOptions& options) : layout_(layout) {
  if (options.frame < 0) refuse("the pattern's frame number is {}; frames count from 0", options.frame);
  for (int buffer = 0; buffer < layout.buffer_count(); ++buffer)
    buffers_.emplace_back(layout.stored_bytes(buffer), options.padding);
  const Storage& storage = storage_of(layout.format());
  for (const Channel channel : all_channels) {
    if (!storage.has(channel)) continue;
    write_codes(layout, channel, draw(layout, channel, options),
                buffers_[to_size(layout.plane(storage[channel].plane).buffer)]);
  }
}

Frame Pattern::frame() const {
  std::array<Bytes, max_planes> views;
  std::copy(buffers_.begin(), buffers_.end(), views.begin());
  return {layout_, std::span(views).first(buffers_.size())};
}

}  // namespace yuvgpu::check
