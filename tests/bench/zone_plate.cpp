#include "support/zone_plate.hpp"

#include <fmt/format.h>
#include <yuvgpu/names.hpp>

#include "bench/contender.hpp"
#include "support/screen.hpp"

namespace yuvgpu::bench {

void print_zone_plate_patterns(const HeadlessOptions& device, const std::string& device_name) {
  constexpr Size plate{3840, 2160};
  constexpr Size shrunk{320, 180};
  const YuvImage image = test::zone_plate(plate);
  const auto screen = test::make_screen(device, {.size = shrunk});
  const auto left_by_draw = [&](Scaler scaler, Quality quality) {
    screen->draw(image.frame(), {0, 0, shrunk.width, shrunk.height}, {.quality = quality, .scaler = scaler});
    return test::pattern_left(screen->read(), plate);
  };
  const auto left_by_placebo = [&](Scaler scaler) {
    const Contender peer = placebo(image.frame(), Path::on_device, device_name, {{.scale = shrunk, .scaler = scaler}});
    peer.run();
    return test::pattern_left(peer.result(), plate);
  };
  fmt::print("\n{:<50}{:>10}{:>10}{:>12}\n", "Zone plate, 4K to 320x180: codes of pattern", "display", "exact",
             "libplacebo");
  for (const Scaler scaler : all<Scaler>()) {
    fmt::print("  {:<48}{:>10.1f}{:>10.1f}{:>12.1f}\n", name(scaler), left_by_draw(scaler, Quality::display),
               left_by_draw(scaler, Quality::exact), left_by_placebo(scaler));
  }
}

}  // namespace yuvgpu::bench
