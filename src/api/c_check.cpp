#include <yuvgpu/yuvgpu_check.h>

#include <yuvgpu/check/diagnose.hpp>

#include "api/c_bridge.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

static_assert(YUVGPU_VERDICT_UNEXPLAINED == static_cast<int>(check::Verdict::unexplained));
static_assert(YUVGPU_GAMMA_DECODED == static_cast<int>(check::Gamma::decoded));

yuvgpu_status yuvgpu_compare(const yuvgpu_frame* frame, const yuvgpu_rgb_view* rgb, const yuvgpu_options* options,
                             yuvgpu_comparison* comparison) {
  return guarded([&] {
    const check::Comparison found = check::compare(frame_of(frame), view_of(rgb), options_of(options));
    const check::Mismatch& worst = found.worst;
    write(comparison, "comparison",
          {.max_error = worst.error,
           .mean_squared_error = found.mean_squared_error,
           .expected = worst.expected,
           .actual = worst.actual,
           .x = worst.pixel.x,
           .y = worst.pixel.y,
           .channel = worst.channel,
           .keeps_promise = as_flag(!found.broken_promise)});
  });
}

yuvgpu_status yuvgpu_diagnose(const yuvgpu_frame* frame, const yuvgpu_rgb_view* rgb, const yuvgpu_options* options,
                              double tolerance, yuvgpu_diagnosis* diagnosis) {
  thread_local std::string explanation;
  return guarded([&] {
    const check::Diagnosis found = check::diagnose(frame_of(frame), view_of(rgb), options_of(options), tolerance);
    const check::Hypothesis& best = found.best;
    const auto number = [](auto value) { return static_cast<std::int32_t>(value); };
    explanation = found.explanation;
    write(diagnosis, "diagnosis",
          {.explanation = explanation.c_str(),
           .max_error = found.comparison.worst.error,
           .best_max_error = found.best_comparison.worst.error,
           .verdict = number(found.verdict),
           .format = id_of(found.best_format),
           .matrix = number(best.options.matrix),
           .range = number(best.options.range),
           .siting = number(best.options.siting),
           .filter = number(best.options.filter),
           .swapped_uv = as_flag(best.swapped_uv),
           .swapped_red_blue = as_flag(best.swapped_red_blue),
           .upside_down = as_flag(best.upside_down),
           .gamma = number(best.gamma)});
  });
}
