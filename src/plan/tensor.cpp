#include "plan/tensor.hpp"

#include <bit>
#include <cmath>

#include "colour/fields.hpp"
#include "colour/scaling.hpp"
#include "format/extent.hpp"
#include "plan/light.hpp"
#include "plan/scaling.hpp"

namespace yuvgpu::plan {
namespace {

constexpr Size tensor_group{16, 8};
constexpr int work_line_texels = 1 << glsl::WORK_LINE_BITS;

/// 128 MiB.
constexpr int most_work_lines = 4096;

/// An invocation with more taps would risk a GPU's watchdog, and llvmpipe would cut its loops short with no warning.
constexpr double most_taps_of_invocation = 30000;

/// The same axis with only these pixels of its result.
ScaledAxis part_of(ScaledAxis axis, Span pixels) {
  axis.start += pixels.first * axis.step;
  axis.result_pixels = pixels.end - pixels.first;
  return axis;
}

/// Plans in the upright picture, so that the pixels of a word are neighbours however the frame is turned.
class TensorPlanner {
 public:
  /// The options are resolved. `start` has the passes that made the source, if it is not the frame itself.
  TensorPlanner(const Source& source, const Options& options, const tensors::Job& job, const Device& device,
                const Plan& start)
      : source_(source), options_(options), job_(job), device_(device), plan_(start) {}

  Plan plan(std::size_t offset, TensorRegions& regions) && {
    regions.clear();
    for (std::size_t item = 0; item < job_.items(); ++item) regions.push_back(add_region(job_.mapping(item)));

    // Any region may shrink, and to go by that would change the programs from one frame to the next.
    const bool may_shrink = job_.asked.regions || largest_step_ > 1;
    const bool has_wide_kernel = options_.antialias && options_.scaler != Scaler::nearest && may_shrink;
    const Pass in_one_pass = writing_tensor(reading_frame(), offset);
    if (!has_wide_kernel) {
      plan_.passes.push_back(in_one_pass);
      return plan_;
    }

    const Pass first = scaling_height();
    const Pass second = writing_tensor(pass_after(first, job_.info.size(), device_.settings.traits), offset);
    if (work_texels_ <= to_size(work_lines_limit()) * work_line_texels) {
      add_work_image();
      plan_.passes.push_back(first);
      plan_.passes.push_back(second);
      if (job_.asked.regions) plan_.spares = {in_one_pass.program};
    } else {
      check_taps();
      plan_.passes.push_back(in_one_pass);
      if (job_.asked.regions) plan_.spares = {first.program, second.program};
    }
    return plan_;
  }

 private:
  TensorRegion add_region(const TensorMapping& mapping) {
    const Size picture = job_.info.picture();
    const auto& [region, place] = mapping;
    const ScaledAxis across{picture.width, place.width, region.x, region.width / place.width, edge_margin};
    const ScaledAxis down{picture.height, place.height, region.y, region.height / place.height, edge_margin};
    const Span columns = across.inside();
    const Span rows = down.inside();
    if (columns.first == columns.end || rows.first == rows.end) return {};

    Block block;
    describe_centres(block, 0, part_of(across, columns), 0, options_);
    describe_centres(block, 1, part_of(down, rows), 0, options_);
    const Span needed = part_of(across, columns).within(reach_of(across, options_));
    const Size work{needed.end - needed.first, rows.end - rows.first};
    const TensorRegion entry{
        .centre_pixels = block.centre_pixels,
        .centre_rests = block.centre_rests,
        .kernel_widths = block.kernel_widths,
        .inside = {place.x + columns.first, place.y + rows.first, place.x + columns.end, place.y + rows.end},
        .step_fractions = block.step_fractions,
        .first_column = needed.first,
        .column_count = work.width,
        .first_work_texel = static_cast<std::int32_t>(work_texels_)};

    work_texels_ += area(work);
    largest_work_ = {std::max(largest_work_.width, work.width), std::max(largest_work_.height, work.height)};
    largest_step_ = std::max({largest_step_, across.step, down.step});
    const auto taps = [&](const ScaledAxis& axis) {
      return std::min<double>(2 * reach_of(axis, options_) + 1, axis.source_pixels);
    };
    most_taps_ = std::max(most_taps_, taps(across) * taps(down));
    return entry;
  }

  [[nodiscard]] int work_lines_limit() const { return std::min(most_work_lines, device_.max_texture_side); }
  [[nodiscard]] int word_elements() const {
    return static_cast<int>(tensors::word_bytes / tensors::element_bytes(job_.asked.dtype));
  }

  /// Its height is a power of two, so that regions which keep changing seldom need a new one.
  void add_work_image() {
    const std::uint64_t lines = std::bit_ceil(divide_up(work_texels_, std::uint64_t{work_line_texels}));
    const Size size{work_line_texels, std::min(static_cast<int>(lines), work_lines_limit())};
    plan_.work[scaling_group].images.push_back({Store::codes32, size});
  }

