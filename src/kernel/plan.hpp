#pragma once

#include <optional>
#include <yuvgpu/options.hpp>
#include <yuvgpu/rgb.hpp>

#include "kernel/source.hpp"

// Decides which shaders run, and with what. Planning is the same for every backend, and allocates nothing.
namespace yuvgpu::kernel {

struct Destination {
  Store store{};
  RgbFormat format{};  ///< As it lies in memory.
  /// Where the result goes in an image. A buffer holds the result alone, in tight rows.
  Point position{};
  /// Whether the plan may store to a buffer instead, for the backend to copy into the image.
  bool can_copy = false;
};

struct Plan {
  Size size;  ///< Of the result.
  std::size_t result_bytes = 0;
  /// When scaling: this pass reads the planes and fills a buffer of `between_bytes`, which `last` then reads.
  std::optional<Pass> first{};
  std::size_t between_bytes = 0;
  Pass last{};

  [[nodiscard]] bool stores_to_buffer() const { return last.program.store == Store::buffer; }
};

Plan make_plan(const Source& source, const Destination& destination, const Options& options, const Shape& shape);

/// Throws unless a result at this position lies within the target.
void check_fits(Size result, Point position, Size target);

/// The store layer for an image of this format, whose channels are in RGBA order.
constexpr Store image_store(RgbFormat format) {
  if (format == RgbFormat::rgba16) return Store::image_rgba16;
  return format == RgbFormat::rgba16f ? Store::image_rgba16f : Store::image_rgba8;
}

}  // namespace yuvgpu::kernel
