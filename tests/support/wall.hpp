#pragma once

#include <vector>

#include "support/screen.hpp"

// A host with a renderer and any number of streams, behind one interface for GL and Vulkan.
namespace yuvgpu::test {

struct WallTile {
  int camera = 0;
  Rect viewport{};
  Display display{};
};

/// What has been asked of the driver so far.
struct WallCounts {
  int programs = 0;
  int uploads = 0;  ///< Of one plane.
  int dispatches = 0;
  bool operator==(const WallCounts&) const = default;
};

/// It is 96x64, and on Vulkan has three frames in flight. A camera's stream is made when it is first named.
class Wall {
 public:
  virtual ~Wall() = default;

  virtual void prepare(const FrameLayout& layout, const Description& description, const Display& display = {}) = 0;
  virtual void update(int camera, const AnyFrame& frame, Deinterlace deinterlace = Deinterlace::adaptive) = 0;

  /// Ends a frame: clears everything to opaque magenta and draws, without waiting. Returns what each picture fills.
  virtual std::vector<Rect> paint(const std::vector<WallTile>& tiles) = 0;

  /// Waits, and gives each frame that has been painted since the last call.
  virtual std::vector<RgbImage> finish() = 0;

  virtual void remove(int camera) = 0;
  virtual void forget_picture(int camera) = 0;
  virtual void forget_imports(int camera) = 0;
  [[nodiscard]] virtual WallCounts counts() const = 0;
};

std::unique_ptr<Wall> make_wall(const HeadlessOptions& device);

}  // namespace yuvgpu::test
