// Converts a frame on whichever GPU there is, with no display, and checks it against the CPU reference.
#include <iostream>
#include <yuvgpu/check/compare.hpp>
#include <yuvgpu/check/pattern.hpp>
#include <yuvgpu/yuvgpu.hpp>

int main() try {
  // Your own bytes would be yuvgpu::Frame::tight(format, size, bytes).
  const yuvgpu::check::Pattern bars({yuvgpu::Format::m420, {640, 480}});
  const yuvgpu::Options options{.matrix = yuvgpu::Matrix::bt601, .flip = yuvgpu::Flip::horizontal};

  yuvgpu::Headless converter = yuvgpu::open_headless();
  const yuvgpu::RgbImage rgb = converter.convert(bars.frame(), options);

  const yuvgpu::check::Comparison result = yuvgpu::check::compare(bars.frame(), rgb, options);
  std::cout << yuvgpu::name(converter.device().backend) << " on " << converter.device().name
            << ": the largest error is " << result.worst.error << " of a code\n";
  return result.broken_promise ? 1 : 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
