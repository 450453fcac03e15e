#pragma once

#include <span>
#include <vector>

#include "gl/run.hpp"

namespace yuvgpu::gl {

/// A target whose result the CPU reads, in a context of our own. The compute stage stores straight to a buffer that is
/// then mapped; the fragment stage draws into a texture that is read into one.
class Readback {
 public:
  struct Kind {
    RgbFormat format;
    Size size;
    bool is_drawn;
    bool operator==(const Kind&) const = default;
  };

  Readback(const SharedContext& context, const Kind& kind);

  [[nodiscard]] const Kind& kind() const { return kind_; }

  /// Ends any mapping.
  Target& target();

  /// Follows the conversion, without waiting for it.
  void start_reading();

  /// Waits. Tight rows, valid until target() is called. Empty if GL fails.
  std::span<const std::uint8_t> pixels();

 private:
  TargetState drawn_target(const SharedContext& context);
  [[nodiscard]] const Buffer& buffer() const;

  Kind kind_;
  Canvas canvas_;
  TexelFormat read_as_{};
  Buffer packed_;
  std::vector<std::uint8_t> narrowed_;  ///< For a driver that reads 16-bit integers only as 32.
  bool mapped_ = false;
  Target target_;
};

/// As picture::ResultReader describes it. This restores the state that it touches, so it may run in a host's context.
RgbImage read_result(ConverterState& converter, const std::shared_ptr<picture::Planes>& planes, const Options& options);

}  // namespace yuvgpu::gl
