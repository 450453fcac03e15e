#pragma once

#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

#include "base/fixed_list.hpp"
#include "plan/source.hpp"

// Decides which shaders run, and with what. Planning is the same for every backend, and allocates nothing.
namespace yuvgpu::plan {

/// What a backend has made of a target.
struct Destination {
  Size size{};
  Store store{};
  RgbFormat format{};  ///< As it lies in memory.
  /// Whether it is an image that a buffer can be copied into. If not, and the store is `buffer`, it is a buffer itself.
  bool can_copy = false;
  bool drawn = false;      ///< By the fragment stage.
  bool bottom_up = false;  ///< Its row 0 is the bottom of the picture, as in a window.
  bool encodes_srgb = false;
  Point corner{};  ///< Where its first row and column are in the image or framebuffer, if it is only a part of that.
};

/// What a plan may ask of a device.
struct Device {
  KernelSettings settings;
  int max_texture_side = max_side;
  bool computes = true;  ///< If not, every pass is drawn.
  bool filters = true;   ///< Whether it has a sampler with a linear filter.
};

/// An image of unsigned integers. A backend may use a larger one.
struct WorkImage {
  Store store{};  ///< `words`, `codes16` or `codes32`, which tells its format.
  Size size{};
};

using WorkImages = FixedList<WorkImage, max_planes>;

struct WorkGroup {
  WorkImages images{};
  /// Unless this is 0, the images hold the same for all plans of one frame that give the same number. A backend that
  /// has kept them can then leave out the passes that fill them.
  int contents = 0;
};

/// The picture, and a bar on each side.
inline constexpr std::size_t max_drawn_passes = 1 + 4;
/// Before those, a pass for each plane and the first of scaling.
inline constexpr std::size_t max_passes = max_planes + 1 + max_drawn_passes;
inline constexpr std::size_t max_work_groups = 2;

/// The passes of one conversion, in order, and the working memory that they need. Those that write the target
/// come last.
struct Plan {
  FixedList<Pass, max_passes> passes;
  std::array<WorkGroup, max_work_groups> work{};
  std::size_t buffer_bytes = 0;  ///< 0 if no pass uses the buffer.
  /// The program that the last pass would need at other sizes of the same kind of scaling. A backend builds it along
  /// with the rest, so that resizing a window does not stall.
  std::optional<Program> spare{};

  void leave_out_passes_that_fill(int group);
};

/// Throws unless the options fit the frame, and the result fits the destination at this position.
/// `earlier_frames` is how many the backend can bind for the deinterlacer.
Plan make_plan(const Source& source, const Destination& destination, Point position, const Options& options,
               const Device& device, int earlier_frames = 0);

/// Whether conversions with these options are faster from planes that the texture unit can filter.
inline bool wants_filtering(const Options& options, bool drawn) {
  const bool has_other_stages = options.converts_colour() || options.deinterlace != Deinterlace::off;
  return options.quality == Quality::display && !has_other_stages && (drawn || options.scale.has_value());
}

/// Whether the one pass of these options lets the texture unit scale. That is faster when it is drawn than when it is
/// dispatched, since a fragment gets its coordinates for nothing.
bool is_faster_drawn(const Source& source, const Options& options, const Device& device);

/// The store layer for an image of this format, whose channels are in RGBA order.
constexpr Store image_store(RgbFormat format) {
  if (format == RgbFormat::rgba16) return Store::image_rgba16;
  return format == RgbFormat::rgba16f ? Store::image_rgba16f : Store::image_rgba8;
}

}  // namespace yuvgpu::plan
