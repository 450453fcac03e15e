#include "settings/device.hpp"

namespace yuvgpu::settings {

ImportOptions import_options(const options::Given& given) {
  // In the order of the option's words.
  constexpr std::array choices{
      ImportOptions{}, ImportOptions{.allow_copy = false}, ImportOptions{.allow_image = false, .allow_buffer = false},
      ImportOptions{.allow_image = false, .allow_buffer = false, .allow_copy = false, .allow_frame = true}};
  static_assert(choices.size() == option::import.type.words.size());
  return choices[given.value(option::import)];
}

HeadlessOptions headless_options(const options::Given& given) {
  return {.backend = given.value(option::backend),
          .device = given.get(option::device).value_or(""),
          .import = import_options(given),
          .stage = given.value(option::stage),
          .threads = given.get(option::threads).value_or(all_cores)};
}

}  // namespace yuvgpu::settings
