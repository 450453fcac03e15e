#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace yuvgpu::test {

/// When an imported image shows what has been written to its buffer.
enum class Renewal { always, when_bound, never };

/// Stands between us and the EGL driver, to make its imports of DMA-BUFs behave as those of other drivers do. One lives
/// at a time. Set it up before a context is made.
struct EglInterposer {
  EglInterposer();
  EglInterposer(const EglInterposer&) = delete;
  EglInterposer& operator=(const EglInterposer&) = delete;
  ~EglInterposer();

  std::string vendor;    ///< In place of GL_VENDOR and EGL_VENDOR, if it is not empty.
  std::string renderer;  ///< In place of GL_RENDERER.
  /// If there are any, the driver lists these formats as linear, and refuses all others.
  std::vector<std::string> formats;
  /// It also lists those formats with this modifier, as external only. SAND is taken apart as on a Raspberry Pi, and
  /// any other tiling is read as linear.
  std::optional<std::uint64_t> modifier;
  bool returns_zeros = false;
  bool ignores_offsets = false;
  bool ignores_colour_hints = false;
  Renewal renewal = Renewal::always;

  std::vector<std::string> imported;  ///< The fourcc of each image that was made.
  int destroyed_contexts = 0;
};

}  // namespace yuvgpu::test
