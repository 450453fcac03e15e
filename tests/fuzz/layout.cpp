// Any layout is either refused or stays in bounds. Buffers are exactly as long as required, so that
// AddressSanitizer sees a stray read.
#include <fuzzer/FuzzedDataProvider.h>

#include <yuvgpu/names.hpp>
#include <yuvgpu/reference.hpp>

#include "format/plane.hpp"
#include "plan/plan.hpp"

using namespace yuvgpu;

namespace {

/// Mostly small, so that most layouts are valid.
template <class T>
T number(FuzzedDataProvider& input) {
  return input.ConsumeIntegral<std::uint8_t>() < 240 ? static_cast<T>(input.ConsumeIntegral<std::uint8_t>())
                                                     : input.ConsumeIntegral<T>();
}

template <class Enum>
Enum value(FuzzedDataProvider& input) {
  return static_cast<Enum>(input.ConsumeIntegralInRange<std::size_t>(0, all<Enum>().size() - 1));
}

void use(const FrameLayout& layout, const Options& options) {
  for (const plan::KernelSettings& settings : {plan::gpu_settings, plan::software_settings}) {
    plan::make_plan(plan::uploaded_source(layout, settings, {}), {.size = output_size(options, layout.size())}, {},
                    options, {settings, max_side});
  }
  std::vector<std::vector<std::uint8_t>> buffers;
  for (int i = 0; i < layout.buffer_count(); ++i) {
    if (layout.required_bytes(i) > layout.stored_bytes(i)) std::abort();
    if (layout.required_bytes(i) > 200000) return;
    buffers.emplace_back(layout.required_bytes(i));
  }
  const std::vector<Bytes> views(buffers.begin(), buffers.end());
  const Frame frame(layout, views);
  std::vector<std::uint8_t> copy;
  copy_tight(frame, copy);
  const Size size = output_size(options, layout.size());
  if (!options.scale || area(size) * area(layout.size()) < 1000000)
    std::ignore = Reference(frame, options).at(size.width - 1, size.height - 1);
  plan::make_plan(plan::buffer_source(layout, plan::gpu_settings), {.size = size}, {}, options,
                  {plan::gpu_settings, max_side});
  plan::imported_source(layout, plan::gpu_settings);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  FuzzedDataProvider input(data, size);
  const auto format = static_cast<Format>(input.ConsumeIntegralInRange<std::size_t>(0, formats().size() + 4));
  const Size picture{number<int>(input), number<int>(input)};
  std::vector<PlaneLayout> planes(input.ConsumeIntegralInRange<std::size_t>(0, 5));
  for (PlaneLayout& plane : planes)
    plane = {input.ConsumeIntegralInRange(0, 4), number<std::size_t>(input), number<std::size_t>(input)};
  Options options{value<Matrix>(input),   value<Range>(input), value<Siting>(input),
                  value<Filter>(input),   value<Field>(input), {},
                  value<Rotation>(input), value<Flip>(input)};
  if (input.ConsumeBool())
    options.crop = {number<int>(input), number<int>(input), number<int>(input), number<int>(input)};
  if (input.ConsumeBool()) options.scale = {number<int>(input), number<int>(input)};
  try {
    use(FrameLayout::from_planes(format, picture, planes, number<int>(input)), options);
  } catch (const Error& error) {
    if (error.code() != ErrorCode::invalid_argument && error.code() != ErrorCode::unsupported) throw;
  }
  return 0;
}
