#pragma once

#include <optional>
#include <span>
#include <yuvgpu/headless.hpp>

// What the self-test needs of a Headless beyond its public calls. It is exported for that, and is no part of the API.
namespace yuvgpu::detail {

struct Drawing {
  std::span<const AnyFrame> frames;
  Display display;
  Size size;   ///< Of the viewport, and of the RGBA8 framebuffer.
  Rgba scene;  ///< What that is cleared to.
};

/// While this lives, the converter does not check its imports, so that a wrong one shows.
class YUVGPU_API Testing {
 public:
  /// With no options for imports, the converter keeps its own.
  Testing(Headless& converter, const std::optional<ImportOptions>& imports);
  Testing(const Testing&) = delete;
  Testing& operator=(const Testing&) = delete;
  ~Testing();

  /// As Engine::draw() describes it.
  [[nodiscard]] RgbImage draw(const Drawing& drawing) const;

 private:
  Headless& converter_;
  ImportOptions imports_;
};

}  // namespace yuvgpu::detail
