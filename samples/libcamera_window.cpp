// The first camera that libcamera has, such as a Raspberry Pi's, in a Vulkan window with no copy.
// Usage: sample-libcamera-window [FRAMES]
#include <libcamera/libcamera.h>

#include <condition_variable>
#include <deque>
#include <iostream>
#include <mutex>
#include <yuvgpu/libcamera.hpp>
#include <yuvgpu/names.hpp>

#include "window/vulkan_pass.hpp"

namespace {

void require(bool done, const char* action) {
  if (!done) throw std::runtime_error(std::string("cannot ") + action);
}

/// libcamera completes requests on a thread of its own.
struct Completed {
  std::mutex mutex;
  std::condition_variable changed;
  std::deque<libcamera::Request*> requests;

  void add(libcamera::Request* request) {
    const std::lock_guard lock(mutex);
    requests.push_back(request);
    changed.notify_one();
  }

  libcamera::Request* take() {
    std::unique_lock lock(mutex);
    if (!changed.wait_for(lock, std::chrono::milliseconds(100), [&] { return !requests.empty(); })) return nullptr;
    libcamera::Request* request = requests.front();
    requests.pop_front();
    return request;
  }
};

void show_frames(libcamera::Camera& camera, const libcamera::CameraConfiguration& configuration, Completed& completed,
                 int limit) {
  const libcamera::StreamConfiguration& configured = configuration.at(0);
  windowing::VulkanWindow engine("yuvgpu from libcamera", {640, 360});
  windowing::WindowPass pass(engine);
  yuvgpu::vulkan::Stream stream(engine.host(), 1);  // This engine has one frame in flight.
  for (int shown = 0; engine.window().open() && shown != limit; glfwPollEvents()) {
    libcamera::Request* request = completed.take();
    if (request == nullptr) continue;
    const libcamera::FrameBuffer* buffer = request->findBuffer(configured.stream());
    if (buffer->metadata().status == libcamera::FrameMetadata::FrameSuccess) {
      const yuvgpu::libcamera::VideoFrame video(buffer, configuration);
      stream.check_import(engine.queue(), video);  // This does nothing once the import is proven.
      windowing::show(engine, pass, stream, video);
      if (shown++ == 0)
        std::cout << configured.toString() << " shown by " << yuvgpu::name(stream.import_status().mode) << std::endl;
    }
    request->reuse(libcamera::Request::ReuseBuffers);  // show() has waited for the GPU.
    camera.queueRequest(request);
  }
}

}  // namespace

int main(int argc, char** argv) try {
  libcamera::CameraManager manager;
  require(manager.start() == 0 && !manager.cameras().empty(), "find a camera");
  const std::shared_ptr<libcamera::Camera> camera = manager.cameras().front();
  require(camera->acquire() == 0, "acquire the camera");
  const auto configuration = camera->generateConfiguration({libcamera::StreamRole::Viewfinder});
  libcamera::StreamConfiguration& configured = configuration->at(0);
  for (const libcamera::PixelFormat& format : configured.formats().pixelformats()) {
    if (yuvgpu::format_from_drm(format.fourcc())) configured.pixelFormat = format;
  }
  require(configuration->validate() != libcamera::CameraConfiguration::Invalid &&
              camera->configure(configuration.get()) == 0,
          "configure the camera");

  libcamera::FrameBufferAllocator allocator(camera);
  require(allocator.allocate(configured.stream()) > 0, "allocate buffers");
  Completed completed;
  std::vector<std::unique_ptr<libcamera::Request>> requests;
  camera->requestCompleted.connect(&completed, &Completed::add);
  require(camera->start() == 0, "start the camera");
  const std::shared_ptr<void> stop_at_exit(nullptr, [&](void*) { camera->stop(); });
  for (const auto& buffer : allocator.buffers(configured.stream())) {
    requests.push_back(camera->createRequest());
    require(requests.back()->addBuffer(configured.stream(), buffer.get()) == 0 &&
                camera->queueRequest(requests.back().get()) == 0,
            "queue a buffer");
  }
  show_frames(*camera, *configuration, completed, argc > 1 ? std::stoi(argv[1]) : -1);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
