// Links with yuvgpu::v4l2 alone, which must bring along whatever it needs, such as the JPEG decoder.
#include <yuvgpu/error.hpp>
#include <yuvgpu/v4l2/camera.hpp>

int main() try {
  const yuvgpu::v4l2::Camera camera("/dev/null");
  return 1;
} catch (const yuvgpu::Error&) {
  return 0;  // That is no camera.
}
