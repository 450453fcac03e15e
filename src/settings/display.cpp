#include "settings/display.hpp"

namespace yuvgpu::settings {

Display display_of(const options::Given& given) {
  const Display usual;
  return {.fit = given.get(option::fit).value_or(usual.fit),
          .background = given.get(option::background).value_or(usual.background),
          .mirror = given.value(option::mirror),
          .quality = given.get(option::quality).value_or(usual.quality),
          .deinterlace = given.get(option::deinterlace).value_or(usual.deinterlace),
          .primaries = given.get(option::to_primaries).value_or(usual.primaries),
          .transfer = given.get(option::to_transfer).value_or(usual.transfer),
          .second_field = given.value(option::second_field),
          .dither = given.value(option::dither),
          .region = given.get(option::region),
          .scaler = given.value(option::scaler),
          .blend = given.value(option::blend),
          .opacity = given.value(option::opacity),
          .clip = given.get(option::clip),
          .brightness = given.value(option::brightness),
          .contrast = given.value(option::contrast),
          .saturation = given.value(option::saturation),
          .rotation = given.value(option::screen_rotation)};
}

}  // namespace yuvgpu::settings
