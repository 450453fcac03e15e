#pragma once

#include <yuvgpu/frame.hpp>

#include "tools/common/input_file.hpp"
#include "tools/common/y4m.hpp"

namespace yuvgpu::io {

/// What the user says of the input. It overrides what a file says.
struct InputOptions {
  std::vector<std::string> paths{};
  std::optional<Format> format{};
  std::optional<Size> size{};
  Padding padding{};
  std::size_t start = 0;
  std::optional<std::size_t> frames{};
};

/// Reads the selected frames of a Y4M or raw input, in the memory of one frame.
class FrameReader {
 public:
  explicit FrameReader(const InputOptions& options);

  [[nodiscard]] const FrameLayout& layout() const { return *layout_; }

  /// Of the frame read last.
  [[nodiscard]] const Stated& stated() const { return stated_; }
  [[nodiscard]] std::size_t number() const { return next_number_ - 1; }

  /// How many frames are selected, where the input's length tells.
  [[nodiscard]] std::optional<std::size_t> expected_frames() const;

  /// Whether next() would begin without waiting for a pipe.
  [[nodiscard]] bool ready() const { return files_.front().ready(); }

  /// Valid until the next call; empty after the last. Throws ErrorCode::bad_input if the input ends inside a frame,
  /// or before the first that is selected.
  std::optional<Frame> next();

 private:
  void choose_layout(InputOptions options);
  bool read_frame_line();
  bool read_frame(bool keep);
  [[noreturn]] void cut_short(std::size_t file, std::size_t got) const;

  std::vector<InputFile> files_;
  std::vector<std::vector<std::uint8_t>> buffers_;
  std::optional<FrameLayout> layout_;
  Stated stated_;
  std::optional<Field> header_field_;
  bool y4m_ = false;
  std::size_t offset_;
  std::size_t start_;
  std::optional<std::size_t> limit_;
  std::size_t next_number_ = 0;
};

}  // namespace yuvgpu::io
