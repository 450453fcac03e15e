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
  bool drawn = false;         ///< By the fragment stage.
  bool bottom_up = false;     ///< Its row 0 is the bottom of the picture, as in a window.
  bool encodes_srgb = false;  ///< It has to be given light, where the picture is an sRGB signal.
  Point corner{};  ///< Where its first row and column are in the image or framebuffer, if it is only a part of that.
  /// In pixels, for a buffer whose rows are the caller's. Any other holds just the result, in tight rows.
  std::optional<int> pitch{};
  /// Set for the compute stage if a pixel is packed into 32 bits. `format` is then the one that has the same range.
  std::optional<Encoding> packed{};
  bool is_grey = false;  ///< Red, green and blue all get the value of RgbFormat::grey8.

  // For the attachment of a draw.
  bool can_blend = true;
  bool blends_in_light = false;  ///< It can be told to encode sRGB, and is while it blends.
  bool blends = false;
  /// The size of the viewport, which the picture may grow to from one draw to the next. If this is set, the caller
  /// keeps the last pass from what lies outside the picture.
  std::optional<Size> viewport{};
};

/// What a plan may ask of a device.
struct Device {
  KernelSettings settings;
  int max_texture_side = max_side;
  bool computes = true;                ///< If not, every pass is drawn.
  bool filters = true;                 ///< Whether it has a sampler with a linear filter.
  bool computes_whole_frames = false;  ///< Whether a compute shader can sample one. If not, that pass is drawn.
};

/// An image between two passes. A backend may use a larger one.
struct WorkImage {
  Store store{};  ///< `words`, `codes16`, `codes32` or `image_rgba8`, which tells its format.
  Size size{};
};

using WorkImages = FixedList<WorkImage, max_planes>;

struct WorkGroup {
  WorkImages images{};
  /// Unless this is 0, the images hold the same for all plans of one frame that give the same number. A backend that
  /// has kept them can then leave out the passes that fill them.
  int contents = 0;
  /// No pass that writes the target reads them, so the next plan may overwrite them before that pass has been recorded.
  bool is_scratch = false;
};

/// The picture, and on each side a bar and a strip of the region that lies outside the picture.
inline constexpr std::size_t max_drawn_passes = 1 + 4 + 4;
/// Before those, a copy of a whole frame, a pass for each plane and two of scaling.
inline constexpr std::size_t max_passes = 1 + max_planes + 2 + max_drawn_passes;

// The groups of work images.
inline constexpr int scaling_group = 0;       ///< The picture before the last pass of scaling.
inline constexpr int deinterlaced_group = 1;  ///< The deinterlaced planes.
inline constexpr int converted_group = 2;     ///< The picture as RGB, before any pass of scaling.
inline constexpr int whole_frame_group = 3;   ///< The samples of a frame that was imported whole.
inline constexpr std::size_t max_work_groups = 4;

/// The passes of one conversion, in order, and the working memory that they need. Those that write the target
/// come last.
struct Plan {
  FixedList<Pass, max_passes> passes;
  std::array<WorkGroup, max_work_groups> work{};
  std::size_t buffer_bytes = 0;  ///< 0 if no pass uses the buffer.
  /// Programs that the last passes would need at other sizes or regions. A backend builds them along with the rest, so
  /// that resizing a window or zooming does not stall.
  FixedList<Program, 2> spares{};

  void leave_out_passes_that_fill(int group);
  void drop_unread_constants();
};

/// Adds the passes that copy a frame that was imported whole and that deinterlace, where those are needed. Returns the
/// planes that later passes read. The options are resolved.
Source add_passes_before_matrix(Plan& plan, const Source& source, const Options& options, const Device& device,
                                int earlier_frames);

/// Throws unless the options fit the frame, and the result fits the destination at this position.
/// `earlier_frames` is how many the backend can bind for the deinterlacer.
Plan make_plan(const Source& source, const Destination& destination, Point position, const Options& options,
               const Device& device, int earlier_frames = 0);

/// Whether conversions with these options are faster from planes that the texture unit can filter.
inline bool wants_filtering(const Options& options, bool drawn) {
  const bool has_other_stages = options.converts_colour() || options.deinterlace != Deinterlace::off;
  const bool is_bilinear_for_display = options.quality == Quality::display && options.scaler == Scaler::bilinear;
  return is_bilinear_for_display && !has_other_stages && (drawn || options.scale.has_value());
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
