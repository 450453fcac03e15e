#pragma once

#include <optional>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

#include "plan/source.hpp"

// Decides which shaders run, and with what. Planning is the same for every backend, and allocates nothing.
namespace yuvgpu::plan {

/// What a backend has made of a target.
struct Destination {
  Size size{};
  Store store{};
  RgbFormat format{};  ///< As it lies in memory.
  /// Whether the plan may store to a buffer instead, for the backend to copy into the image.
  bool can_copy = false;
  bool drawn = false;      ///< By the fragment stage.
  bool bottom_up = false;  ///< Its row 0 is the bottom of the picture, as in a window.
  bool encodes_srgb = false;
};

struct Plan {
  /// When scaling: this pass reads the planes, and `last` reads the texture of 16-bit codes that it fills.
  std::optional<Pass> first{};
  /// If this stores to a buffer, that holds the result alone, in tight rows.
  Pass last{};
  std::size_t result_bytes = 0;

  [[nodiscard]] Size size() const { return {last.area.width, last.area.height}; }
  [[nodiscard]] Size first_size() const { return first ? Size{first->area.width, first->area.height} : Size{}; }
  [[nodiscard]] bool stores_to_buffer() const { return last.program.store == Store::buffer; }
};

/// Throws unless the options fit the frame, and the result fits the destination at this position.
Plan make_plan(const Source& source, const Destination& destination, Point position, const Options& options,
               const Shape& shape, int max_texture_side = max_side);

/// The store layer for an image of this format, whose channels are in RGBA order.
constexpr Store image_store(RgbFormat format) {
  if (format == RgbFormat::rgba16) return Store::image_rgba16;
  return format == RgbFormat::rgba16f ? Store::image_rgba16f : Store::image_rgba8;
}

}  // namespace yuvgpu::plan
