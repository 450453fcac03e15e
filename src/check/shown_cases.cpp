#include "check/shown_cases.hpp"

#include <yuvgpu/names.hpp>

#include "base/fail.hpp"
#include "check/cases.hpp"
#include "dmabuf/import_chain.hpp"

namespace yuvgpu::check {
namespace {

// These are the bounds of docs/colour.md and docs/drawing.md.
constexpr double exact_bound = 0.51;
constexpr double scaled_bound = 0.55;
constexpr double display_bound = 3;
constexpr double scaled_display_bound = 8;
/// Blending may round the picture, its alpha, the product and the sum.
constexpr double blended_bound = 2;
/// A driver may site chroma half a sample off, and may take the nearest sample. Nothing is promised for that.
constexpr double whole_frame_bound = 16;

constexpr Size odd_picture{67, 35};
constexpr Display exactly{.quality = Quality::exact};

/// Enlarged, shrunk with one sample for each pixel, and shrunk with several. That always takes the texture filter.
ShownCase filter_case(std::string name, Route route) {
  ShownCase result{std::move(name)};
  for (const Format format : {Format::nv12, Format::yuv420m}) {
    for (const Size size : {Size{160, 110}, Size{64, 44}, Size{30, 20}})
      result.trials.push_back(
          {route, awkward_layout(format, {96, 66}), Content::waves, size, {}, scaled_display_bound});
  }
  return result;
}

ShownCase unscaled_case() {
  ShownCase result{"draw/unscaled"};
  for (const Format format : {Format::nv12, Format::yuv420m, Format::yuyv})
    result.trials.push_back(
        {Route::drawn, awkward_layout(format, odd_picture), Content::noise, odd_picture, {}, display_bound});
  result.trials.push_back(
      {Route::drawn, awkward_layout(Format::nv12, odd_picture), Content::noise, odd_picture, exactly, exact_bound});
  return result;
}

ShownCase scalers_case(std::string name, Route route) {
  ShownCase result{std::move(name)};
  for (const Scaler scaler : all<Scaler>()) {
    const Display zoomed{.quality = Quality::exact, .region = Region{3.3, 2.75, 50.1, 27.5}, .scaler = scaler};
    result.trials.push_back({route, {Format::nv12, odd_picture}, Content::noise, {81, 19}, zoomed, scaled_bound});
  }
  return result;
}

ShownCase blend_case() {
  const Display over{.quality = Quality::exact, .blend = Blend::over, .opacity = 0.8};
  ShownCase result{"draw/blend"};
  for (const Format format : {Format::nv12, Format::yuva420p})
    result.trials.push_back({Route::drawn, {format, odd_picture}, Content::noise, odd_picture, over, blended_bound});
  return result;
}

ShownCase adaptive_case(std::string name, Route route) {
  return {std::move(name), {{route, {Format::nv12, {66, 36}}, Content::fields, {66, 36}, exactly, exact_bound}}};
}

ShownCase import_case(ImportMode mode) {
  ShownCase result{fmt::format("import/{}", name(mode)), {}, mode};
  constexpr Size size{128, 64};
  const bool is_whole = mode == ImportMode::dmabuf_frame;
  const Content content = is_whole ? Content::waves : Content::noise;
  for (const Format format : {Format::nv12, Format::yuyv}) {
    const FrameLayout layout(format, size, {{256}});
    result.trials.push_back(
        {Route::rendered, layout, content, size, exactly, is_whole ? whole_frame_bound : exact_bound});
    result.trials.push_back({Route::drawn, layout, content, size, {}, is_whole ? whole_frame_bound : display_bound});
  }
  return result;
}

}  // namespace

std::vector<ShownCase> shown_cases() {
  std::vector<ShownCase> cases{filter_case("quality/display-scaled", Route::rendered),
                               scalers_case("quality/scalers", Route::rendered),
                               adaptive_case("deinterlace/adaptive", Route::rendered),
                               unscaled_case(),
                               filter_case("draw/scaled", Route::drawn),
                               scalers_case("draw/scalers", Route::drawn),
                               blend_case(),
                               adaptive_case("draw/adaptive", Route::drawn)};
  for (const ImportMode mode : import_order) cases.push_back(import_case(mode));
  cases.push_back(
      {"export/rgba8",
       {{Route::exported, {Format::nv12, odd_picture}, Content::noise, odd_picture, exactly, exact_bound}}});
  return cases;
}

}  // namespace yuvgpu::check
