#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <yuvgpu/headless.hpp>

#include "headless/testing.hpp"
#include "picture/intake.hpp"
#include "tensor/job.hpp"

namespace yuvgpu::detail {

/// What a backend supplies to Headless. Slots, imports, history and all checks of order live in Headless.
class Engine : public picture::Device, public picture::ResultReader {
 public:
  static constexpr int slot_count = 2;

  /// One frame's work. Unless the engine works_in_place(), `to` has alpha and there is no `result`.
  struct Job {
    int slot;
    Options options;
    RgbFormat to;
    Size size;
    std::optional<MutableRgbView> result{};  ///< Where the pixels go, in place of the slot's own memory.
    bool is_grey = false;                    ///< Each colour channel of `to` is to hold what grey8 would.
  };

  struct Result {
    std::span<const std::uint8_t> pixels;  ///< Tight rows, valid until the slot is started again.
    std::optional<std::chrono::nanoseconds> gpu_time;
  };

  [[nodiscard]] virtual const DeviceInfo& device() const noexcept = 0;

  /// Whether it reads and writes the caller's memory itself, in every RGB format.
  [[nodiscard]] virtual bool works_in_place() const { return false; }

  /// Whether it converts faster with these options from planes that the texture unit can filter.
  [[nodiscard]] virtual bool wants_filtering(const Options& options) const = 0;

  /// Uploads or acquires the frame, and starts converting it. Returns the number of bytes that the CPU copied. If it
  /// throws, the slot is free.
  virtual std::size_t start(const Job& job, const picture::Arrival& arrival) = 0;

  /// Waits for the slot's frame. The slot is free afterwards, even if this throws.
  virtual Result finish(int slot) = 0;

  /// As start(), but it makes a tensor that is not empty, and waits. No slot is in use, and `out` has the right length.
  virtual std::size_t make_tensor(const tensors::Job& job, const picture::Arrival& arrival, MutableBytes out) = 0;

  // Results in DMA-BUFs.

  /// Gives a target of whatever type the backend uses, or throws if this mode does not work. It is never `copy`.
  virtual std::shared_ptr<void> import_rgb_target(const RgbDmabuf& picture, ImportMode mode) = 0;
  /// As start(), but into such a target, and it waits. No slot is in use.
  virtual std::size_t convert_into(void* target, const Options& options, const picture::Arrival& arrival) = 0;
  /// Throws ErrorCode::unsupported if the driver makes none.
  virtual UniqueFd allocate_dmabuf(std::size_t length) = 0;

  /// For the self-test. Has a new stream draw each frame in turn over the scene, and gives the last result. Throws
  /// ErrorCode::unavailable if this device cannot draw.
  virtual RgbImage draw(const Drawing& drawing, const ImportOptions& imports) = 0;

  // The other direction. Both to_yuv() wait for their result. The options are resolved, and the RGB is never grey8. It
  // has alpha unless the engine works_in_place().

  /// Gives a target of whatever type the backend uses, or throws if this mode does not work. It is never `copy`.
  virtual std::shared_ptr<void> import_target(const DmabufFrame& frame, ImportMode mode) = 0;
  /// Returns the number of YUV bytes that the CPU copied.
  virtual std::size_t to_yuv(const RgbView& rgb, const MutableFrame& frame, const Options& options) = 0;
  virtual void to_yuv(const RgbView& rgb, void* target, const Options& options) = 0;
};

/// Exported for the backend libraries, and no part of the API.
YUVGPU_API Headless make_headless(std::unique_ptr<Engine> engine, const ImportOptions& import);

}  // namespace yuvgpu::detail
