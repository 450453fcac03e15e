#include "plan/plan.hpp"

#include "base/fail.hpp"
#include "colour/fields.hpp"
#include "colour/standards.hpp"
#include "plan/deinterlace.hpp"
#include "plan/display.hpp"
#include "plan/light.hpp"
#include "plan/resample.hpp"
#include "plan/whole_frame.hpp"

namespace yuvgpu::plan {
namespace {

using Kind = Resource::Kind;

/// The storage buffer that Vulkan and GLES guarantee.
constexpr std::size_t guaranteed_buffer_bytes = std::size_t{1} << 27U;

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

/// Plans one conversion. The scalers are symmetric, so it scales first and turns last.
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
        scaling_(scaling_of(options_)),
        scaled_{scaling_[0].result_pixels, scaling_[1].result_pixels},
        unclamped_(!is_clamped(options_, destination.format)),
        plan_(start) {}

  Plan plan(Point position) && {
    check_fits(turn_.turned(scaled_), position, destination_.size);
    const Pass whole = crop_pass(scaled_);
    sampler_ = display_sampler(whole);
    add_last_passes(sampler_ || !options_.scale ? whole : add_exact_scaling(whole), position);
    return plan_;
  }

 private:
  [[nodiscard]] Pass crop_pass(Size scaled) const {
    return frame_pass(source_, options_, crop_, scaled, device_.settings.traits);
  }

  /// Whether it is scaled by the triangle filter with straight alpha, if at all.
  [[nodiscard]] bool is_plain_bilinear() const {
    return !options_.scale || (options_.scaler == Scaler::bilinear && !weighs_by_alpha(source_, options_));
  }

  /// Empty where an exact kernel is needed, or is the cheaper way.
  [[nodiscard]] std::optional<Sampler> display_sampler(const Pass& pass) const {
    if (is_whole(source_.fetch)) return Sampler::texture_unit;
    if (options_.quality != Quality::display || !suits_display(pass) || !is_plain_bilinear()) return std::nullopt;
    const bool blocks_are_faster = !destination_.drawn && !options_.scale && suits_blocks(pass, source_);
    // A texture unit may round its result to 8 bits, and the colour stage would magnify that error.
    if (source_.can_be_filtered && device_.filters && !blocks_are_faster && !options_.converts_colour())
      return Sampler::texture_unit;
    if (destination_.drawn && options_.scale) return Sampler::shader;
    return std::nullopt;
  }

  /// Returns the last pass, which has yet to be told what it writes. The triangle filter over the whole crop has faster
  /// kernels of its own.
  Pass add_exact_scaling(const Pass& whole) {
    const bool shrinks = largest_step(scaling_) > 1;
    const bool is_whole_triangle = is_plain_bilinear() && !options_.region && (options_.antialias || !shrinks);
    // For display, the few programs that serve every size are better than the fastest one for each.
    const bool is_drawn_for_display = options_.quality == Quality::display && destination_.drawn;
    if (is_whole_triangle && is_drawn_for_display && !shrinks) return scaled_along_both_axes(whole);
    if (is_whole_triangle && !is_drawn_for_display && suits_two_passes()) return add_first_of_two_passes();
    const Size largest = destination_.viewport ? turn_.turned(*destination_.viewport) : scaled_;
    return add_resampling(plan_, {source_, options_, device_, scaling_, largest, unclamped_});
  }

  /// The first of two passes reduces the height and no more, since the block kernel can do that while it converts each
  /// pixel once. The second pass does the rest.
  [[nodiscard]] Size first_pass_size() const { return {crop_.width, std::min(crop_.height, scaled_.height)}; }

  /// The block kernel cannot reduce the height of fields, and is so much faster that it had better only convert them.
  [[nodiscard]] bool suits_two_passes() const {
    const bool blocks_only_convert = device_.computes && !suits_blocks(crop_pass(first_pass_size()), source_) &&
                                     suits_blocks(crop_pass({crop_.width, crop_.height}), source_);
    return fits_work_image(first_pass_size(), device_) && !blocks_only_convert;
  }

  /// Returns the second pass.
  Pass add_first_of_two_passes() {
    const WorkImage image{options_.converts_colour() ? Store::codes32 : Store::codes16, first_pass_size()};
    Pass first = crop_pass(image.size);
    first.program.constants.unclamped = unclamped_;
    write_to_work(first, plan_, scaling_group, image);
    use_exact_kernel(first, source_, !device_.computes, device_.settings);
    plan_.passes.push_back(first);
    return pass_after(first, scaled_, device_.settings.traits);
  }

