#include "plan/to_yuv.hpp"

#include "colour/yuv_options.hpp"
#include "format/plane.hpp"
#include "plan/pass.hpp"

namespace yuvgpu::plan {
namespace {

constexpr int word_bytes = 4;

bool has_whole_byte_samples(const Storage& storage) {
  const bool deep = storage[Channel::y].depth > 8;
  const int bits = deep ? 16 : 8;
  const auto fills_a_word = [&](const yuvgpu::Component& c) {
    return c.depth == 0 || (c.depth == storage[Channel::y].depth && c.depth >= 8 && c.step % bits == 0 &&
                            c.first_bit % bits + c.depth <= bits);
  };
  const bool plain = storage.packing == Packing::little_endian || storage.packing == Packing::big_endian;
  return storage.packing == Packing::y41p || storage.packing == Packing::uyyvyy ||
         (plain && std::ranges::all_of(storage.components, fills_a_word));
}

/// The narrowest strip that is whole words in every plane.
int strip_width(const Storage& storage) {
  int width = 4;
  for (int plane = 0; plane < storage.plane_count; ++plane) {
    const PlaneShape& shape = storage.plane(plane);
    while (width % shape.group_pixels != 0 || width / shape.group_pixels * shape.group_bytes % word_bytes != 0)
      width *= 2;
  }
  return width;
}

void check_writable(Format format) {
  const Storage& storage = storage_of(format);
  if (storage.tiled() || !has_whole_byte_samples(storage)) {
    fail(ErrorCode::unsupported, "a GPU backend cannot write {}, which is {}; the CPU reference can", info(format).name,
         storage.tiled() ? "tiled" : "bit-packed");
  }
}

Pass conversion_pass(const RgbSource& source, const Source& planes, const Options& options,
                     const KernelSettings& settings) {
  const Options resolved = resolve_for_yuv(options, source.size, planes.layout);
  Pass pass = start_pass(*resolved.crop, source.size, settings.traits);
  read_frame(pass, planes, resolved);
  Program& program = pass.program;
  program.kernel = Kernel::to_yuv;
  program.fetch = Fetch::plain;
  program.store = Store::planes;
  program.group = {settings.group, 1};

  Constants& constants = program.constants;
  constants.encoding = encoding_of(source.format);
  constants.swap_red_blue = source.format == RgbFormat::bgra8;
  constants.undo_srgb = source.decodes_srgb;
  constants.mirror_x = resolved.flip == Flip::horizontal;
  constants.mirror_y = resolved.flip == Flip::vertical;
  constants.block_width = planes.block_width;
  constants.whole_blocks = source.size.width % planes.block_width == 0;
  constants.bands = settings.yuv_rows / constants.sub_y;
  pass.groups = {divide_up(source.size.width, planes.block_width * settings.group),
                 divide_up(source.size.height, settings.yuv_rows)};
  return pass;
}

void add_copies(Plan& plan, const FrameLayout& working, const Source& textures) {
  for (int index = 0; index < working.plane_count(); ++index) {
    const SourcePlane& texture = textures.plane(index);
    const PlaneRows rows = plane_rows(working, index);
    const auto texels = [&](std::size_t bytes) { return static_cast<int>(bytes / to_size(texture.texel_bytes)); };
    // A line of an imported M420 frame's luma holds two rows, with padding between them.
    const int rows_per_line = textures.arrangement == Arrangement::m420 && index == 0 ? 2 : 1;
    for (int row = 0; row < rows_per_line; ++row) {
      const Rect area{row * texels(texture.stride), 0, texels(rows.row_bytes),
                      divide_up(rows.rows - row, rows_per_line)};
      plan.passes.push_back(copy_pass({rows.row_offset(row), rows_per_line * texels(rows.stride)}, index, area));
    }
  }
}

}  // namespace

YuvDestination yuv_buffers(const FrameLayout& layout, const KernelSettings& settings) {
  check_writable(layout.format());
  Source planes = addressed_source(layout, settings);
  planes.block_width = strip_width(storage_of(layout.format()));
  for (SourcePlane& plane : planes.planes) plane.texel_bytes = plane.channel_bytes = word_bytes;
  return {planes};
}

YuvDestination yuv_textures(const Source& textures, const KernelSettings& settings) {
  FrameLayout layout = working_layout(textures.layout.format(), textures.layout.size());
  if (textures.layout.is_bottom_up()) layout = layout.as_bottom_up();
  return {yuv_buffers(layout, settings).planes, textures};
}

FrameLayout working_layout(Format format, Size size) {
  constexpr std::size_t widest_texel = 8;
  check_writable(format);
  // M420's planes are NV12's.
  const FrameLayout tight(format == Format::m420 ? Format::nv12 : format, size);
  Padding padding;
  for (int plane = 0; plane < tight.plane_count(); ++plane)
    padding.strides[to_size(plane)] = round_up(tight.plane(plane).stride, widest_texel);
  return {tight.format(), size, padding};
}

std::size_t bound_bytes(const FrameLayout& layout, int buffer) {
  return round_up(layout.required_bytes(buffer), to_size(word_bytes));
}

Plan plan_to_yuv(const RgbSource& source, const YuvDestination& destination, const Options& options,
                 const KernelSettings& settings) {
  Plan plan;
  Pass& conversion = plan.passes.push_back(conversion_pass(source, destination.planes, options, settings));
  if (destination.textures) {
    conversion.output = {Resource::Kind::buffer};
    plan.buffer_bytes = destination.planes.layout.stored_bytes();
    add_copies(plan, destination.planes.layout, *destination.textures);
  }
  return plan;
}

}  // namespace yuvgpu::plan
