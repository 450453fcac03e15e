#include <fmt/ranges.h>
#include <yuvgpu/yuvgpu_check.h>

#include <yuvgpu/check/to_yuv.hpp>

#include "api/c_bridge.hpp"

using namespace yuvgpu;
using namespace yuvgpu::capi;

static_assert(YUVGPU_VERDICT_UNEXPLAINED == static_cast<int>(check::Verdict::unexplained));
static_assert(YUVGPU_GAMMA_DECODED == static_cast<int>(check::Gamma::decoded));

namespace {

yuvgpu_comparison described(const check::Comparison& found) {
  const check::Mismatch& worst = found.worst;
  return {.max_error = worst.error,
          .mean_squared_error = found.mean_squared_error,
          .expected = worst.expected,
          .actual = worst.actual,
          .x = worst.pixel.x,
          .y = worst.pixel.y,
          .channel = worst.channel,
          .keeps_promise = as_flag(!found.broken_promise)};
}

yuvgpu_diagnosis described(const check::Diagnosis& found) {
  // Not strings, since MinGW frees a thread's variables before it runs their destructors.
  thread_local std::array<char, 4096> explanation{};
  *fmt::format_to_n(explanation.data(), explanation.size() - 1, "{}", found.explanation).out = '\0';
  thread_local std::array<char, 512> causes{};
  *fmt::format_to_n(causes.data(), causes.size() - 1, "{}", fmt::join(found.causes, " ")).out = '\0';
  const check::Hypothesis& best = found.best;
  const yuvgpu_options options = to_c(best.options);
  const Rect box = found.comparison.bad_box;
  return {.explanation = explanation.data(),
          .max_error = found.comparison.worst.error,
          .best_max_error = found.best_comparison.worst.error,
          .verdict = static_cast<std::int32_t>(found.verdict),
          .format = id_of(found.best_format),
          .matrix = options.matrix,
          .range = options.range,
          .siting = options.siting,
          .filter = options.filter,
          .swapped_uv = as_flag(best.swapped_uv),
          .swapped_red_blue = as_flag(best.swapped_red_blue),
          .upside_down = as_flag(best.upside_down),
          .gamma = static_cast<std::int32_t>(best.gamma),
          .bad_pixels = found.comparison.bad_pixels,
          .bad_box = {box.x, box.y, box.width, box.height},
          .shift_x = best.shift.x,
          .shift_y = best.shift.y,
          .causes = causes.data()};
}

}  // namespace

yuvgpu_status yuvgpu_compare(const yuvgpu_frame* frame, const yuvgpu_rgb_view* rgb, const yuvgpu_options* options,
                             yuvgpu_comparison* comparison) {
  return guarded([&] {
    write(comparison, "comparison", described(check::compare(frame_of(frame), view_of(rgb), options_of(options))));
  });
}

yuvgpu_status yuvgpu_diagnose(const yuvgpu_frame* frame, const yuvgpu_rgb_view* rgb, const yuvgpu_options* options,
                              double tolerance, yuvgpu_diagnosis* diagnosis) {
  return guarded([&] {
    write(diagnosis, "diagnosis",
          described(check::diagnose(frame_of(frame), view_of(rgb), options_of(options), tolerance)));
  });
}

yuvgpu_status yuvgpu_compare_yuv(const yuvgpu_rgb_view* rgb, const yuvgpu_frame* frame, const yuvgpu_options* options,
                                 yuvgpu_comparison* comparison) {
  return guarded([&] {
    write(comparison, "comparison", described(check::compare_yuv(view_of(rgb), frame_of(frame), options_of(options))));
  });
}

yuvgpu_status yuvgpu_diagnose_yuv(const yuvgpu_rgb_view* rgb, const yuvgpu_frame* frame, const yuvgpu_options* options,
                                  double tolerance, yuvgpu_diagnosis* diagnosis) {
  return guarded([&] {
    write(diagnosis, "diagnosis",
          described(check::diagnose_yuv(view_of(rgb), frame_of(frame), options_of(options), tolerance)));
  });
}
