#include "check/tensor_case.hpp"

#include <yuvgpu/check/pattern.hpp>

#include "base/text.hpp"
#include "check/cases.hpp"
#include "check/tensors.hpp"
#include "tensor/job.hpp"

namespace yuvgpu::check {

CaseResult run_tensor_case(Headless& converter) {
  const Pattern noise(awkward_layout(Format::nv12, {67, 35}), {PatternKind::noise});
  const std::array regions{Region{-2.5, 1.25, 60, 30}, Region{40, 20, 9, 20}};
  // These take one pass and two, and write whole words and parts of words.
  const std::array<TensorOptions, 2> trials{
      {{.scale = Size{32, 32}, .fit = Fit::contain, .antialias = false, .dtype = TensorType::float16, .fill = 114},
       {.scale = Size{13, 11}, .regions = regions, .layout = TensorLayout::nhwc, .dtype = TensorType::int8}}};

  CaseResult result{.name = tensor_case_name, .outcome = Outcome::passed};
  try {
    for (const TensorOptions& options : trials) {
      const TensorComparison found =
          compare_tensor(noise.frame(), options, converter.tensor(noise.frame(), options).bytes);
      ++result.conversions;
      result.max_error = std::max(result.max_error, found.largest_error);
      if (found.fault.empty()) continue;
      result.outcome = Outcome::failed;
      result.detail = fmt::format("in {}, {}", name(options.dtype), found.fault);
    }
  } catch (const Error& error) {
    result.outcome = contains_any_case(error.what(), "needs the compute stage") ? Outcome::skipped : Outcome::failed;
    result.detail = error.what();
  }
  return result;
}

}  // namespace yuvgpu::check
