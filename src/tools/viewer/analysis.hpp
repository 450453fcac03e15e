#pragma once

#include "format/storage.hpp"
#include "reference/result.hpp"
#include "tools/viewer/picture.hpp"
#include "tools/viewer/zoom.hpp"

namespace yuvgpu::view {

/// The codes from black to white, or from the least chroma to the most, in limited range.
struct CodeSpan {
  int least;
  int most;
  [[nodiscard]] bool holds(int code) const { return code >= least && code <= most; }
};

struct Histogram {
  static constexpr std::size_t bins = 256;
  std::array<std::size_t, bins> counts{};
  std::size_t outside = 0;  ///< Samples beyond the limited range.
  CodeSpan found{};
};

/// One picture's samples on the CPU, and where they lie in the result. Making it reads the whole frame, so it is made
/// only for what needs it. A "pixel" is one of the result, which is cropped, turned and scaled; a "sample" is one of a
/// channel.
class Analysis {
 public:
  /// The options are resolved.
  Analysis(const Picture& picture, const Options& options, std::span<const Frame> earlier);
  Analysis(const Analysis&) = delete;
  Analysis& operator=(const Analysis&) = delete;

  [[nodiscard]] const Storage& storage() const { return storage_of(layout_.format()); }
  [[nodiscard]] Size size() const { return size_; }
  /// Of the reference, unrounded.
  [[nodiscard]] Rgba colour(Point pixel) const;

  /// False where a region reaches outside the picture.
  [[nodiscard]] bool has_samples_at(Point pixel) const;
  /// The sample whose block holds a pixel, or else the nearest one.
  [[nodiscard]] Point sample_at(Channel channel, Point pixel) const;
  [[nodiscard]] int code(Channel channel, Point sample) const;
  /// Where the siting puts a chroma sample in the result.
  [[nodiscard]] Place chroma_place(Point sample) const;
  /// Of a sample's first byte: from the start of its file where that is known, and else of its buffer.
  [[nodiscard]] std::size_t offset(Channel channel, Point sample) const;

  [[nodiscard]] CodeSpan limited_range(Channel channel) const;
  [[nodiscard]] const Histogram& histogram(Channel channel) const;

 private:
  [[nodiscard]] Place to_frame(Place in_result) const;
  [[nodiscard]] Place to_result(Place in_frame) const;

  FrameLayout layout_;
  std::size_t position_;
  Options options_;
  Rect crop_;
  Size size_;
  Place region_corner_{0};  ///< These two are parts of the turned picture's width and height.
  Place region_extent_{1};
  reference::Samples samples_;
  std::optional<reference::Samples> deinterlaced_;
  // These are made on first use.
  mutable std::unique_ptr<reference::Result> result_;
  mutable std::array<std::unique_ptr<Histogram>, all_channels.size()> histograms_;
};

}  // namespace yuvgpu::view
