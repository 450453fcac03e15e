#include "display_flags.hpp"

#include "base/fail.hpp"
#include "options/values.hpp"
#include "tools/common/flags.hpp"

namespace yuvgpu::python {
namespace {

Rgba parse_colour(std::string_view text, std::string_view option) {
  const auto parts = options::parse_numbers(text, option, 4, "red, green, blue and alpha, each from 0 to 1");
  for (const double part : parts) {
    if (part < 0 || part > 1) refuse("{} takes values from 0 to 1, not {}", option, part);
  }
  return {parts[0], parts[1], parts[2], parts[3]};
}

}  // namespace

Display display_of(const cli::Arguments& arguments) {
  using cli::get;
  using cli::parsed;
  const Display usual;
  return {.fit = get<Fit>(arguments, "--fit").value_or(usual.fit),
          .background = parsed(arguments, "--background", parse_colour).value_or(usual.background),
          .mirror = arguments.has("--mirror"),
          .quality = get<Quality>(arguments, "--quality").value_or(usual.quality),
          .deinterlace = get<Deinterlace>(arguments, "--deinterlace").value_or(usual.deinterlace),
          .primaries = get<Primaries>(arguments, "--to-primaries").value_or(usual.primaries),
          .transfer = get<Transfer>(arguments, "--to-transfer").value_or(usual.transfer),
          .second_field = arguments.has("--second-field"),
          .dither = arguments.has("--dither"),
          .region = parsed(arguments, "--region", options::parse_region),
          .scaler = get<Scaler>(arguments, "--scaler").value_or(usual.scaler),
          .blend = get<Blend>(arguments, "--blend").value_or(usual.blend),
          .opacity = parsed(arguments, "--opacity", options::parse_number).value_or(usual.opacity),
          .clip = parsed(arguments, "--clip", options::parse_rect),
          .brightness = parsed(arguments, "--brightness", options::parse_number).value_or(usual.brightness),
          .contrast = parsed(arguments, "--contrast", options::parse_number).value_or(usual.contrast),
          .saturation = parsed(arguments, "--saturation", options::parse_number).value_or(usual.saturation),
          .rotation = get<Rotation>(arguments, "--screen-rotation").value_or(usual.rotation)};
}

}  // namespace yuvgpu::python
