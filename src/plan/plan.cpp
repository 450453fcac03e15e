#include "plan/plan.hpp"

#include "colour/fields.hpp"
#include "colour/standards.hpp"
#include "plan/deinterlace.hpp"
#include "plan/display.hpp"
#include "plan/light.hpp"

namespace yuvgpu::plan {
namespace {

using Kind = Resource::Kind;

/// The storage buffer that Vulkan and GLES guarantee.
constexpr std::size_t guaranteed_buffer_bytes = std::size_t{1} << 27U;

/// The first pass of scaling leaves more pixels than this, 128 MiB of them, only where the result has more.
constexpr std::size_t most_first_pass_pixels = std::size_t{1} << 24U;

/// The group of work images that holds the picture between the two passes of scaling.
constexpr int scaling_group = 0;

Turn turn_of(const Options& options) {
  const Rotation turn = options.rotation;
  return {.transpose = turn == Rotation::cw90 || turn == Rotation::cw270,
          .mirror_x = (turn == Rotation::cw90 || turn == Rotation::cw180) != (options.flip == Flip::horizontal),
          .mirror_y = (turn == Rotation::cw180 || turn == Rotation::cw270) != (options.flip == Flip::vertical)};
}

void check_fits(Size result, Point position, Size target) {
  if (position.x < 0 || position.y < 0 || position.x > target.width - result.width ||
      position.y > target.height - result.height) {
    refuse("the target is too small: a result of {}x{} at {},{} does not fit in {}x{}", result.width, result.height,
           position.x, position.y, target.width, target.height);
  }
}

/// One program then serves every size, so that resizing a window builds none.
Pass scaled_along_both_axes(Pass pass) {
  pass.program.constants.scales_width = true;
  pass.program.constants.scales_height = true;
  return pass;
}

/// Plans one conversion. The scaling filter is symmetric, so it scales first and turns last.
class Planner {
 public:
  /// The options are resolved. `start` has the passes that made the source, if it is not the frame itself.
  Planner(const Source& source, const Options& options, bool may_be_cropped, const Device& device,
          const Destination& destination, const Plan& start)
      : device_(device),
        destination_(destination),
        source_(source),
        options_(options),
        may_be_cropped_(may_be_cropped),
        crop_(options_.crop.value()),
        turn_(turn_of(options_)),
        scaled_(options_.scale ? turn_.turned(*options_.scale) : Size{crop_.width, crop_.height}),
        unclamped_(!is_clamped(options_, destination.format)),
        plan_(start) {}

  Plan plan(Point position) && {
    check_fits(turn_.turned(scaled_), position, destination_.size);
    const Pass whole = frame_pass(scaled_);
    sampler_ = display_sampler(whole);
    const bool is_drawn_for_display = options_.quality == Quality::display && destination_.drawn;
    if (sampler_ || !options_.scale) {
      add_last_passes(whole, position);
    } else if (is_drawn_for_display) {
      add_last_passes(scaled_along_both_axes(whole), position);
    } else {
      add_last_passes(add_first_pass_of_scaling(), position);
    }
    return plan_;
  }

 private:
  [[nodiscard]] Pass frame_pass(Size scaled) const {
    Pass pass = start_pass(crop_, scaled, device_.settings.traits);
    read_frame(pass, source_, options_);
    hide_padding(pass, options_.visible.value());
    return pass;
  }

  /// Empty where an exact kernel is needed, or is the cheaper way.
  [[nodiscard]] std::optional<Sampler> display_sampler(const Pass& pass) const {
    if (options_.quality != Quality::display || !suits_display(pass)) return std::nullopt;
    const bool blocks_are_faster = !destination_.drawn && !options_.scale && suits_blocks(pass, source_);
    // A texture unit may round its result to 8 bits, and the colour stage would magnify that error.
    if (source_.can_be_filtered && device_.filters && !blocks_are_faster && !options_.converts_colour())
      return Sampler::texture_unit;
    if (destination_.drawn && options_.scale) return Sampler::shader;
    return std::nullopt;
  }

  /// What the first pass of scaling leaves. As a rule it reduces the height and no more, since the block kernel can do
  /// that while it converts each pixel once. The second pass does the rest.
  [[nodiscard]] Size first_pass_size() const {
    const Size whole{crop_.width, crop_.height};
    const Size lower{crop_.width, std::min(crop_.height, scaled_.height)};
    const auto fits = [&](Size size) {
      return area(size) <= most_first_pass_pixels && std::max(size.width, size.height) <= device_.max_texture_side;
    };
    if (!fits(lower)) return {std::min(crop_.width, scaled_.width), lower.height};
    const bool blocks_only_convert =
        !suits_blocks(frame_pass(lower), source_) && suits_blocks(frame_pass(whole), source_);
    return device_.computes && blocks_only_convert && fits(whole) ? whole : lower;
  }

