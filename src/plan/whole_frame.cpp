#include "plan/whole_frame.hpp"

#include "base/numbers.hpp"
#include "colour/standards.hpp"
#include "format/families.hpp"
#include "plan/pass.hpp"
#include "plan/resample.hpp"

namespace yuvgpu::plan {
namespace {

/// One texel for each pixel, with all of its samples in bytes or else in 16-bit words.
Storage samples_of_each_pixel(Format format) {
  const FormatInfo& about = info(format);
  const families::Word word = about.depth <= 8 ? families::Word{} : families::low_bits(about.depth);
  return families::packed(about.has_alpha ? "YUVA" : "YUVX", word);
}

/// Along one axis, from 0 to 1: where a driver reads chroma only from the pixels between `start` and `end`, whether it
/// takes a sample to lie on the first pixel of its block or in the middle.
std::pair<float, float> chroma_limits_between(int start, int end, int block, int frame_pixels) {
  const double first_middle = start - start % block + block / 2.0;
  const double last_start = round_up(end, block) - block + 0.5;
  const double high = end < frame_pixels ? last_start : frame_pixels;
  const double low = start > 0 ? std::min(first_middle, high) : 0;
  return {static_cast<float>(low / frame_pixels), static_cast<float>(high / frame_pixels)};
}

}  // namespace

Source whole_frame_source(const FrameLayout& layout, Fetch fetch) {
  Source source{layout, fetch, Arrangement::linear};
  source.own_storage = samples_of_each_pixel(layout.format());
  const int texel_bytes = source.storage().plane(0).group_bytes;
  source.planes[0] = {.texel_bytes = texel_bytes,
                      .channel_bytes = texel_bytes / 4,
                      .size = layout.size(),
                      .rows = layout.size().height};
  source.can_be_filtered = true;
  return source;
}

// Drivers use the levels of 8 bits at any depth, or some that are within half a code of those.
void describe_whole_frame(Pass& pass, const Source& source, const Rect& visible) {
  pass.program.ycbcr = source.ycbcr;
  const Size size = source.layout.size();
  pass.block.whole_pixel_size = {1.0F / static_cast<float>(size.width), 1.0F / static_cast<float>(size.height)};
  const Size block = info(source.layout.format()).chroma_block;
  const auto [left, right] = chroma_limits_between(visible.x, visible.x + visible.width, block.width, size.width);
  const auto [top, bottom] = chroma_limits_between(visible.y, visible.y + visible.height, block.height, size.height);
  pass.block.whole_chroma_limits = {left, top, right, bottom};
  const LumaWeights weights = luma_weights(source.drivers_matrix);
  const bool is_full = source.drivers_range == Range::full;
  const double luma_span = is_full ? 1 : 219.0 / 255;
  const double chroma_span = is_full ? 1 : 224.0 / 255;
  const double black = is_full ? 0 : 16.0 / 255;
  const auto floats = [](auto... values) { return glsl::vec4{static_cast<float>(values)...}; };
  pass.block.drivers_luma = floats(weights.red, weights.green(), weights.blue, luma_span);
  pass.block.drivers_levels =
      floats(chroma_span / (2 * (1 - weights.blue)), chroma_span / (2 * (1 - weights.red)), black, 128.0 / 255);
}

bool can_draw_whole_frame(const Source& source, const Options& options, const Destination& destination) {
  const bool rows_are_in_order = options.field == Field::none || options.field == Field::woven;
  const bool has_other_stages = options.deinterlace != Deinterlace::off || !is_colour_difference(options.matrix);
  const bool is_bilinear = options.scaler == Scaler::bilinear && !weighs_by_alpha(source, options);
  return options.quality == Quality::display && destination.drawn && source.can_be_filtered && rows_are_in_order &&
         !has_other_stages && is_bilinear;
}

Source add_whole_frame_copy(Plan& plan, const Source& source, const Options& options, const Device& device) {
  const Size size = source.layout.size();
  // Vivante's driver is reported to hang if a whole frame is drawn into anything but RGBA8.
  const bool has_bytes = source.plane(0).channel_bytes == 1;
  const WorkImage image{has_bytes ? Store::image_rgba8 : Store::codes16, size};
  Pass pass = start_pass({0, 0, size.width, size.height}, size, device.settings.traits);
  read_frame(pass, source, options);
  write_to(pass, {.size = size, .store = image.store, .format = has_bytes ? RgbFormat::rgba8 : RgbFormat::rgba16}, {},
           {});
  pass.output = {Resource::Kind::work, whole_frame_group};
  if (device.computes_whole_frames) use_pixels(pass);
  pass.program.kernel = device.computes_whole_frames ? Kernel::copy_whole : Kernel::draw_copy_whole;
  plan.passes.push_back(pass);
  plan.work[whole_frame_group] = {.images = {image}, .contents = 1};

  Source copy{source.layout, has_bytes ? Fetch::plain : Fetch::packed, Arrangement::linear};
  copy.planes = source.planes;
  copy.holder = pass.output;
  copy.own_storage = source.own_storage;
  return copy;
}

}  // namespace yuvgpu::plan
