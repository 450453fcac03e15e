// Threads update streams and prepare pipelines while another draws. It is a program of its own, so that little else
// has to be built with ThreadSanitizer. With `--validate`, any message of the drivers fails it.
#include <atomic>
#include <deque>
#include <iostream>
#include <mutex>
#include <thread>
#include <yuvgpu/gl/stream.hpp>
#include <yuvgpu/vulkan/stream.hpp>

#include "support/gl_window.hpp"
#include "support/host_pass.hpp"
#include "support/shared_context.hpp"

using namespace yuvgpu;
using namespace yuvgpu::test;

namespace {

constexpr int cameras = 2;
constexpr int frames_for_each = 60;
constexpr int frames_in_flight = 3;
constexpr Size screen_size{96, 64};

Rect tile_of(int camera) { return {48 * camera, 0, 48, 64}; }

/// Frame n is all of code n, and the size changes now and then. The second camera is interlaced.
class NumberedFrame {
 public:
  NumberedFrame(int camera, int number)
      : size_{32 + 8 * (number / 20), 32},
        camera_(camera),
        bytes_(to_size(size_.width * size_.height), static_cast<std::uint8_t>(number)) {}

  [[nodiscard]] Frame frame() const {
    return Frame::tight(Format::grey, size_, bytes_)
        .described({.range = Range::full, .field = camera_ == 1 ? Field::woven : Field::none});
  }

 private:
  Size size_;
  int camera_;
  std::vector<std::uint8_t> bytes_;
};

/// Checks that no tile mixes two frames, or goes back to an earlier one.
class Watcher {
 public:
  void look_at(const RgbView& screen) {
    for (int camera = 0; camera < cameras; ++camera) {
      const Rect tile = tile_of(camera);
      const auto code_at = [&](int x, int y) {
        return static_cast<int>(std::lround(255 * screen.at(tile.x + x, y)[0]));
      };
      const int top = code_at(0, 0);
      const int bottom = code_at(tile.width - 1, tile.height - 1);
      // The deinterlacer may take a row from the frame before.
      const int allowed = camera == 1 ? 1 : 0;
      int& last = last_seen_[to_size(camera)];
      if (std::abs(top - bottom) > allowed || top + allowed < last)
        throw std::runtime_error(fmt::format("camera {} shows frames {} and {} after {}", camera, top, bottom, last));
      last = top;
    }
  }

  void expect_last_frames() const {
    for (const int last : last_seen_) {
      if (last < frames_for_each - 1) throw std::runtime_error(fmt::format("the last frame shown is {}", last));
    }
  }

 private:
  std::array<int, cameras> last_seen_{};
};

/// Runs upload(camera) on a thread for each camera, and calls paint() until they have finished and once more.
template <class Upload, class Paint>
void play(Upload upload, Paint paint) {
  std::atomic<int> playing = cameras;
  std::vector<std::jthread> threads;
  threads.reserve(cameras);
  for (int camera = 0; camera < cameras; ++camera) {
    threads.emplace_back([&, camera] {
      upload(camera);
      --playing;
    });
  }
  while (playing > 0) paint();
  paint();
}

void play_on_vulkan(const HeadlessOptions& device) {
  VulkanRig rig(device);
  const HostPass pass(rig, {screen_size});
  vulkan::Renderer renderer(rig.own.host(), frames_in_flight);
  std::array streams{vulkan::Stream(renderer), vulkan::Stream(renderer)};
  std::mutex queue;
  std::deque<vulkan::Submission> frames;
  for (int i = 0; i < frames_in_flight; ++i) frames.emplace_back(rig.context, rig.own.queue());
  const std::jthread preparer([&] {
    renderer.prepare({Format::grey, {32, 32}}, {}, pass.described(), {.fit = Fit::stretch});
  });

  const auto upload = [&](int camera) {
    vulkan::Submission submission(rig.context, rig.own.queue());
    for (int number = 1; number <= frames_for_each; ++number) {
      {
        const std::lock_guard lock(queue);
        streams.at(to_size(camera)).update(submission.begin(), NumberedFrame(camera, number).frame());
        submission.submit();
      }
      submission.wait();
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
  };
  std::size_t painted = 0;
  const auto paint = [&] {
    vulkan::Submission& frame = frames[painted % frames.size()];
    if (painted++ >= frames.size()) frame.wait();
    renderer.next_frame();
    VkCommandBuffer commands = frame.begin();
    std::array<vulkan::Tile, cameras> tiles;
    for (int i = 0; i < cameras; ++i)
      tiles.at(to_size(i)) =
          streams.at(to_size(i)).prepare_draw(commands, pass.described(), tile_of(i), {.fit = Fit::stretch});
    pass.record(commands, [&] {
      for (std::size_t i = 0; i < cameras; ++i) streams.at(i).draw(commands, tiles.at(i));
    });
    const std::lock_guard lock(queue);
    frame.submit();
  };
  Watcher watcher;
  const auto look = [&] {
    const std::lock_guard lock(queue);
    watcher.look_at(rig.read(pass.result(), RgbFormat::rgba8));
  };
  play(upload, [&] {
    for (int i = 0; i < 2 * frames_in_flight; ++i) paint();
    look();
  });
  watcher.expect_last_frames();
  for (vulkan::Submission& frame : frames) frame.wait();
}

void play_on_gl(const HeadlessOptions& device) {
  const GlRig rig(device);
  const auto current = rig.use();
  const GlWindow window(rig, screen_size);
  const std::array<SharedGlContext, cameras> loaders;
  gl::Renderer renderer;
  std::array streams{gl::Stream(renderer), gl::Stream(renderer)};

  const auto upload = [&](int camera) {
    loaders.at(to_size(camera)).run([&] {
      for (int number = 1; number <= frames_for_each; ++number) {
        streams.at(to_size(camera)).update(NumberedFrame(camera, number).frame());
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
      }
    });
  };
  Watcher watcher;
  const auto paint = [&] {
    window.clear();
    for (int camera = 0; camera < cameras; ++camera) {
      window.set_viewport(tile_of(camera));
      streams.at(to_size(camera)).draw({.fit = Fit::stretch});
    }
    watcher.look_at(window.read());
  };
  // libepoxy finds each function when it is first called, with no lock, so this thread calls them all first.
  for (int camera = 0; camera < cameras; ++camera) {
    for (int i = 0; i < 3; ++i) {
      loaders.at(to_size(camera)).run([&] { streams.at(to_size(camera)).update(NumberedFrame(camera, 0).frame()); });
      paint();
    }
  }
  play(upload, paint);
  watcher.expect_last_frames();
}

}  // namespace

int main(int argc, char** argv) try {
  std::atomic<int> messages = 0;
  HeadlessOptions device;
  if (argc > 1 && std::string_view(argv[1]) == "--validate") {
    device.on_debug_message = [&](std::string_view message) {
      std::cerr << message << '\n';
      ++messages;
    };
  }
  device.backend = Backend::vulkan;
  play_on_vulkan(device);
  device.backend = Backend::gles;
  play_on_gl(device);
  return messages == 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
