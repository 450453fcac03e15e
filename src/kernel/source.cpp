#include "kernel/source.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>

#include "core/plane.hpp"

namespace yuvgpu::kernel {
namespace {

struct Texel {
  int bytes;
  int channel_bytes;
};

/// The texel that anyone would choose: a group of samples if a texture format fits it, or else one word.
Texel plain_texel(const Storage& storage, int plane) {
  if (!storage.word_aligned()) return {1, 1};
  const int word = storage[Channel::y].depth == 8 ? 1 : 2;
  const int group = storage.plane(plane).group_bytes;
  return {std::has_single_bit(static_cast<unsigned>(group)) ? group : word, word};
}

/// As much as one invocation uses of a row, up to what one fetch gives, and never across two tiles.
Texel packed_texel(const FrameLayout& layout, Fetch fetch, int plane, const Shape& shape) {
  const Storage& storage = storage_of(layout.format());
  const int limit = fetch == Fetch::buffer ? 4 : 16;
  const PlaneShape& group = storage.plane(plane);
  const int columns = block_width(layout, fetch, shape);
  int bytes = std::min(limit, columns != 0 ? columns * group.group_bytes / group.group_pixels : 16);
  if (storage.tiled()) bytes = std::gcd(bytes, group.tile_bytes);
  return {bytes, std::min(bytes, 4)};
}

template <class TexelOf>
Source make_source(const FrameLayout& layout, Fetch fetch, bool in_place, TexelOf texel_of) {
  Source source{layout, fetch, in_place};
  const bool tiled = storage_of(layout.format()).tiled();
  for (int index = 0; index < layout.plane_count(); ++index) {
    const PlaneRows rows = plane_rows(layout, index);
    const Texel texel = texel_of(index);
    const int rows_per_line = in_place ? rows.rows_per_line : 1;
    const std::size_t width =
        divide_up(to_size(rows_per_line - 1) * rows.stride + rows.row_bytes, to_size(texel.bytes));
    // The shaders address a plane with 32-bit integers.
    const std::size_t reach = fetch == Fetch::buffer ? rows.end() : tiled ? rows.end() - rows.offset : width;
    if (reach >= to_size(std::numeric_limits<std::int32_t>::max() - 16)) {
      fail(ErrorCode::unsupported, "plane {} spans {} bytes; shaders reach 2 GiB", index, reach);
    }
    source.planes[to_size(index)] = {
        texel.bytes, texel.channel_bytes, Size{static_cast<int>(width), divide_up(rows.rows, rows_per_line)},
        rows.offset, rows.stride,         rows.line_pitch};
  }
  return source;
}

Source plain_source(const FrameLayout& layout, bool in_place) {
  const Storage& storage = storage_of(layout.format());
  return make_source(layout, Fetch::plain, in_place, [&](int plane) { return plain_texel(storage, plane); });
}

void check_untiled(Format format) {
  if (info(format).tiled) {
    fail(ErrorCode::unsupported, "{} is tiled, so its planes are no ordinary textures", info(format).name);
  }
}

}  // namespace

bool Source::accepts(const FrameLayout& frame) const {
  if (frame.format() != layout.format() || frame.size() != layout.size()) return false;
  for (int index = 0; index < plane_count() && info(layout.format()).tiled; ++index) {
    const PlaneRows rows = plane_rows(frame, index);
    if (rows.stride != plane(index).stride || rows.rows != plane(index).size.height) return false;
  }
  return true;
}

void Source::check_accepts(const FrameLayout& frame) const {
  if (accepts(frame)) return;
  const auto describe = [](const FrameLayout& of) {
    std::string text = fmt::format("{}x{} {}", of.size().width, of.size().height, info(of.format()).name);
    if (info(of.format()).tiled) text += fmt::format(" (stride {}, {} rows)", of.plane(0).stride, of.stored_height());
    return text;
  };
  refuse("the frame is {}, but the planes were made for {}", describe(frame), describe(layout));
}

void Source::check_texture_sizes(int max_texture_side) const {
  for (int index = 0; index < plane_count(); ++index) {
    const Size size = plane(index).size;
    if (std::max(size.width, size.height) > max_texture_side) {
      fail(ErrorCode::unsupported, "plane {} needs a texture of {}x{}, and the device's limit is {} a side", index,
           size.width, size.height, max_texture_side);
    }
  }
}

int block_width(const FrameLayout& layout, Fetch fetch, const Shape& shape) {
  const Storage& storage = storage_of(layout.format());
  const bool regular = std::has_single_bit(static_cast<unsigned>(storage.plane(0).group_bytes));
  if (!storage.word_aligned() || !regular) return 0;
  if (fetch != Fetch::packed || layout.size().width < 640) return shape.block_width;
  // GL compilers unroll a loop of 16 chroma samples and their neighbours, but not one of 32.
  return std::min(shape.wide_block_width, 16 * storage.block.width);
}

Source uploaded_source(const FrameLayout& layout, const Shape& shape, const PlanesOptions& options) {
  if (options.host_sampled) return host_source(layout.format(), layout.size(), to_size(layout.plane_count()));
  return make_source(layout, Fetch::packed, false,
                     [&](int plane) { return packed_texel(layout, Fetch::packed, plane, shape); });
}

Source host_source(Format format, Size size, std::size_t count) {
  check_untiled(format);
  if (count != to_size(info(format).planes)) {
    refuse("{} textures were given, but {} has {} planes", count, info(format).name, info(format).planes);
  }
  return plain_source(FrameLayout(format, size), false);
}

Source imported_source(const FrameLayout& layout) {
  const Source source = plain_source(layout, true);
  for (int index = 0; index < source.plane_count(); ++index) {
    const SourcePlane& plane = source.plane(index);
    if ((plane.offset | plane.pitch) % to_size(plane.texel_bytes) != 0) {
      fail(ErrorCode::unsupported, "plane {} has offset {} and pitch {}, which are not whole texels of {} bytes", index,
           plane.offset, plane.pitch, plane.texel_bytes);
    }
  }
  return source;
}

Source buffer_source(const FrameLayout& layout, const Shape& shape) {
  // With the destination, that makes the four storage buffers that are guaranteed.
  if (layout.plane_count() > 3) fail(ErrorCode::unsupported, "at most three planes can be read as buffers");
  return make_source(layout, Fetch::buffer, true,
                     [&](int plane) { return packed_texel(layout, Fetch::buffer, plane, shape); });
}

}  // namespace yuvgpu::kernel
