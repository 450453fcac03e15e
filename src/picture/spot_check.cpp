#include "picture/spot_check.hpp"

#include <cmath>

#include "format/samples.hpp"
#include "reference/encoding.hpp"

namespace yuvgpu::picture {
namespace {

/// Half floats lose up to half a code.
constexpr double tolerance_for_planes = 1;
/// A driver's own conversion rounds on the way, and its matrix may have few bits.
constexpr double tolerance_for_whole_frames = 4;
/// Less than this between the darkest and the brightest pixel may be no more than a sensor's noise.
constexpr double least_detail = 16;

/// xvYCC is the one matrix whose results are not clamped.
constexpr Matrix unclamped_matrix = Matrix::xv601;

constexpr std::array channel_names{"Y", "U", "V", "alpha"};
constexpr double neutral_chroma = 128;
constexpr double opaque = 255;

reference::CodeRange range_of(Channel channel, Range range) {
  return is_chroma(channel) ? reference::chroma_codes(8, range, unclamped_matrix) : reference::luma_codes(8, range);
}

/// The codes that gave this pixel of the result.
std::array<double, 4> codes_behind(const Rgba& colour) {
  const reference::Triple yuv =
      reference::to_yuv({colour[0], colour[1], colour[2]}, reference::Encoding({.matrix = unclamped_matrix}, true));
  std::array<double, 4> codes{0, 0, 0, opaque * colour[3]};
  for (const Channel channel : {Channel::y, Channel::u, Channel::v}) {
    const reference::CodeRange range = range_of(channel, Range::limited);
    codes[to_size(channel)] = range.zero + range.span * yuv[to_size(channel)];
  }
  return codes;
}

}  // namespace

// An odd step meets each place in a block of chroma.
SpotCheck::Line SpotCheck::line_across(int pixels) {
  const int count = std::min(pixels, most_along_a_side);
  const int widest_step = count > 1 ? (pixels - 1) / (count - 1) : 1;
  const int step = widest_step % 2 == 0 ? widest_step - 1 : widest_step;
  return {(pixels - 1 - step * (count - 1)) / 2, step, count};
}

SpotCheck::Bounds SpotCheck::bounds_of(const Frame& frame, Channel channel, Point pixel, bool is_whole) {
  const Storage& storage = storage_of(frame.layout().format());
  if (!storage.has(channel))
    return is_chroma(channel) ? Bounds{neutral_chroma, neutral_chroma} : Bounds{opaque, opaque};
  const Size block = is_chroma(channel) ? storage.block : Size{1, 1};
  const Size samples = storage.samples(channel, frame.layout().size());
  const double codes = std::ldexp(1.0, storage[channel].depth);
  const double scale = channel == Channel::a ? opaque / (codes - 1) : 256 / codes;
  // A driver that reconstructs chroma may blend in any of a sample's neighbours.
  const int reach = is_whole && is_chroma(channel) ? 1 : 0;
  Bounds bounds{256, 0};
  for (int y = -reach; y <= reach; ++y) {
    for (int x = -reach; x <= reach; ++x) {
      const Point sample{std::clamp(pixel.x / block.width + x, 0, samples.width - 1),
                         std::clamp(pixel.y / block.height + y, 0, samples.height - 1)};
      const double code = scale * read_code(frame, channel, sample);
      bounds = {std::min(bounds.low, code), std::max(bounds.high, code)};
    }
  }
  return bounds;
}

// A driver that gives RGB may clamp it, and its samples cannot be told from that.
bool SpotCheck::may_be_clamped(const Spot& spot, const plan::Source& source) {
  if (source.fetch != plan::Fetch::whole_rgb) return false;
  const auto normalised = [&](Channel channel, double code) {
    const reference::CodeRange range = range_of(channel, source.drivers_range);
    return (code - range.zero) / range.span;
  };
  constexpr double margin = 1.0 / 255;
  const auto is_outside = [](double value) { return value < -margin || value > 1 + margin; };
  const auto& [luma, u, v, alpha] = spot.channels;
  for (const double u_code : {u.low, u.high}) {
    for (const double v_code : {v.low, v.high}) {
      const reference::Triple yuv{normalised(Channel::y, luma.low), normalised(Channel::u, u_code),
                                  normalised(Channel::v, v_code)};
      if (std::ranges::any_of(reference::to_rgb(yuv, reference::Encoding({.matrix = source.drivers_matrix}, true)),
                              is_outside))
        return true;
    }
  }
  return false;
}

SpotCheck::SpotCheck(const Frame& frame, const plan::Source& source)
    : across_(line_across(frame.layout().size().width)),
      down_(line_across(frame.layout().size().height)),
      tolerance_(plan::is_whole(source.fetch) ? tolerance_for_whole_frames : tolerance_for_planes) {
  for (int y = 0; y < down_.count; ++y) {
    for (int x = 0; x < across_.count; ++x) {
      Spot spot{.pixel = {across_.first + x * across_.step, down_.first + y * down_.step}, .in_result = {x, y}};
      for (const Channel channel : all_channels)
        spot.channels[to_size(channel)] = bounds_of(frame, channel, spot.pixel, plan::is_whole(source.fetch));
      if (!may_be_clamped(spot, source)) spots_.push_back(spot);
    }
  }
}

bool SpotCheck::is_flat() const {
  if (spots_.empty()) return true;
  const auto luma_of = [](const Spot& spot) { return spot.channels[0].low; };
  const auto [darkest, brightest] = std::ranges::minmax_element(spots_, {}, luma_of);
  return luma_of(*brightest) - luma_of(*darkest) < least_detail;
}

bool SpotCheck::differs_from(const SpotCheck& earlier) const {
  const auto is_alike = [&](const Spot& now, const Spot& before) {
    return std::abs(now.channels[0].low - before.channels[0].low) <= 1.5 * tolerance_;
  };
  return !std::ranges::equal(spots_, earlier.spots_, is_alike);
}

Options SpotCheck::options() const {
  const auto start = [](const Line& line) { return line.first + 0.5 - 0.5 * line.step; };
  const auto length = [](const Line& line) { return 1.0 * line.step * line.count; };
  return {.matrix = unclamped_matrix,
          .filter = Filter::nearest,
          .scale = Size{across_.count, down_.count},
          .scaler = Scaler::nearest,
          .region = Region{start(across_), start(down_), length(across_), length(down_)}};
}

std::string SpotCheck::find_fault(const RgbView& result) const {
  for (const Spot& spot : spots_) {
    const std::array<double, 4> codes = codes_behind(result.at(spot.in_result.x, spot.in_result.y));
    for (std::size_t channel = 0; channel < codes.size(); ++channel) {
      const auto [low, high] = spot.channels[channel];
      if (codes[channel] >= low - tolerance_ && codes[channel] <= high + tolerance_) continue;
      return fmt::format("the GPU read {} at {},{} as {:.0f}, and the buffer holds {:.0f}", channel_names[channel],
                         spot.pixel.x, spot.pixel.y, std::abs(codes[channel]), codes[channel] < low ? low : high);
    }
  }
  return "";
}

}  // namespace yuvgpu::picture
