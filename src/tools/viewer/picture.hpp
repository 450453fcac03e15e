#pragma once

#include <chrono>
#include <memory>
#include <optional>
#include <vector>
#include <yuvgpu/dmabuf.hpp>

#include "format/kept_frame.hpp"
#include "io/source_info.hpp"

namespace yuvgpu::view {

/// The memory of one frame, wherever it is.
class Pixels {
 public:
  virtual ~Pixels() = default;
  [[nodiscard]] virtual Frame frame() const = 0;
  [[nodiscard]] virtual std::optional<DmabufFrame> dmabuf() const { return std::nullopt; }
  /// The time since it was captured, if that is known.
  [[nodiscard]] virtual std::optional<std::chrono::microseconds> age() const { return std::nullopt; }
};

/// A copy, which holds nothing of its source.
class CopiedPixels final : public Pixels {
 public:
  explicit CopiedPixels(const Frame& frame) : kept_(frame) {}
  [[nodiscard]] Frame frame() const override { return kept_.frame(); }

 private:
  KeptFrame kept_;
};

/// The same memory with another description. The pixels must outlive it.
class RedescribedPixels final : public Pixels {
 public:
  RedescribedPixels(const Pixels& pixels, const Description& description)
      : pixels_(pixels), description_(description) {}
  [[nodiscard]] Frame frame() const override { return pixels_.frame().described(description_); }

  [[nodiscard]] std::optional<DmabufFrame> dmabuf() const override {
    const std::optional<DmabufFrame> shared = pixels_.dmabuf();
    return shared ? std::optional(shared->described(description_)) : std::nullopt;
  }

 private:
  const Pixels& pixels_;
  Description description_;
};

/// One frame from any source.
struct Picture {
  FrameLayout layout;
  std::shared_ptr<const Pixels> pixels;
  io::SourceInfo source{};
  std::size_t number = 0;
  std::optional<std::size_t> position{};  ///< Where it starts in its file, if it is stored there as it is.
  /// The frames just before it that a seek passed over, the oldest first.
  std::vector<std::shared_ptr<const Pixels>> passed{};
  bool may_be_garbled = false;  ///< By damage to its file.
};

}  // namespace yuvgpu::view
