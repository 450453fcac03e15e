#pragma once

#include <vector>
#include <yuvgpu/check/diagnose.hpp>

// Lists of hypotheses that each differ from a given one in a few related aspects. They leave out those that give the
// same picture as an earlier one, and they include the one that has those aspects as they were asked.
namespace yuvgpu::check {

using Variants = std::vector<Hypothesis>;

/// The choices that a converter may make in its own way, and still pass.
struct Allowed {
  bool filter = false;
  bool siting = false;
  bool scaler = false;

  [[nodiscard]] bool any() const { return filter || siting || scaler; }
};

/// The matrices that differ in effect, starting with the given one.
std::vector<Matrix> matrices(Matrix given, bool has_chroma);

/// Makes them for one frame and what was asked of it. The options are resolved.
class VariantMaker {
 public:
  VariantMaker(const Hypothesis& asked, const FrameLayout& layout);

  /// Matrices, ranges, and swapped channels.
  [[nodiscard]] Variants encodings(const Hypothesis& from) const;
  /// Ranges, levels, gamma and the clamping of luma.
  [[nodiscard]] Variants curves(const Hypothesis& from) const;
  [[nodiscard]] Variants colour_stages(const Hypothesis& from) const;
  [[nodiscard]] Variants reconstructions(const Hypothesis& from, Allowed allowed = {true, true}) const;
  /// Filters that are not the same along both axes.
  [[nodiscard]] Variants mixed_filters(const Hypothesis& from, Allowed allowed = {true, true}) const;
  [[nodiscard]] Variants fields(const Hypothesis& from) const;
  [[nodiscard]] Variants scalers(const Hypothesis& from) const;
  [[nodiscard]] Variants orientations(const Hypothesis& from) const;
  [[nodiscard]] Variants shifts(const Hypothesis& from) const;
  /// Along one axis, from the siting that was asked for.
  [[nodiscard]] Variants chroma_offsets(const Hypothesis& from, double Hypothesis::*axis) const;

 private:
  [[nodiscard]] bool has_chroma() const { return block_.width != 0; }
  [[nodiscard]] Variants with_sitings(const Hypothesis& from, Allowed allowed) const;

  Hypothesis asked_;
  Size block_;
  Size result_;
};

}  // namespace yuvgpu::check
