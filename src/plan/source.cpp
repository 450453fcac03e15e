#include "plan/source.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <numeric>

#include "format/plane.hpp"

namespace yuvgpu::plan {
namespace {

/// Whether the shader reads the frame's own memory, or a copy of it.
enum class Memory { copied, in_place };

struct Texel {
  int bytes;
  int channel_bytes;
};

/// From this width on, a picture repays the longer compilation of wide blocks.
constexpr int wide_picture = 640;

/// Whether a texel of some size holds whole pixels, and each sample within one of its channels.
bool is_regular(const Storage& storage) {
  return storage.word_aligned() && std::has_single_bit(to_size(storage.plane(0).group_bytes));
}

int block_width_for(const FrameLayout& layout, Fetch fetch, const KernelSettings& settings) {
  const Storage& storage = storage_of(layout.format());
  if (!is_regular(storage) || settings.block_width == 0) return 0;
  return fetch == Fetch::packed && layout.size().width >= wide_picture ? settings.wide_block_width
                                                                       : settings.block_width;
}

/// The texel that anyone would choose: a group of samples if a texture format fits it, or else one word.
Texel plain_texel(const Storage& storage, int plane, TexelSize size = TexelSize::group) {
  if (!storage.word_aligned() || size == TexelSize::byte) return {1, 1};
  const int word = storage[Channel::y].depth == 8 ? 1 : 2;
  if (size == TexelSize::sample) return {word, word};
  const int group = storage.plane(plane).group_bytes;
  return {std::has_single_bit(to_size(group)) ? group : word, word};
}

/// As much as one invocation uses of a row, up to what one fetch gives, and never across two tiles.
Texel packed_texel(const Source& source, int plane) {
  const Storage& storage = storage_of(source.layout.format());
  const PlaneShape& group = storage.plane(plane);
  int bytes = source.fetch == Fetch::buffer ? 4 : 16;
  if (is_regular(storage)) {
    const int groups = std::max(source.block_width / group.group_pixels, 1);
    bytes = std::min(bytes, groups * group.group_bytes);
  }
  if (storage.tiled()) bytes = std::gcd(bytes, group.tile_bytes);
  return {bytes, std::min(bytes, 4)};
}

/// A texture whose lines are the plane's rows, or in M420's luma, pairs of them.
void describe_rows(SourcePlane& plane, const PlaneRows& rows, Memory memory) {
  const int rows_per_line = memory == Memory::in_place ? rows.rows_per_line : 1;
  const std::size_t line_bytes = to_size(rows_per_line - 1) * rows.stride + rows.row_bytes;
  plane.size = {static_cast<int>(divide_up(line_bytes, to_size(plane.texel_bytes))),
                divide_up(rows.rows, rows_per_line)};
  plane.offset = rows.offset;
  plane.pitch = rows.line_pitch;
  plane.stride = rows.stride;
  plane.rows = rows.rows;
}

/// A texture of whole columns, one after another. In place, those columns may hold the other plane too. Its lines are a
/// power of two long, which spares the shader a division, and lets them end with a DMA-BUF's last page.
void describe_columns(SourcePlane& plane, const PlaneRows& columns, std::size_t column_width, Memory memory) {
  plane.stride = memory == Memory::in_place ? columns.stride : columns.row_bytes;
  plane.start = memory == Memory::in_place ? columns.offset % columns.stride : 0;
  plane.offset = columns.offset - plane.start;
  plane.rows = static_cast<int>(columns.row_bytes / column_width);
  const std::size_t bytes = plane.start + to_size(columns.rows - 1) * plane.stride + columns.row_bytes;
  plane.pitch = column_width;
  while (plane.pitch < bytes / plane.pitch) plane.pitch *= 2;
  plane.size = {static_cast<int>(plane.pitch) / plane.texel_bytes, static_cast<int>(divide_up(bytes, plane.pitch))};
}

/// The shaders address a plane with 32-bit integers.
void check_reach(const Source& source, int index, const PlaneRows& rows) {
  const bool addressed = source.fetch == Fetch::buffer || info(source.layout.format()).tiled;
  const std::size_t reach = addressed ? rows.end() : source.plane(index).line_bytes();
  if (reach >= to_size(std::numeric_limits<std::int32_t>::max() - 16)) {
    fail(ErrorCode::unsupported, "plane {} spans {} bytes; shaders reach 2 GiB", index, reach);
  }
}

Source make_source(const FrameLayout& layout, Fetch fetch, Memory memory, const KernelSettings& settings,
                   TexelSize texels = TexelSize::group) {
  const Storage& storage = storage_of(layout.format());
  const bool parted = storage.arrangement == Arrangement::m420 && memory == Memory::copied;
  Source source{layout, fetch, parted ? Arrangement::linear : storage.arrangement,
                block_width_for(layout, fetch, settings)};
  for (int index = 0; index < layout.plane_count(); ++index) {
    const PlaneRows rows = plane_rows(layout, index);
    const Texel texel = fetch == Fetch::plain ? plain_texel(storage, index, texels) : packed_texel(source, index);
    if (fetch == Fetch::plain && texel.bytes != plain_texel(storage, index).bytes) source.has_split_texels = true;
    SourcePlane& plane =
        source.planes[to_size(index)] = {.texel_bytes = texel.bytes, .channel_bytes = texel.channel_bytes};
    if (storage.arrangement == Arrangement::columns) {
      describe_columns(plane, rows, to_size(storage.plane(index).tile_bytes), memory);
    } else {
      describe_rows(plane, rows, memory);
    }
    if (fetch == Fetch::buffer) plane.start = rows.offset;
    check_reach(source, index, rows);
  }
  // The block kernel takes each sample from one channel.
  if (texels == TexelSize::byte && storage[Channel::y].depth != 8) source.block_width = 0;
  source.can_be_filtered = fetch == Fetch::plain && !source.has_split_texels &&
                           source.arrangement == Arrangement::linear && !layout.is_bottom_up() &&
                           is_filterable(layout.format());
  return source;
}

/// Each line of M420's chroma texture then begins with the two rows of luma before it, which the shader skips.
void start_chroma_with_luma(Source& source) {
  SourcePlane& chroma = source.planes[1];
  chroma.start = chroma.offset - source.plane(0).offset;
  chroma.offset -= chroma.start;
  chroma.size.width += static_cast<int>(chroma.start) / chroma.texel_bytes;
}

std::string describe(const FrameLayout& layout) {
  const FormatInfo& format = info(layout.format());
  std::string text = fmt::format("{}x{} {}", layout.size().width, layout.size().height, format.name);
  if (format.tiled) text += fmt::format(" (stride {}, {} rows)", layout.plane(0).stride, layout.stored_height());
  return layout.is_bottom_up() ? text + " (bottom-up)" : text;
}

}  // namespace

PlaneGeometry Source::geometry() const {
  PlaneGeometry result;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    result.plane_offset[i] = static_cast<std::int32_t>(planes[i].start);
    result.plane_stride[i] = static_cast<std::int32_t>(planes[i].stride);
    result.plane_line[i] = static_cast<std::int32_t>(planes[i].line_bytes());
    result.plane_line_bits[i] = std::countr_zero(planes[i].line_bytes());
    result.plane_rows[i] = planes[i].rows;
  }
  return result;
}

