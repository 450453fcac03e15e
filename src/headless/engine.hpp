#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <yuvgpu/headless.hpp>

#include "dmabuf/mapping.hpp"

namespace yuvgpu::detail {

/// What a backend supplies to Headless. Slots, the import cache and all checks of order live in Headless.
class Engine {
 public:
  static constexpr int slot_count = 2;

  /// A backend's hold on one frame's DMA-BUFs.
  struct Import {
    ImportStatus status;
    std::shared_ptr<void> planes;  ///< Of whatever type the backend uses.

    [[nodiscard]] const ImportStatus& import_status() const { return status; }
  };

  /// One frame's work. `to` is never rgb8.
  struct Job {
    int slot;
    Options options;
    RgbFormat to;
    Size size;
  };

  struct Result {
    std::span<const std::uint8_t> pixels;  ///< Tight rows, valid until the slot is started again.
    std::optional<std::chrono::nanoseconds> gpu_time;
  };

  Engine() = default;
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;
  virtual ~Engine() = default;

  [[nodiscard]] virtual const DeviceInfo& device() const noexcept = 0;
  virtual Import import_planes(const DmabufFrame& frame, const ImportOptions& options) = 0;

  // Both return the number of bytes that the CPU copied. If they throw, the slot is free.
  virtual std::size_t start(const Job& job, const Frame& frame) = 0;
  virtual std::size_t start(const Job& job, Import& import, int fence) = 0;

  /// Drops the earlier frames that the deinterlacer has kept.
  virtual void forget_history() noexcept = 0;

  /// Waits for the slot's frame. The slot is free afterwards, even if this throws.
  virtual Result finish(int slot) = 0;

  // The other direction. Both to_yuv() wait for their result. The options are resolved, and the RGB is never rgb8.

  /// Gives what Import::planes is to hold, or throws if this mode does not work. It is never `copy`.
  virtual std::shared_ptr<void> import_target(const DmabufFrame& frame, ImportMode mode) = 0;
  /// Returns the number of YUV bytes that the CPU copied.
  virtual std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) = 0;
  virtual void to_yuv(const RgbView& rgb, Import& target, const Options& options) = 0;
};

/// Waits on the CPU for a fence that the GPU cannot be made to wait for. Gives the fence that is left for acquire().
template <class Planes>
int fence_for_gpu(const Planes& planes, int fence) {
  if (fence >= 0 && planes.takes_fences()) return fence;
  fence_signalled(fence, -1);
  return -1;
}

/// Exported for the backend libraries, and no part of the API.
YUVGPU_API Headless make_headless(std::unique_ptr<Engine> engine, const ImportOptions& import);

}  // namespace yuvgpu::detail