  void check_taps() const {
    if (most_taps_ * word_elements() <= most_taps_of_invocation) return;
    fail(ErrorCode::unsupported,
         "{} regions that shrink by up to {:.0f} times are too much for one batch on a GPU; split it, or turn "
         "antialiasing off",
         job_.items(), largest_step_);
  }

  /// It is turned the other way than a conversion's last pass: from a pixel of the picture to the frame.
  [[nodiscard]] Pass reading_frame() const {
    const Rect crop = options_.crop.value();
    Pass pass = frame_pass(source_, options_, crop, job_.info.size(), device_.settings.traits);
    const Turn turn = turn_of(options_);
    Constants& constants = pass.program.constants;
    constants.transpose = turn.transpose;
    constants.mirror_x = turn.transpose ? turn.mirror_y : turn.mirror_x;
    constants.mirror_y = turn.transpose ? turn.mirror_x : turn.mirror_y;
    pass.parameters.origin = {crop.x + (constants.mirror_x ? crop.width - 1 : 0),
                              crop.y + (constants.mirror_y ? crop.height - 1 : 0)};
    return pass;
  }

  void use_kernel(Pass& pass, Kernel kernel, Size invocations) const {
    pass.program.kernel = kernel;
    cover(pass, invocations, tensor_group);
    pass.layers = static_cast<int>(job_.items());
    pass.inputs.push_back({Resource::Kind::regions});
    pass.parameters.crop = {0, 0, job_.info.picture().width, job_.info.picture().height};
    Constants& constants = pass.program.constants;
    constants.scaler = options_.scaler;
    constants.scales_width = constants.scales_height = constants.only_enlarges = false;
  }

  [[nodiscard]] Pass scaling_height() const {
    Pass pass = reading_frame();
    use_kernel(pass, Kernel::tensor_rows, largest_work_);
    pass.output = {Resource::Kind::work, scaling_group};
    pass.program.store = Store::codes32;
    pass.program.constants.encoding = Encoding::fine32;
    return pass;
  }

  [[nodiscard]] Pass writing_tensor(Pass pass, std::size_t offset) const {
    const TensorOptions& asked = job_.asked;
    const Size size = job_.info.size();
    const bool is_grey = asked.channels == TensorChannels::grey;
    use_kernel(pass, Kernel::tensor, {divide_up(size.width, word_elements()), size.height});
    finish_pixels(pass, options_, {.format = RgbFormat::rgba16, .is_grey = is_grey});
    pass.program.store = Store::buffer;

    Constants& constants = pass.program.constants;
    constants.element_bytes = static_cast<int>(tensors::element_bytes(asked.dtype));
    constants.interleaves = asked.layout == TensorLayout::nhwc && !is_grey;
    constants.whole_words = size.width % word_elements() == 0;
    constants.swap_red_blue = asked.channels == TensorChannels::bgr;

    for (std::size_t channel = 0; channel < asked.mean.size(); ++channel) {
      const tensors::Scale scale(asked, channel);
      pass.block.element_gains[channel] = static_cast<float>(scale.gain);
      pass.block.element_offsets[channel] = static_cast<float>(scale.offset);
      pass.block.fill_elements[channel] = static_cast<float>(asked.fill / 255.0 * scale.gain + scale.offset);
    }
    const tensors::ValueRange range = tensors::range_of(asked.dtype);
    pass.block.element_limits = {static_cast<float>(range.least), static_cast<float>(range.most)};
    pass.block.first_word = static_cast<int>(offset / tensors::word_bytes);
    return pass;
  }

  Source source_;
  Options options_;
  const tensors::Job& job_;
  const Device& device_;
  Plan plan_;

  // Over all the regions.
  std::uint64_t work_texels_ = 0;
  Size largest_work_{1, 1};
  double largest_step_ = 0;
  double most_taps_ = 0;
};

}  // namespace

void check_makes_tensors(const Device& device) {
  if (!device.computes)
    fail(ErrorCode::unsupported,
         "a tensor needs the compute stage, of OpenGL 4.3 or OpenGL ES 3.1; the simd backend needs none");
}

Plan plan_tensor(const Source& source, const tensors::Job& job, std::size_t offset, const Device& device,
                 int earlier_frames, TensorRegions& regions) {
  check_makes_tensors(device);
  const Options resolved = resolve(job.picture, source.layout.size());
  Plan start;
  const Source planes = add_passes_before_matrix(start, source, resolved, device, earlier_frames);
  Plan plan = TensorPlanner(planes, after_deinterlacing(resolved), job, device, start).plan(offset, regions);
  plan.drop_unread_constants();
  return plan;
}

}  // namespace yuvgpu::plan