  /// The pass with all that depends on what it writes, its kernel included.
  Pass finished(Pass pass, const Destination& destination, Point position) {
    pass.program.constants.unclamped = unclamped_;
    write_to(pass, destination, position, turn_);
    finish_pixels(pass, options_, destination);
    finish_alpha(pass, destination);
    if (sampler_) {
      const bool has_padding = may_be_cropped_ || source_.textures_may_be_larger;
      const std::optional<Program> spare = use_display(pass, {*sampler_, destination_.drawn, has_padding}, options_);
      if (spare) plan_.spares = {*spare};
    } else if (pass.program.kernel == Kernel::resample) {
      use_resample(pass, destination_.drawn, device_.settings);
    } else {
      use_exact_kernel(pass, source_, destination_.drawn, device_.settings);
    }
    return pass;
  }

  /// The opacity, and the transparent border around a picture that does not fill its region.
  void finish_alpha(Pass& pass, const Destination& destination) const {
    const Span columns = scaling_[0].inside();
    const Span rows = scaling_[1].inside();
    pass.block.inside = {columns.first, rows.first, columns.end, rows.end};
    pass.parameters.opacity = static_cast<float>(options_.opacity);

    Constants& constants = pass.program.constants;
    const bool fills_result = pass.block.inside == glsl::ivec4{0, 0, scaled_.width, scaled_.height};
    // The test costs an exact kernel little, so that one program can serve every region.
    const bool may_have_border = sampler_ ? !fills_result : options_.region.has_value();
    constants.has_border = may_have_border && !destination.viewport;
    // A fragment that is not stored as integers takes the opacity as its alpha, unless it has an alpha of its own.
    const bool is_fragment = destination_.drawn && destination.store != Store::codes16;
    const bool changes_alpha = is_fragment ? source_.storage().has(Channel::a) : options_.opacity != 1;
    constants.applies_opacity = changes_alpha || constants.has_border;
  }

  /// Adds the pass that makes the result, and a copy if that goes into a buffer first.
  void add_last_passes(const Pass& pass, Point position) {
    const std::size_t pixel_bytes = destination_.packed ? 4 : bytes_per_pixel(destination_.format);
    const std::size_t bytes = area(scaled_) * pixel_bytes;
    const bool must_copy = destination_.store == Store::buffer;
    const bool copy_may_be_faster =
        device_.settings.traits.prefers_buffer_copy && pixel_bytes == 4 && bytes <= guaranteed_buffer_bytes;
    if (destination_.can_copy && (must_copy || copy_may_be_faster)) {
      const Destination buffer{.size = destination_.size,
                               .store = Store::buffer,
                               .format = destination_.format,
                               .packed = destination_.packed,
                               .is_grey = destination_.is_grey};
      Pass to_buffer = finished(pass, buffer, position);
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

  const Device& device_;
  const Destination& destination_;
  Source source_;
  Options options_;
  bool may_be_cropped_;  ///< This goes by what was asked, so that it stays the same while a window is resized.
  Rect crop_;
  Turn turn_;
  Scaling scaling_;
  Size scaled_;  ///< Before it is turned.
  bool unclamped_;
  std::optional<Sampler> sampler_;  ///< Set if the one pass of display quality is used.
  Plan plan_;
};

}  // namespace

void Plan::leave_out_passes_that_fill(int group) {
  passes.erase_if([&](const Pass& pass) { return pass.output.kind == Kind::work && pass.output.index == group; });
}

void Plan::drop_unread_constants() {
  for (Pass& pass : passes) pass.program.drop_unread_constants();
  for (Program& spare : spares) spare.drop_unread_constants();
}

bool is_faster_drawn(const Source& source, const Options& options, const Device& device) {
  if (options.quality == Quality::display && is_whole(source.fetch)) return true;
  if (options.quality != Quality::display || !options.scale) return false;
  const Destination image{.size = *options.scale, .store = Store::image_rgba8};
  const Plan dispatched = make_plan(source, image, {}, options, device);
  return dispatched.passes.back().program.about().filter == SamplerFilter::linear;
}

Source add_passes_before_matrix(Plan& plan, const Source& source, const Options& options, const Device& device,
                                int earlier_frames) {
  Source planes = source;
  if (is_whole(source.fetch)) {
    planes = add_whole_frame_copy(plan, source, options, device);
    if (earlier_frames > 0 && options.deinterlace == Deinterlace::adaptive)
      fail(ErrorCode::unsupported,
           "the adaptive deinterlacer reads planes, and these frames were imported whole: use bob");
  }
  if (options.deinterlace != Deinterlace::off)
    planes = add_deinterlacing(plan, planes, options, earlier_frames, device);
  return planes;
}

Plan make_plan(const Source& source, const Destination& destination, Point position, const Options& options,
               const Device& device, int earlier_frames) {
  const Options resolved = resolve(options, source.layout.size());
  Plan start;
  const bool draws_whole_frame = is_whole(source.fetch) && can_draw_whole_frame(source, resolved, destination);
  const Source planes =
      draws_whole_frame ? source : add_passes_before_matrix(start, source, resolved, device, earlier_frames);
  Plan plan = Planner(planes, after_deinterlacing(resolved), options.crop.has_value(), device, destination, start)
                  .plan(position);
  plan.drop_unread_constants();
  return plan;
}

}  // namespace yuvgpu::plan
