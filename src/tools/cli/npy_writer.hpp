#pragma once

#include <cstdio>
#include <memory>
#include <yuvgpu/tensor.hpp>

#include "tools/common/frame_output.hpp"

namespace yuvgpu::cli {

using Shape = std::array<std::size_t, 4>;

/// Writes each frame's tensor in NumPy's format: all into one array, along its first axis, or with a numbered name,
/// each into a file of its own.
///
/// The header comes first, and holds the shape. A file's is brought up to date after each frame. A pipe's cannot be, so
/// its frames wait in a temporary file until close().
class NpyWriter {
 public:
  /// Checks all that can be checked before the first frame. It will not write onto `inputs`.
  NpyWriter(const std::string& output, std::vector<std::string> inputs, TensorType dtype);

  /// Throws if a frame of this shape cannot join those before it. Nothing has then been harmed.
  void require_same_items(std::size_t number, const Shape& shape) const;

  /// For a frame that has passed that check.
  void write(std::size_t number, const Shape& shape, Bytes elements);
  void close();

  /// Of the whole array, or of the last file's.
  [[nodiscard]] const Shape& shape() const { return shape_; }

 private:
  void keep_for_later(Bytes elements);
  void write_kept_frames();

  io::FrameOutput output_;
  TensorType dtype_;
  bool can_rewrite_header_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> kept_{nullptr, std::fclose};
  std::size_t frames_ = 0;
  Shape shape_{};
};

}  // namespace yuvgpu::cli
