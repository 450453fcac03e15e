#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <yuvgpu/headless.hpp>

namespace yuvgpu::detail {

/// What a backend supplies to Headless. Slots, the import cache and all checks of order live in Headless.
class Engine {
 public:
  static constexpr int slot_count = 2;

  /// A backend's hold on one frame's DMA-BUFs.
  struct Import {
    Import() = default;
    Import(const Import&) = delete;
    Import& operator=(const Import&) = delete;
    virtual ~Import() = default;
    ImportStatus status;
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
  virtual std::shared_ptr<Import> import(const DmabufFrame& frame, const ImportOptions& options) = 0;

  // Both return the number of bytes that the CPU copied. If they throw, the slot is free.
  virtual std::size_t start(const Job& job, const Frame& frame) = 0;
  virtual std::size_t start(const Job& job, Import& import, int fence) = 0;

  /// Waits for the slot's frame. The slot is free afterwards, even if this throws.
  virtual Result finish(int slot) = 0;
};

/// A GPU backend's Import.
template <class Planes>
struct ImportedPlanes : Engine::Import {
  explicit ImportedPlanes(Planes imported) : planes(std::move(imported)) { status = planes.import_status(); }
  Planes planes;
};

/// Exported for the backend libraries, and no part of the API.
YUVGPU_API Headless make_headless(std::unique_ptr<Engine> engine, const ImportOptions& import);

}  // namespace yuvgpu::detail
