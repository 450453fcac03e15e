#pragma once

#include <memory>
#include <mutex>
#include <vector>

#include "picture/work_pool.hpp"

namespace yuvgpu::vulkan {

/// Keeps what commands use until they must have finished. Any thread may use it.
class InFlight {
 public:
  /// Either the host says when its frames start, or each call of one kind is taken for a frame.
  enum class Counting { frames, calls };

  InFlight(int frames, Counting counting);

  /// Lets go of what the oldest frame used.
  void next_frame();

  /// These two go around a call. One that throws does not reach the second, and so does not count.
  void begin_call();
  void end_call();

  void keep(std::shared_ptr<const void> used);

  /// For an upload. Unless this frame uses it too, it may be submitted after the frame, and so counts for the next.
  void keep_for_upload(std::shared_ptr<const void> used);

  [[nodiscard]] picture::FrameCount count() const;

 private:
  std::vector<std::shared_ptr<const void>>& freed_at(std::uint64_t frame) { return kept_[frame % kept_.size()]; }

  const std::uint64_t frames_;
  const Counting counting_;
  mutable std::mutex mutex_;
  std::uint64_t now_;
  bool has_call_ = false;
  std::vector<std::vector<std::shared_ptr<const void>>> kept_;
  std::vector<std::shared_ptr<const void>> uploads_;  ///< Of this frame.
};

}  // namespace yuvgpu::vulkan
