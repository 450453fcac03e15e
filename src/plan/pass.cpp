#include "plan/pass.hpp"

#include "plan/coefficients.hpp"
#include "plan/whole_frame.hpp"

namespace yuvgpu::plan {
namespace {

constexpr std::size_t guaranteed_invocations = 128;
constexpr Size pixels_group{16, 8};
constexpr Size stretch_group{64, 1};

/// As many as UNROLLED_FOR in the shaders can unroll.
constexpr int most_unrolled_rows = 8;

Rect crop_of(const Pass& pass) {
  const auto [x, y, width, height] = pass.parameters.crop;
  return {x, y, width, height};
}

Size scaled_size_of(const Pass& pass) { return {pass.parameters.scaled_size[0], pass.parameters.scaled_size[1]}; }

glsl::Component component_of(const Storage& storage, Channel channel) {
  const Component& component = storage[channel];
  return {.plane = component.plane, .first_bit = component.first_bit, .step = component.step, .depth = component.depth};
}

glsl::Texels texels_of(const Source& source, int index) {
  const SourcePlane& plane = source.plane(index);
  const PlaneShape& shape = source.storage().plane(index);
  return {.bytes = plane.texel_bytes,
          .channel_bytes = plane.channel_bytes,
          .group_pixels = shape.group_pixels,
          .group_bytes = shape.group_bytes};
}

bool has_unaligned_texels(const Source& source) {
  return std::any_of(source.planes.begin(), source.planes.end(), [](const SourcePlane& plane) {
    return (plane.start | plane.stride) % to_size(plane.texel_bytes) != 0;
  });
}

/// A gather takes neighbours in the texture, which must then be neighbours in the picture.
bool can_gather(const Source& source) {
  const bool is_frame = source.holder.kind == Resource::Kind::frame;
  const bool is_ordinary_texture = source.fetch == Fetch::packed || source.fetch == Fetch::plain;
  const bool rows_are_in_order = source.arrangement == Arrangement::linear && !source.layout.is_bottom_up();
  return is_frame && is_ordinary_texture && rows_are_in_order && source.storage().word_aligned();
}

void describe_memory(Constants& constants, const Source& source) {
  const Storage& storage = source.storage();
  constants.packing = storage.packing;
  constants.arrangement = source.arrangement;
  constants.tile_bytes = storage.plane(0).tile_bytes;
  constants.luma_tile_rows = storage.plane(0).tile_rows;
  constants.chroma_tile_rows = storage.plane(1).tile_rows;
  constants.sub_x = storage.block.width;
  constants.sub_y = storage.block.height;
  constants.y = component_of(storage, Channel::y);
  constants.u = component_of(storage, Channel::u);
  constants.v = component_of(storage, Channel::v);
  constants.a = component_of(storage, Channel::a);
  constants.plane0 = texels_of(source, 0);
  constants.plane1 = texels_of(source, 1);
  constants.plane2 = texels_of(source, 2);
  constants.plane3 = texels_of(source, 3);
  constants.bottom_up = source.layout.is_bottom_up();
  constants.unaligned_buffer = source.fetch == Fetch::buffer && has_unaligned_texels(source);
  constants.gathers = constants.gathers && can_gather(source);
}

/// Options that make no difference to this format are left out, so that they build no further pipeline.
void describe_colour(Pass& pass, const Storage& storage, const Options& options) {
  Constants& constants = pass.program.constants;
  constants.filter = storage.block == Size{1, 1} ? Filter::nearest : options.filter;
  // Woven fields differ from a progressive frame only in how chroma rows are blended.
  constants.field = options.field == Field::woven && storage.block.height == 1 ? Field::none : options.field;

  const Coefficients numbers = coefficients(storage, options);
  constants.matrix_kind = numbers.matrix_kind;
  pass.parameters.gains = numbers.gains;
  pass.parameters.luma_range = {numbers.zero[0], numbers.scale[0]};
  pass.parameters.chroma_scale = {numbers.scale[1], numbers.scale[2]};
  pass.parameters.chroma_phase = numbers.phase;
}

/// A triangle covers an open interval of twice its radius.
int most_taps(int from, int to) { return from == to ? 1 : divide_up(2 * std::max(from, to), to); }

/// A gather fetches two rows. That pays where a texel holds one sample alone, and both rows are in one band.
bool gathers_row_pairs(const Constants& constants, const Source& source) {
  const SourcePlane& plane = source.plane(constants.y.plane);
  const bool texel_is_one_sample =
      8 * plane.texel_bytes == constants.y.step && plane.channel_bytes == plane.texel_bytes;
  return constants.gathers && texel_is_one_sample && constants.sub_y > 1 && constants.field == Field::none;
}

/// How many invocations of the block kernel walk down one strip.
int invocations_down(Pass& pass, const KernelSettings& settings) {
  Constants& constants = pass.program.constants;
  if (constants.scales_height) {
    constants.column_rows = settings.shrunk_rows;
    return divide_up(scaled_size_of(pass).height, settings.shrunk_rows);
  }
  const int fields = constants.field == Field::none ? 1 : 2;
  const int band_rows = constants.sub_y;
  // Deinterlaced planes may need a wider block than the device likes. A GPU has the registers for only one band of it.
  constants.bands = constants.block_width > settings.wide_block_width ? 1 : std::max(settings.rows / band_rows, 1);
  // The colour stage is so long that unrolling it would only fill the instruction cache.
  if (settings.rows <= most_unrolled_rows && !constants.converts_colour) constants.unrolled_bands = constants.bands;
  if (constants.unrolled_bands == constants.bands) constants.unrolled_rows = band_rows;
  // A crop that begins on an odd row reaches one row further into a field, and it may begin on the last row of a band.
  const int rows_of_field = divide_up(crop_of(pass).height + fields - 1, fields);
  const int bands_touched = divide_up(rows_of_field + band_rows - 1, band_rows);
  return fields * divide_up(bands_touched, constants.bands);
}

/// Keeps the pass from blending in chroma from outside `visible`.
void hide_padding(Pass& pass, const Rect& visible) {
  Constants& constants = pass.program.constants;
  const int fields = constants.field != Field::none ? 2 : 1;
  pass.parameters.frame_size = {visible.x + visible.width, visible.y + visible.height};
  pass.parameters.first_chroma = {visible.x / constants.sub_x, visible.y / (fields * constants.sub_y) * fields};
  constants.skips_first_chroma = constants.filter != Filter::nearest && pass.parameters.first_chroma != glsl::ivec2{};
}

void use_blocks(Pass& pass, const Source& source, const KernelSettings& settings) {
  const Rect crop = crop_of(pass);
  const int columns = source.block_width;
  YUVGPU_ASSERT(columns % 4 == 0 && columns <= glsl::MAX_BLOCK_WIDTH);
  Constants& constants = pass.program.constants;
  pass.program.kernel = Kernel::blocks;
  constants.block_width = columns;
  constants.whole_blocks = crop.x % columns == 0 && crop.width % columns == 0;
  constants.wide_stores = crop.x % 4 == 0 && can_store_fours(pass, crop.width);
  constants.gathers_row_pairs = gathers_row_pairs(constants, source);
  constants.unrolled_rows = constants.gathers_row_pairs ? 2 : 1;
  const int strips = divide_up(crop.x % columns + crop.width, columns);
  cover(pass, {strips, invocations_down(pass, settings)}, {settings.group, 1});
}

bool suits_stretch(const Pass& pass) {
  const Rect crop = crop_of(pass);
  const Size scaled = scaled_size_of(pass);
  return pass.program.fetch == Fetch::work && scaled.height >= crop.height &&
         most_taps(crop.width, scaled.width) <= glsl::MAX_TAPS_ACROSS;
}

void use_stretch(Pass& pass, const KernelSettings& settings) {
  const Size scaled = scaled_size_of(pass);
  Constants& constants = pass.program.constants;
  pass.program.kernel = Kernel::stretch;
  constants.taps_across = most_taps(crop_of(pass).width, scaled.width);
  constants.column_rows = settings.stretched_rows;
  cover(pass, {scaled.width, divide_up(scaled.height, settings.stretched_rows)}, stretch_group);
}

}  // namespace

void cover(Pass& pass, Size invocations, Size group) {
  YUVGPU_ASSERT(area(group) <= guaranteed_invocations);
  pass.program.group = group;
  pass.groups = {divide_up(invocations.width, group.width), divide_up(invocations.height, group.height)};
}

Pass copy_pass(const BufferRows& rows, int image, const Rect& area) {
  return {.program = {Kernel::copy},
          .inputs = {Resource{Resource::Kind::buffer}},
          .output = {.kind = Resource::Kind::target, .image = image},
          .area = area,
          .copied = rows};
}

Encoding encoding_of(RgbFormat format) {
  if (format == RgbFormat::rgba16) return Encoding::unorm16;
  return format == RgbFormat::rgba16f ? Encoding::half : Encoding::unorm8;
}

Pass start_pass(const Rect& crop, Size scaled, const Traits& traits) {
  Pass pass;
  pass.parameters.crop = {crop.x, crop.y, crop.width, crop.height};
  pass.parameters.scaled_size = {scaled.width, scaled.height};
  Constants& constants = pass.program.constants;
  constants.scales_width = scaled.width != crop.width;
  constants.scales_height = scaled.height != crop.height;
  constants.only_enlarges =
      (constants.scales_width || constants.scales_height) && scaled.width >= crop.width && scaled.height >= crop.height;
  constants.adds_round_to_nearest = traits.adds_round_to_nearest;
  constants.stores_round_to_nearest = traits.stores_round_to_nearest;
  constants.texels_are_exact = traits.texels_are_exact;
  constants.gathers = traits.gathers;
  constants.stores_lane_by_lane = traits.stores_lane_by_lane;
  return pass;
}

void read_frame(Pass& pass, const Source& source, const Options& options) {
  pass.inputs = {source.holder};
  pass.geometry = source.geometry();
  pass.program.fetch = source.fetch;
  if (is_whole(source.fetch)) describe_whole_frame(pass, source, options.visible.value());
  pass.parameters.frame_size = {source.layout.size().width, source.layout.size().height};
  describe_memory(pass.program.constants, source);
  describe_colour(pass, source.storage(), options);
}

Pass frame_pass(const Source& source, const Options& options, const Rect& crop, Size scaled, const Traits& traits) {
  Pass pass = start_pass(crop, scaled, traits);
  read_frame(pass, source, options);
  hide_padding(pass, options.visible.value());
  return pass;
}

Pass pass_after(const Pass& earlier, Size scaled, const Traits& traits) {
  YUVGPU_ASSERT(earlier.output.kind == Resource::Kind::work);
  Pass pass = start_pass(earlier.area, scaled, traits);
  pass.inputs = {earlier.output};
  pass.program.fetch = Fetch::work;
  Constants& constants = pass.program.constants;
  constants.work_encoding = earlier.program.constants.encoding;
  constants.unclamped = earlier.program.constants.unclamped;
  // Of the format, only whether it has alpha still matters.
  constants.a.depth = earlier.program.constants.a.depth != 0 ? 16 : 0;
  return pass;
}

void write_to(Pass& pass, const Destination& destination, Point position, Turn turn) {
  const Size result = turn.turned(scaled_size_of(pass));
  if (destination.store == Store::buffer && !destination.pitch) position = {};
  if (destination.bottom_up) {
    position.y = destination.size.height - position.y - result.height;
    turn.mirror_y = !turn.mirror_y;
  }
  position = {position.x + destination.corner.x, position.y + destination.corner.y};
  pass.area = {position.x, position.y, result.width, result.height};
  pass.parameters.origin = {position.x + (turn.mirror_x ? result.width - 1 : 0),
                            position.y + (turn.mirror_y ? result.height - 1 : 0)};
  pass.parameters.destination_pitch = destination.pitch.value_or(result.width);
  pass.program.store = destination.store;

  Constants& constants = pass.program.constants;
  constants.encoding = destination.packed.value_or(encoding_of(destination.format));
  // An image without a format in the shader puts the channels in their places by itself.
  constants.swap_red_blue = destination.format == RgbFormat::bgra8 && destination.store != Store::image_unformatted;
  constants.transpose = turn.transpose;
  constants.mirror_x = turn.mirror_x;
  constants.mirror_y = turn.mirror_y;
  constants.undo_srgb = destination.encodes_srgb;
  constants.blends = destination.blends;
  // Only a whole code survives being decoded and encoded again.
  if (constants.undo_srgb) constants.stores_round_to_nearest = false;
}

void write_to_work(Pass& pass, Plan& plan, int group, const WorkImage& image) {
  plan.work[to_size(group)].images.push_back(image);
  write_to(pass, {.size = image.size, .store = image.store, .format = RgbFormat::rgba16}, {}, {});
  pass.output = {Resource::Kind::work, group};
  Constants& constants = pass.program.constants;
  if (constants.unclamped) constants.encoding = Encoding::wide_gamut16;
  if (image.store == Store::codes32) constants.encoding = Encoding::fine32;
}

Rect place_of(const Pass& pass, const Rect& pixels) {
  const Constants& constants = pass.program.constants;
  Rect place = constants.transpose ? Rect{pixels.y, pixels.x, pixels.height, pixels.width} : pixels;
  if (constants.mirror_x) place.x = pass.area.width - place.x - place.width;
  if (constants.mirror_y) place.y = pass.area.height - place.y - place.height;
  return {pass.area.x + place.x, pass.area.y + place.y, place.width, place.height};
}

bool can_store_fours(const Pass& pass, int width) {
  const Constants& constants = pass.program.constants;
  const bool rows_are_aligned = pass.parameters.destination_pitch % 4 == 0 && pass.parameters.origin[0] % 4 == 0;
  return pass.program.store == Store::buffer && !constants.transpose && !constants.mirror_x && width % 4 == 0 &&
         rows_are_aligned;
}

bool suits_blocks(const Pass& pass, const Source& source) {
  const Constants& constants = pass.program.constants;
  const bool shrinks_fields = constants.scales_height && constants.field != Field::none;
  return source.block_width != 0 && constants.matrix_kind == glsl::YUVGPU_COLOUR_DIFFERENCES &&
         !constants.scales_width && !shrinks_fields && !constants.skips_first_chroma;
}

void use_exact_kernel(Pass& pass, const Source& source, bool drawn, const KernelSettings& settings) {
  if (drawn) {
    pass.program.kernel = Kernel::draw;
  } else if (pass.program.fetch != Fetch::work && suits_blocks(pass, source)) {
    use_blocks(pass, source, settings);
  } else if (suits_stretch(pass)) {
    use_stretch(pass, settings);
  } else {
    use_pixels(pass);
  }
}

void use_pixels(Pass& pass, Size share) {
  pass.program.kernel = Kernel::pixels;
  const Size scaled = scaled_size_of(pass);
  cover(pass, {divide_up(scaled.width, share.width), divide_up(scaled.height, share.height)}, pixels_group);
}

void use_deinterlace(Pass& pass, bool drawn) {
  pass.program.kernel = drawn ? Kernel::draw_deinterlace : Kernel::deinterlace;
  const Size texels = scaled_size_of(pass);
  if (!drawn) cover(pass, {texels.width, divide_up(texels.height, 2)}, pixels_group);
}

}  // namespace yuvgpu::plan
