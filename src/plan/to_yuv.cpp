#include "plan/to_yuv.hpp"

#include "colour/yuv_options.hpp"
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

}  // namespace

Source yuv_planes(const FrameLayout& layout, const KernelSettings& settings) {
  check_writable(layout.format());
  Source planes = addressed_source(layout, settings);
  planes.block_width = strip_width(storage_of(layout.format()));
  for (SourcePlane& plane : planes.planes) plane.texel_bytes = plane.channel_bytes = word_bytes;
  return planes;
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

Pass plan_to_yuv(const RgbSource& source, const Source& planes, const Options& options,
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

}  // namespace yuvgpu::plan
