#pragma once

#include "video_wall/feed.hpp"

namespace wall {

/// One source's place on the wall. It keeps the frames that the GPU may be reading, and tells the user how it fares.
class Cell {
 public:
  Cell(const std::string& path, std::function<void()> wake) : path_(path), feed_(path, std::move(wake)) {}

  /// Call it once the last repaint has finished on the GPU. A camera then gets the replaced frame's buffer back.
  void release_replaced_frame() { replaced_.reset(); }

  /// As Feed::take(). After fail(), there are no more frames.
  std::optional<NewFrame> take();

  /// Call it when the frame has become its stream's picture. If it was imported, each draw reads the source's buffer.
  void keep(const yuvgpu::AnyFrame& frame);

  /// Prints how frames reach the GPU, whenever that changes.
  void report(const yuvgpu::ImportStatus& status);

  /// Prints the error and gives the source up. The stream must have forgotten its picture.
  void fail(const std::exception& error);

  [[nodiscard]] bool has_failed() const { return has_failed_; }
  [[nodiscard]] std::uint64_t frames_shown() const { return frames_shown_; }

 private:
  std::string path_;
  Feed feed_;
  std::optional<yuvgpu::AnyFrame> shown_;
  std::optional<yuvgpu::AnyFrame> replaced_;
  std::string last_report_;
  std::uint64_t frames_shown_ = 0;
  bool has_failed_ = false;
};

}  // namespace wall
