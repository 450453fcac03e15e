#include "plan/resample.hpp"

#include "colour/scaling.hpp"
#include "format/extent.hpp"

namespace yuvgpu::plan {
namespace {

constexpr std::size_t x_axis = 0;
constexpr std::size_t y_axis = 1;

/// 128 MiB of 16-bit codes.
constexpr std::size_t most_work_pixels = std::size_t{1} << 24U;

enum class Axes { width, height, both };

/// Whether some source pixels lie between the taps of two result pixels. Those need not be converted.
bool skips_pixels(const Resampling& job) {
  if (job.options.scaler == Scaler::nearest) return true;
  return !job.options.antialias && largest_step(job.scaling) > 2 * kernel_radius(job.options.scaler);
}

/// The part of the frame that any tap reaches. It starts and ends between two blocks, unless the crop does not.
Rect needed_part(const Resampling& job) {
  const Rect crop = job.options.crop.value();
  const Span columns = job.scaling[x_axis].within(reach_of(job.scaling[x_axis], job.options));
  const Span rows = job.scaling[y_axis].within(reach_of(job.scaling[y_axis], job.options));
  constexpr int block = glsl::MAX_BLOCK_WIDTH;
  const int left = std::max((crop.x + columns.first) / block * block, crop.x);
  const int right = std::min(round_up(crop.x + columns.end, block), crop.x + crop.width);
  return {left, crop.y + rows.first, right - left, rows.end - rows.first};
}

class Resampler {
 public:
  Resampler(Plan& plan, const Resampling& job)
      : plan_(plan),
        job_(job),
        crop_(job.options.crop.value()),
        needed_(needed_part(job)),
        result_{job.scaling[x_axis].result_pixels, job.scaling[y_axis].result_pixels},
        weighs_(weighs_by_alpha(job.source, job.options)),
        store_(job.options.converts_colour() || weighs_ || job.unclamped ? Store::codes32 : Store::codes16) {}

  Pass add_all_but_last() {
    // The picture once one axis is scaled is too large only where that axis grows and the other shrinks.
    const Size height_first{crop_.width, job_.largest_result.height};
    const Size width_first{job_.largest_result.width, crop_.height};
    const bool scales_height_first =
        fits_work_image(height_first, job_.device) || area(height_first) <= area(width_first);
    const Size half_scaled = scales_height_first ? height_first : width_first;
    const bool has_room = std::max(half_scaled.width, half_scaled.height) <= job_.device.max_texture_side;
    if (skips_pixels(job_) || !has_room) return scaling(reading_frame(result_), Axes::both, true);

    const Size written =
        scales_height_first ? Size{needed_.width, result_.height} : Size{result_.width, needed_.height};
    const bool converts_first = fits_work_image({crop_.width, crop_.height}, job_.device);
    Pass first = converts_first ? reading(add_conversion(), written) : reading_frame(written);
    first = scaling(first, scales_height_first ? Axes::height : Axes::width, true);
    write_to_work(first, plan_, scaling_group, {store_, half_scaled});
    Constants& constants = first.program.constants;
    constants.encoding = store_ == Store::codes32 ? Encoding::fine32 : Encoding::wide_gamut16;
    constants.keeps_overshoot = true;
    constants.divides_by_alpha = false;
    use_resample(first, !job_.device.computes, job_.device.settings);
    plan_.passes.push_back(first);
    return scaling(reading(first, result_), scales_height_first ? Axes::width : Axes::height, false);
  }

 private:
  [[nodiscard]] Pass reading_frame(Size written) const {
    Pass pass = frame_pass(job_.source, job_.options, needed_, written, job_.device.settings.traits);
    pass.program.constants.unclamped = job_.unclamped;
    return pass;
  }

  [[nodiscard]] Pass reading(const Pass& earlier, Size written) const {
    return pass_after(earlier, written, job_.device.settings.traits);
  }

  Pass add_conversion() {
    Pass pass = reading_frame({needed_.width, needed_.height});
    write_to_work(pass, plan_, converted_group, {store_, {crop_.width, crop_.height}});
    plan_.work[converted_group].is_scratch = true;
    use_exact_kernel(pass, job_.source, !job_.device.computes, job_.device.settings);
    // This goes by the crop, so that one program serves each part of it.
    const int block = pass.program.constants.block_width;
    if (crop_.x % block != 0 || crop_.width % block != 0) pass.program.constants.whole_blocks = false;
    return plan_.passes.push_back(pass);
  }

  [[nodiscard]] Pass scaling(Pass pass, Axes axes, bool is_first) const {
    pass.program.kernel = Kernel::resample;
    Constants& constants = pass.program.constants;
    constants.scales_width = axes != Axes::height;
    constants.scales_height = axes != Axes::width;
    constants.only_enlarges = false;
    constants.scaler = job_.options.scaler;
    constants.multiplies_by_alpha = weighs_ && is_first;
    constants.divides_by_alpha = weighs_;
    describe_centres(pass.block, x_axis, job_.scaling[x_axis], needed_.x - crop_.x, job_.options);
    describe_centres(pass.block, y_axis, job_.scaling[y_axis], needed_.y - crop_.y, job_.options);
    return pass;
  }

  Plan& plan_;
  const Resampling& job_;
  Rect crop_;
  Rect needed_;
  Size result_;
  bool weighs_;
  Store store_;  ///< Of both work images.
};

}  // namespace

bool fits_work_image(Size size, const Device& device) {
  return area(size) <= most_work_pixels && std::max(size.width, size.height) <= device.max_texture_side;
}

bool weighs_by_alpha(const Source& source, const Options& options) {
  return options.weighs_by_alpha && source.storage().has(Channel::a);
}

Pass add_resampling(Plan& plan, const Resampling& job) { return Resampler(plan, job).add_all_but_last(); }

void use_resample(Pass& pass, bool drawn, const KernelSettings& settings) {
  Constants& constants = pass.program.constants;
  if (!drawn && pass.program.fetch == Fetch::work) {
    YUVGPU_ASSERT(settings.run_pixels <= glsl::MAX_RUN_PIXELS && settings.run_lines <= glsl::MAX_RUN_LINES);
    constants.run_pixels = settings.run_pixels;
    constants.run_lines = settings.run_lines;
    const bool run_is_four_of_a_row = constants.scales_width && settings.run_pixels == 4;
    constants.wide_stores = run_is_four_of_a_row && can_store_fours(pass, pass.area.width);
  }
  const Size run{constants.run_pixels, constants.run_lines};
  if (!drawn) use_pixels(pass, constants.scales_width ? run : Size{run.height, run.width});
  pass.program.kernel = drawn ? Kernel::draw_resampled : Kernel::resample;
}

}  // namespace yuvgpu::plan