void Source::check_like(const Source& earlier) const {
  const auto key = [](const SourcePlane& plane) {
    return std::tuple(plane.texel_bytes, plane.channel_bytes, plane.start, plane.stride, plane.rows);
  };
  const auto kind = [](const Source& source) {
    return std::tuple(source.layout.format(), source.layout.size(), source.layout.is_bottom_up());
  };
  if (kind(earlier) != kind(*this))
    refuse("an earlier frame is {}, and this one is {}; leave it out", describe(earlier.layout), describe(layout));
  // Strides and offsets only reach the shader where it works out addresses itself.
  const bool is_addressed = arrangement != Arrangement::linear;
  if (earlier.fetch != fetch || earlier.arrangement != arrangement ||
      (is_addressed && !std::ranges::equal(planes, earlier.planes, {}, key, key)) ||
      !std::ranges::equal(planes, earlier.planes, {}, &SourcePlane::texel_bytes, &SourcePlane::texel_bytes))
    refuse("the planes of an earlier frame were not made, wrapped or imported in the same way as this frame's");
}

bool Source::accepts(const FrameLayout& frame) const {
  if (frame.format() != layout.format() || frame.size() != layout.size()) return false;
  // Packed planes keep the order of memory, and the shader turns them. Those that the host samples are turned on
  // upload.
  if (fetch == Fetch::packed && frame.is_bottom_up() != layout.is_bottom_up()) return false;
  if (arrangement != Arrangement::tiles && arrangement != Arrangement::z_tiles) return true;
  for (int index = 0; index < plane_count(); ++index) {
    const PlaneRows rows = plane_rows(frame, index);
    if (rows.stride != plane(index).stride || rows.rows != plane(index).rows) return false;
  }
  return true;
}

void Source::check_accepts(const FrameLayout& frame) const {
  if (!accepts(frame)) refuse("the frame is {}, but the planes were made for {}", describe(frame), describe(layout));
}

