#include "plan/deinterlace.hpp"

#include "base/fail.hpp"
#include "colour/fields.hpp"
#include "plan/pass.hpp"

namespace yuvgpu::plan {
namespace {

/// The sizes of the integer texels that every API can store.
constexpr int least_texel_bytes = 4;
constexpr int most_texel_bytes = 16;

/// Whether every sample is a byte of its own, or every sample has the same bits of a 16-bit word of its own.
bool has_uniform_samples(const Storage& storage) {
  const Component& luma = storage[Channel::y];
  const int word_bits = luma.depth > 8 ? 16 : 8;
  const auto is_like_luma = [&](const Component& component) {
    return component.depth == 0 || (component.depth == luma.depth && component.step % word_bits == 0 &&
                                    component.first_bit % word_bits == luma.first_bit % word_bits);
  };
  return storage.word_aligned() && luma.depth >= 8 && std::ranges::all_of(storage.components, is_like_luma);
}

Storage without_tiles(Storage storage) {
  storage.arrangement = Arrangement::linear;
  for (PlaneShape& plane : storage.planes) plane.tile_bytes = plane.tile_rows = 1;
  return storage;
}

/// A plane of 16-bit words for each component.
Storage as_planar_words(const Storage& storage) {
  Storage planar{.block = storage.block, .plane_count = 0};
  for (const Channel channel : all_channels) {
    if (!storage.has(channel)) continue;
    const Size block = is_chroma(channel) ? storage.block : Size{1, 1};
    planar.components[to_size(channel)] = {planar.plane_count, 0, 16, storage[channel].depth};
    planar.planes[to_size(planar.plane_count++)] = {block.width, 2, block.height};
  }
  return planar;
}

/// The planes that the passes write. Each texel is as much as the block kernel reads of a row at once.
Source deinterlaced_source(const Source& source, const Options& options, bool keeps_layout, const Device& device) {
  const Storage storage = keeps_layout ? without_tiles(source.storage()) : as_planar_words(source.storage());
  const Size size = deinterlaced_size(options, source.layout.size());
  Source result{FrameLayout(source.layout.format(), size), Fetch::packed, Arrangement::linear};
  result.holder = {Resource::Kind::work, deinterlaced_group};
  result.own_storage = storage;

  // A block must cover whole texels of every plane, even of the one with the fewest bytes.
  result.block_width = source.block_width;
  for (int index = 0; index < storage.plane_count && source.block_width != 0; ++index) {
    const PlaneShape& shape = storage.plane(index);
    result.block_width = std::max(result.block_width, least_texel_bytes * shape.group_pixels / shape.group_bytes);
  }

  for (int index = 0; index < storage.plane_count; ++index) {
    const PlaneShape& shape = storage.plane(index);
    const int block_bytes = result.block_width / shape.group_pixels * shape.group_bytes;
    const int wanted = keeps_layout ? std::max(block_bytes, source.plane(index).texel_bytes) : least_texel_bytes;
    const int bytes = std::clamp(wanted, least_texel_bytes, most_texel_bytes);
    const int rows = storage.rows(index, size.height);
    result.planes[to_size(index)] = {
        .texel_bytes = bytes,
        .channel_bytes = bytes == 8 ? 2 : 4,
        .size = {divide_up(static_cast<int>(storage.row_bytes(index, size.width)), bytes), rows},
        .rows = rows};
  }
  result.check_texture_sizes(device.max_texture_side);
  return result;
}

FieldMethod method_for(const Options& options, int earlier_frames) {
  const int wanted = earlier_frames_wanted(options);
  if (wanted == 0 || earlier_frames < wanted) return FieldMethod::bob;
  return options.single_field || options.second_field ? FieldMethod::after_fields : FieldMethod::between_fields;
}

/// Tells the pass which samples of the source make up one plane of the result, and returns their last column.
int choose_samples(Constants& constants, const Source& source, const Storage& result, int plane) {
  const Storage& storage = source.storage();
  const int width = source.layout.size().width;
  if (constants.keeps_layout) {
    const int word_bits = constants.y.depth > 8 ? 16 : 8;
    constants.y = {plane, constants.y.first_bit % word_bits, word_bits, constants.y.depth};
    return divide_up(static_cast<int>(storage.row_bytes(plane, width)), source.plane(plane).texel_bytes) - 1;
  }
  Channel channel = Channel::y;
  for (const Channel candidate : all_channels) {
    if (result.has(candidate) && result[candidate].plane == plane) channel = candidate;
  }
  const Component& component = storage[channel];
  constants.y = {component.plane, component.first_bit, component.step, component.depth};
  return storage.samples(channel, {width, 1}).width - 1;
}

/// All that a shader names must be bound, so the frame itself stands in for one that is missing.
void read_earlier_frames(Pass& pass, int earlier_frames) {
  for (int age = 1; age <= most_earlier_frames; ++age)
    pass.inputs.push_back(age <= earlier_frames ? Resource{Resource::Kind::frame, age} : pass.inputs[0]);
  pass.program.input_count = static_cast<int>(pass.inputs.size());
}

Store store_for(int texel_bytes) {
  if (texel_bytes == least_texel_bytes) return Store::words;
  return texel_bytes == most_texel_bytes ? Store::codes32 : Store::codes16;
}

}  // namespace

Source add_deinterlacing(Plan& plan, const Source& source, const Options& options, int earlier_frames,
                         const Device& device) {
  if (source.fetch == Fetch::buffer && options.deinterlace == Deinterlace::adaptive) {
    fail(ErrorCode::unsupported,
         "the adaptive deinterlacer reads textures, and these planes were imported as buffers: use bob, upload the "
         "frames, or use a stream");
  }
  const bool keeps_layout = has_uniform_samples(source.storage());
  const Source result = deinterlaced_source(source, options, keeps_layout, device);
  const FieldMethod method = method_for(options, earlier_frames);
  plan.work[deinterlaced_group].contents = 1 + 2 * static_cast<int>(method) + shown_parity(options);

  for (int index = 0; index < result.plane_count(); ++index) {
    const SourcePlane& plane = result.plane(index);
    Pass pass = start_pass({0, 0, plane.size.width, plane.size.height}, plane.size, device.settings.traits);
    read_frame(pass, source, options);
    if (source.fetch != Fetch::buffer) read_earlier_frames(pass, earlier_frames);
    pass.output = {Resource::Kind::work, deinterlaced_group, index};
    pass.area = {0, 0, plane.size.width, plane.size.height};
    pass.program.store = store_for(plane.texel_bytes);

    Constants& constants = pass.program.constants;
    constants.field_method = method;
    constants.single_field = options.single_field;
    constants.keeps_layout = keeps_layout;
    constants.stored_bytes = plane.texel_bytes;
    const int last_column = choose_samples(constants, source, result.storage(), index);
    // A plane of one row has no second field, so that row is kept.
    const int parity = plane.rows == 1 ? 0 : shown_parity(options);
    pass.parameters.field_plane = {parity, result.storage().rows(index, source.layout.size().height), last_column, 0};
    use_deinterlace(pass, !device.computes);

    plan.work[deinterlaced_group].images.push_back({pass.program.store, plane.size});
    plan.passes.push_back(pass);
  }
  return result;
}

}  // namespace yuvgpu::plan
