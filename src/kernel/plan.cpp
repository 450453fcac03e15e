#include "kernel/plan.hpp"

#include <algorithm>

#include "core/colour.hpp"
#include "kernel/picture.hpp"

namespace yuvgpu::kernel {
namespace {

constexpr std::size_t guaranteed_buffer_bytes = std::size_t{1} << 27U;
constexpr Size pixel_group{16, 8};

// Indices into Parameters; see read_parameters() in shaders/interface.glsl.
constexpr std::size_t crop_word = 16;
constexpr std::size_t origin_word = 20;
constexpr std::size_t scaled_size_word = 22;
constexpr std::size_t offset_word = 24;
constexpr std::size_t pitch_word = 27;
constexpr std::size_t stride_word = 28;
constexpr std::size_t tile_rows_word = 31;

/// Any rotation and flip is a transposition followed by mirrors.
struct Orientation {
  bool transpose;
  bool mirror_x;
  bool mirror_y;
};

Orientation orientation_of(const Options& options) {
  const Rotation turn = options.rotation;
  return {turn == Rotation::cw90 || turn == Rotation::cw270,
          (turn == Rotation::cw90 || turn == Rotation::cw180) != (options.flip == Flip::horizontal),
          (turn == Rotation::cw180 || turn == Rotation::cw270) != (options.flip == Flip::vertical)};
}

void put(Pass& pass, std::size_t word, std::initializer_list<int> values) {
  std::copy(values.begin(), values.end(), &pass.parameters[word]);
}

void cover(Pass& pass, Size invocations, Size group) {
  pass.program.set(Constant::group_width, group.width);
  pass.program.set(Constant::group_height, group.height);
  pass.groups = {divide_up(invocations.width, group.width), divide_up(invocations.height, group.height)};
}

void read_from(Pass& pass, const Source& source, const Options& options) {
  const Storage& storage = storage_of(source.layout.format());
  Program& program = pass.program;
  const bool parted = storage.arrangement == Arrangement::m420 && !source.in_place;
  program.fetch = source.fetch;
  program.set(Constant::packing, storage.packing);
  program.set(Constant::arrangement, parted ? Arrangement::linear : storage.arrangement);
  program.set(Constant::tile,
              pack_bytes(storage.plane(0).tile_bytes, storage.plane(0).tile_rows, storage.plane(1).tile_rows, 0));
  program.set(Constant::sub_x, storage.block.width);
  program.set(Constant::sub_y, storage.block.height);
  program.set(Constant::filter, storage.block == Size{1, 1} ? Filter::nearest : options.filter);
  // Woven fields differ from a progressive frame only in how chroma rows are blended.
  program.set(Constant::field,
              options.field == Field::woven && storage.block.height == 1 ? Field::none : options.field);
  program.set(Flag::constant_luminance, options.matrix == Matrix::bt2020_cl);
  for (int i = 0; i < max_planes; ++i) {
    const SourcePlane& plane = source.plane(i);
    const PlaneShape& shape = storage.plane(i);
    program.set(Constant::y, pack(storage.components[to_size(i)]), i);
    program.set(Constant::plane_0,
                pack_bytes(plane.texel_bytes, plane.channel_bytes, shape.group_pixels, shape.group_bytes), i);
    if (i == 3) break;
    pass.parameters[stride_word + to_size(i)] = static_cast<std::int32_t>(plane.stride);
    if (i < 2) pass.parameters[tile_rows_word] |= plane.size.height / shape.tile_rows << (16 * i);
    if (source.fetch != Fetch::buffer) continue;
    pass.parameters[offset_word + to_size(i)] = static_cast<std::int32_t>(plane.offset);
    program.set(Flag::unaligned_buffer, (plane.offset | plane.stride) % to_size(plane.texel_bytes) != 0);
  }
  picture_words(storage, source.layout.size(), options, std::span(pass.parameters).first<16>());
}

/// `corner` is the first pixel that the kernel stores, in its own space.
void write_to(Pass& pass, const Destination& destination, Orientation turn, Point corner, Size result,
              const Shape& shape) {
  Program& program = pass.program;
  const bool buffer = destination.store == Store::buffer;
  program.store = destination.store;
  program.set(Constant::encoding, destination.format == RgbFormat::rgba16    ? Encoding::unorm16
                                  : destination.format == RgbFormat::rgba16f ? Encoding::half
                                                                             : Encoding::unorm8);
  program.set(Flag::swap_red_blue,
              destination.format == RgbFormat::bgra8 && destination.store != Store::image_unformatted);
  program.set(Flag::round_in_shader, !shape.rounds_to_nearest);
  program.set(Flag::transpose, turn.transpose);
  program.set(Flag::mirror_x, turn.mirror_x);
  program.set(Flag::mirror_y, turn.mirror_y);
  if (turn.transpose) std::swap(corner.x, corner.y);
  const Point position = buffer ? Point{} : destination.position;
  put(pass, origin_word,
      {position.x + (turn.mirror_x ? result.width - 1 + corner.x : -corner.x),
       position.y + (turn.mirror_y ? result.height - 1 + corner.y : -corner.y)});
  pass.parameters[pitch_word] = result.width;
}

bool suits_blocks(const Program& program, Format format, const Options& options) {
  return !info(format).has_alpha && options.matrix != Matrix::bt2020_cl &&
         program.get(Constant::filter) != static_cast<int>(Filter::bicubic) &&
         program.get(Constant::field) == static_cast<int>(Field::none);
}

void use_blocks(Pass& pass, const Rect& crop, Orientation turn, int columns, const Shape& shape) {
  Program& program = pass.program;
  const int band_rows = program.get(Constant::sub_y);
  const int bands = std::max(shape.rows / band_rows, 1);
  program.kernel = Kernel::blocks;
  program.set(Constant::block_width, columns);
  program.set(Constant::bands, bands);
  program.set(Flag::whole_blocks, crop.x % columns == 0 && crop.width % columns == 0);
  program.set(Flag::wide_stores, program.store == Store::buffer && !turn.transpose && !turn.mirror_x &&
                                     program.get(Constant::encoding) == static_cast<int>(Encoding::unorm8) &&
                                     crop.x % 4 == 0 && crop.width % 4 == 0);
  // The crop may begin on the last row of a band.
  const int bands_touched = divide_up(crop.height + band_rows - 1, band_rows);
  cover(pass, {divide_up(crop.x % columns + crop.width, columns), divide_up(bands_touched, bands)}, shape.group);
}

Plan plan_for(const Source& source, const Destination& destination, const Options& options, const Shape& shape) {
  const Options resolved = resolve(options, source.layout.size());
  const Rect crop = *resolved.crop;
  const Orientation turn = orientation_of(resolved);
  Plan plan{.size = output_size(resolved, source.layout.size())};
  plan.result_bytes = area(plan.size) * bytes_per_pixel(destination.format);

  Pass& last = plan.last;
  // No kernel divides by these, but a compiler may fold a division that is never reached.
  last.program.constants.fill(1);
  last.program.set(Constant::flags, 0);
  last.program.set(Constant::block_width, 4);
  last.program.set(Flag::unclamped, !is_clamped(resolved.matrix, destination.format));
  put(last, crop_word, {crop.x, crop.y, crop.width, crop.height});

  if (!resolved.scale) {
    read_from(last, source, resolved);
    write_to(last, destination, turn, {crop.x, crop.y}, plan.size, shape);
    const int columns = block_width(source.layout, source.fetch, shape);
    if (columns != 0 && suits_blocks(last.program, source.layout.format(), resolved)) {
      use_blocks(last, crop, turn, columns, shape);
    } else {
      last.program.kernel = Kernel::pixels;
      cover(last, {crop.width, crop.height}, pixel_group);
    }
    return plan;
  }

  // The filter is symmetric, so scaling first and turning last gives the same pixels as the other way round.
  const Size scaled = turn.transpose ? Size{plan.size.height, plan.size.width} : plan.size;
  put(last, scaled_size_word, {scaled.width, scaled.height});
  Pass& first = plan.first.emplace(last);
  first.program.kernel = Kernel::scale_rows;
  first.program.store = Store::buffer;
  first.program.set(Constant::encoding, Encoding::between_passes);
  first.parameters[pitch_word] = scaled.width;
  read_from(first, source, resolved);
  cover(first, {scaled.width, crop.height}, pixel_group);
  plan.between_bytes = area({scaled.width, crop.height}) * 8;

  last.program.kernel = Kernel::scale_columns;
  last.program.fetch = Fetch::buffer;
  write_to(last, destination, turn, {}, plan.size, shape);
  cover(last, scaled, pixel_group);
  return plan;
}

}  // namespace

Plan make_plan(const Source& source, const Destination& destination, const Options& options, const Shape& shape) {
  if (destination.can_copy && shape.copies_pay) {
    const Plan wide = plan_for(source, {Store::buffer, destination.format}, options, shape);
    if (wide.last.program.has(Flag::wide_stores) && wide.result_bytes <= guaranteed_buffer_bytes) return wide;
  }
  return plan_for(source, destination, options, shape);
}

void check_fits(Size result, Point position, Size target) {
  if (position.x < 0 || position.y < 0 || position.x > target.width - result.width ||
      position.y > target.height - result.height) {
    refuse("the target is too small: a result of {}x{} at {},{} does not fit in {}x{}", result.width, result.height,
           position.x, position.y, target.width, target.height);
  }
}

}  // namespace yuvgpu::kernel
