// Renders a frame on whichever GPU there is, with no display, and checks it against the CPU reference.
#include <iostream>
#include <yuvgpu/check/compare.hpp>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/yuvgpu.hpp>

int main() try {
  // Your own bytes would be yuvgpu::Frame::tight(format, size, bytes).described({.matrix = ...}).
  const yuvgpu::check::Pattern bars({yuvgpu::Format::m420, {640, 480}});
  const yuvgpu::Display display{.mirror = true, .quality = yuvgpu::Quality::exact};

  yuvgpu::Headless converter = yuvgpu::open_headless();
  const yuvgpu::RgbImage rgb = converter.render(bars.frame(), display);

  const yuvgpu::Options options = yuvgpu::draw_options(bars.frame(), rgb.size(), display);
  const yuvgpu::check::Comparison result = yuvgpu::check::compare(bars.frame(), rgb, options);
  std::cout << yuvgpu::name(converter.device().backend) << " on " << converter.device().name
            << ": the largest error is " << result.worst.error << " of a code\n";
  return result.broken_promise ? 1 : 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