  /// Returns the second pass, which has yet to be told what it writes.
  Pass add_first_pass_of_scaling() {
    const WorkImage image{options_.converts_colour() ? Store::codes32 : Store::codes16, first_pass_size()};
    plan_.work[scaling_group].images.push_back(image);
    Pass first = frame_pass(image.size);
    write_to(first, {.size = image.size, .store = image.store, .format = RgbFormat::rgba16}, {}, {});
    first.output = {Kind::work, scaling_group};
    first.program.constants.unclamped = unclamped_;
    if (unclamped_) first.program.constants.encoding = Encoding::wide_gamut16;
    choose_kernel(first, !device_.computes);
    plan_.passes.push_back(first);

    Pass second = start_pass(first.area, scaled_, device_.settings.traits);
    read_result_of(second, first);
    return second;
  }

  /// The pass with all that depends on what it writes, its kernel included.
  Pass finished(Pass pass, const Destination& destination, Point position) {
    pass.program.constants.unclamped = unclamped_;
    write_to(pass, destination, position, turn_);
    finish_pixels(pass, options_, destination);
    if (sampler_) {
      const bool has_padding = may_be_cropped_ || source_.textures_may_be_larger;
      plan_.spare = use_display(pass, *sampler_, destination_.drawn, has_padding);
    } else {
      choose_kernel(pass, destination_.drawn);
    }
    return pass;
  }

  /// Adds the pass that makes the result, and a copy if that goes into a buffer first.
  void add_last_passes(const Pass& pass, Point position) {
    const std::size_t pixel_bytes = bytes_per_pixel(destination_.format);
    const std::size_t bytes = area(scaled_) * pixel_bytes;
    const bool must_copy = destination_.store == Store::buffer;
    const bool copy_may_be_faster =
        device_.settings.traits.prefers_buffer_copy && pixel_bytes == 4 && bytes <= guaranteed_buffer_bytes;
    if (destination_.can_copy && (must_copy || copy_may_be_faster)) {
      Pass to_buffer = finished(pass, {destination_.size, Store::buffer, destination_.format}, position);
      if (must_copy || to_buffer.program.constants.wide_stores) {
        to_buffer.output = {Kind::buffer};
        plan_.buffer_bytes = bytes;
        plan_.passes.push_back(to_buffer);
        const Rect result{position.x, position.y, to_buffer.area.width, to_buffer.area.height};
        plan_.passes.push_back(copy_pass({.pitch = result.width}, 0, result));
        return;
      }
    }
    plan_.passes.push_back(finished(pass, destination_, position));
  }

  void choose_kernel(Pass& pass, bool drawn) const {
    if (drawn) return use_draw(pass);
    if (pass.program.fetch != Fetch::work && suits_blocks(pass, source_))
      return use_blocks(pass, source_, device_.settings);
    if (suits_stretch(pass)) return use_stretch(pass, device_.settings);
    use_pixels(pass);
  }

  const Device& device_;
  const Destination& destination_;
  Source source_;
  Options options_;
  bool may_be_cropped_;  ///< This goes by what was asked, so that it stays the same while a window is resized.
  Rect crop_;
  Turn turn_;
  Size scaled_;  ///< Before it is turned.
  bool unclamped_;
  std::optional<Sampler> sampler_;  ///< Set if the one pass of display quality is used.
  Plan plan_;
};

}  // namespace

void Plan::leave_out_passes_that_fill(int group) {
  passes.erase_if([&](const Pass& pass) { return pass.output.kind == Kind::work && pass.output.index == group; });
}

bool is_faster_drawn(const Source& source, const Options& options, const Device& device) {
  if (options.quality != Quality::display || !options.scale) return false;
  const Destination image{.size = *options.scale, .store = Store::image_rgba8};
  const Plan dispatched = make_plan(source, image, {}, options, device);
  return dispatched.passes.back().program.about().filter == SamplerFilter::linear;
}

Plan make_plan(const Source& source, const Destination& destination, Point position, const Options& options,
               const Device& device, int earlier_frames) {
  const Options resolved = resolve(options, source.layout.size());
  Plan start;
  const Source planes = resolved.deinterlace == Deinterlace::off
                            ? source
                            : add_deinterlacing(start, source, resolved, earlier_frames, device);
  Plan plan = Planner(planes, after_deinterlacing(resolved), options.crop.has_value(), device, destination, start)
                  .plan(position);
  for (Pass& pass : plan.passes) pass.program.drop_unread_constants();
  if (plan.spare) plan.spare->drop_unread_constants();
  return plan;
}

}  // namespace yuvgpu::plan
