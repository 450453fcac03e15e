#include "plan/plan.hpp"

#include "colour/standards.hpp"
#include "plan/pass.hpp"

namespace yuvgpu::plan {
namespace {

/// The storage buffer that Vulkan and GLES guarantee.
constexpr std::size_t guaranteed_buffer_bytes = std::size_t{1} << 27U;

/// The first pass of scaling leaves more pixels than this, 128 MiB of them, only where the result has more.
constexpr std::size_t roomy_first_pass = std::size_t{1} << 24U;

Orientation orientation_of(const Options& options) {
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

/// Plans one conversion. The scaling filter is symmetric, so it scales first and turns last.
class Planner {
 public:
  Planner(const Source& source, const Options& options, const Shape& shape, int max_texture_side)
      : max_texture_side_(max_texture_side),
        source_(source),
        options_(resolve(options, source.layout.size())),
        shape_(shape),
        crop_(*options_.crop),
        turn_(orientation_of(options_)),
        scaled_(options_.scale ? turn_.turned(*options_.scale) : Size{crop_.width, crop_.height}) {}

  [[nodiscard]] Size result_size() const { return turn_.turned(scaled_); }

  [[nodiscard]] Plan plan(const Destination& destination, Point position) const {
    const bool unclamped = !is_clamped(options_.matrix, destination.format);
    Plan plan{.result_bytes = area(scaled_) * bytes_per_pixel(destination.format)};
    if (options_.scale) {
      plan.first = first_pass(destination.drawn, unclamped);
      plan.last = start_pass(plan.first->area, scaled_, shape_.traits);
      read_first_pass(plan.last, *plan.first);
    } else {
      plan.last = frame_pass(scaled_);
    }
    plan.last.program.constants.unclamped = unclamped;
    write_to(plan.last, destination, position, turn_);
    choose_kernel(plan.last, destination.drawn);
    return plan;
  }

 private:
  [[nodiscard]] Pass frame_pass(Size scaled) const {
    Pass pass = start_pass(crop_, scaled, shape_.traits);
    read_frame(pass, source_, options_);
    return pass;
  }

  /// What the first pass of scaling leaves. As a rule it reduces the height and no more, since the block kernel can do
  /// that while it converts each pixel once. The second pass does the rest.
  [[nodiscard]] Size first_pass_size(bool drawn) const {
    const Size whole{crop_.width, crop_.height};
    const Size lower{crop_.width, std::min(crop_.height, scaled_.height)};
    const auto fits = [&](Size size) {
      return area(size) <= roomy_first_pass && std::max(size.width, size.height) <= max_texture_side_;
    };
    if (!fits(lower)) return {std::min(crop_.width, scaled_.width), lower.height};
    const bool blocks_only_convert =
        !suits_blocks(frame_pass(lower), source_) && suits_blocks(frame_pass(whole), source_);
    return !drawn && blocks_only_convert && fits(whole) ? whole : lower;
  }

  [[nodiscard]] Pass first_pass(bool drawn, bool unclamped) const {
    const Size size = first_pass_size(drawn);
    Pass pass = frame_pass(size);
    write_to(pass, {.size = size, .store = Store::codes16, .format = RgbFormat::rgba16}, {}, {});
    pass.program.constants.unclamped = unclamped;
    if (unclamped) pass.program.constants.encoding = Encoding::wide_gamut16;
    choose_kernel(pass, drawn);
    return pass;
  }

  void choose_kernel(Pass& pass, bool drawn) const {
    if (drawn) return use_draw(pass);
    if (pass.program.fetch != Fetch::first_pass && suits_blocks(pass, source_))
      return use_blocks(pass, source_, shape_);
    if (suits_stretch(pass)) return use_stretch(pass, shape_);
    use_pixels(pass);
  }

  int max_texture_side_;
  const Source& source_;
  Options options_;
  const Shape& shape_;
  Rect crop_;
  Orientation turn_;
  Size scaled_;  ///< Before it is turned.
};

}  // namespace

Plan make_plan(const Source& source, const Destination& destination, Point position, const Options& options,
               const Shape& shape, int max_texture_side) {
  const Planner planner(source, options, shape, max_texture_side);
  check_fits(planner.result_size(), position, destination.size);
  if (destination.can_copy && shape.traits.copies_pay && bytes_per_pixel(destination.format) == 4) {
    const Plan copied = planner.plan({destination.size, Store::buffer, destination.format}, position);
    if (copied.last.program.constants.wide_stores && copied.result_bytes <= guaranteed_buffer_bytes) return copied;
  }
  return planner.plan(destination, position);
}

}  // namespace yuvgpu::plan