bool Source::lies_as_texture(const FrameLayout& frame, int plane) const {
  return arrangement != Arrangement::columns && plane_rows(frame, plane).rows_per_line == 1 &&
         frame.is_bottom_up() == layout.is_bottom_up();
}

std::size_t Source::copy_lines(const Frame& frame, int index, std::uint8_t* out, std::size_t pitch) const {
  const bool turned = frame.layout().is_bottom_up() != layout.is_bottom_up();
  const std::size_t out_stride = arrangement == Arrangement::columns ? plane(index).stride : pitch;
  return copy_plane(frame, index, out, out_stride, turned ? RowOrder::reversed : RowOrder::as_stored);
}

bool Source::can_be_sampled() const {
  return fetch == Fetch::plain && !has_split_texels && !info(layout.format()).tiled && !layout.is_bottom_up() &&
         plane(1).start == 0;
}

void Source::take_host_size(int index, Size size) {
  const Size needed = plane(index).size;
  if (size.width < needed.width || size.height < needed.height) {
    refuse("the texture of plane {} is {}x{}, and must be at least {}x{}", index, size.width, size.height, needed.width,
           needed.height);
  }
  if (size != needed) textures_may_be_larger = true;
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

bool is_filterable(Format format) {
  const Storage& storage = storage_of(format);
  return !storage.tiled() && storage.word_aligned() &&
         std::ranges::all_of(storage.components, [&](const auto& component) {
           return component.depth == 0 ||
                  (component.depth == 8 && component.step == 8 * plain_texel(storage, component.plane).bytes);
         });
}

Source uploaded_source(const FrameLayout& layout, const KernelSettings& settings, const PlanesOptions& options) {
  if (options.host_sampled) return host_source(layout.format(), layout.size(), to_size(layout.plane_count()), settings);
  const bool packing_helps = settings.traits.prefers_packed_texels && settings.block_width != 0;
  if (!packing_helps && is_filterable(layout.format()) && !layout.is_bottom_up())
    return make_source(layout, Fetch::plain, Memory::copied, settings);
  return make_source(layout, Fetch::packed, Memory::copied, settings);
}

Source host_source(Format format, Size size, std::size_t count, const KernelSettings& settings) {
  const FormatInfo& about = info(format);
  if (about.tiled) fail(ErrorCode::unsupported, "{} is tiled, so its planes are no ordinary textures", about.name);
  if (count != to_size(about.planes))
    refuse("{} textures or images were given, but {} has {} planes", count, about.name, about.planes);
  return make_source(FrameLayout(format, size), Fetch::plain, Memory::copied, settings);
}

Source in_place_source(const FrameLayout& layout, const KernelSettings& settings, TexelSize texels) {
  Source source = make_source(layout, Fetch::plain, Memory::in_place, settings, texels);
  if (source.arrangement == Arrangement::m420 && source.plane(1).offset % safe_image_offset != 0)
    start_chroma_with_luma(source);
  return source;
}

Source imported_source(const FrameLayout& layout, const KernelSettings& settings, const ImageRules& rules) {
  const Source source = in_place_source(layout, settings, rules.texels);
  for (int index = 0; index < source.plane_count(); ++index) {
    const SourcePlane& plane = source.plane(index);
    if (plane.offset % rules.offset_multiple != 0) {
      fail(ErrorCode::unsupported,
           "plane {} has offset {}, and drivers place an image reliably only at a multiple of {}", index, plane.offset,
           rules.offset_multiple);
    }
    if (plane.pitch % to_size(plane.texel_bytes) != 0) {
      fail(ErrorCode::unsupported, "plane {} has pitch {}, which is not whole texels of {} bytes", index, plane.pitch,
           plane.texel_bytes);
    }
  }
  return source;
}

Source untiled_source(const FrameLayout& layout, const KernelSettings& settings) {
  const Format untiled = info(layout.format()).depth == 8 ? Format::nv12 : Format::p010;
  Source source = make_source(FrameLayout(untiled, layout.size()), Fetch::plain, Memory::in_place, settings);
  source.layout = layout;
  source.own_storage = storage_of(untiled);
  for (int index = 0; index < source.plane_count(); ++index)
    source.planes[to_size(index)].offset = layout.plane(index).offset;
  return source;
}

Source addressed_source(const FrameLayout& layout, const KernelSettings& settings) {
  return make_source(layout, Fetch::buffer, Memory::in_place, settings);
}

Source buffer_source(const FrameLayout& layout, const KernelSettings& settings) {
  // With the destination, that makes the four storage buffers that are guaranteed.
  if (layout.plane_count() > 3) fail(ErrorCode::unsupported, "at most three planes can be read as buffers");
  return make_source(layout, Fetch::buffer, Memory::in_place, settings);
}

}  // namespace yuvgpu::plan
