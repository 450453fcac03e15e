#include "settings/gate.hpp"

#include "options/values.hpp"

namespace yuvgpu::settings {

check::Gate gate_of(const options::Given& given, double tolerance) {
  check::Gate gate{.tolerance = tolerance,
                   .min_psnr = given.get(option::min_psnr),
                   .percentile = given.get(option::percentile),
                   .locates = given.value(option::locate)};
  // Whoever gives 0.99 means 99, and would pass nearly anything.
  if (gate.percentile && (*gate.percentile <= 1 || *gate.percentile > 100)) {
    options::refuse_value(given.text(option::percentile), given.spelling()(option::percentile),
                          "a percentage above 1 and up to 100, such as 99.9");
  }
  // In the order of the option's words.
  const std::array choices{&gate.allowed.filter, &gate.allowed.siting, &gate.allowed.scaler};
  for (const std::size_t word : given.get(option::allow).value_or(options::WordList::Result()))
    *choices.at(word) = true;
  return gate;
}

}  // namespace yuvgpu::settings
