// Any number of cameras and video files in one window: one Renderer, and a Stream for each source.
// Read vulkan_wall.cpp or gl_wall.cpp first. The other files open the sources and keep their frames.
#include <iostream>

#include "video_wall/show.hpp"

namespace {

constexpr const char* usage = R"(Usage: sample-video-wall [--backend vulkan|gl] SOURCE...
       sample-video-wall --backend gl --snapshot FILE.ppm SOURCE...
A source is a camera, such as /dev/video0, or a video file. --snapshot draws with no window.
)";

struct Arguments {
  std::string backend = "vulkan";
  std::string snapshot;
  std::vector<std::string> paths;
  bool is_valid = true;
};

Arguments parse(int argc, char** argv) {
  Arguments arguments;
  for (int i = 1; i < argc; ++i) {
    const std::string word = argv[i];
    const bool has_value = i + 1 < argc;
    if (word == "--backend" && has_value) {
      arguments.backend = argv[++i];
    } else if (word == "--snapshot" && has_value) {
      arguments.snapshot = argv[++i];
    } else if (word.starts_with("-")) {
      arguments.is_valid = false;
    } else {
      arguments.paths.push_back(word);
    }
  }
  const bool is_plain_vulkan = arguments.backend == "vulkan" && arguments.snapshot.empty();
  const bool has_backend = is_plain_vulkan || arguments.backend == "gl";
  if (!has_backend || arguments.paths.empty()) arguments.is_valid = false;
  return arguments;
}

}  // namespace

int main(int argc, char** argv) try {
  const Arguments arguments = parse(argc, argv);
  if (!arguments.is_valid) {
    std::cerr << usage;
    return 2;
  }
  if (!arguments.snapshot.empty()) {
    wall::write_snapshot(arguments.paths, arguments.snapshot);
  } else if (arguments.backend == "gl") {
    wall::show_on_gl(arguments.paths);
  } else {
    wall::show_on_vulkan(arguments.paths);
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
