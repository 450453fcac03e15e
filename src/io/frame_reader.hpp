#pragma once

#include "format/kept_frame.hpp"
#include "io/container.hpp"

namespace yuvgpu::io {

/// Reads the selected frames of a Y4M, JPEG, video or raw input, in memory that does not grow with its length.
class FrameReader {
 public:
  explicit FrameReader(const InputOptions& options);

  /// Of the frame read last, or of the first.
  [[nodiscard]] const FrameLayout& layout() const { return *container_->layout; }
  [[nodiscard]] const SourceInfo& source() const { return container_->source; }
  [[nodiscard]] std::size_t number() const { return next_number_ - 1; }
  [[nodiscard]] std::optional<std::size_t> position() const { return container_->frame_position(); }

  /// Whether the layout came from the user or from a guess, and not from the file.
  [[nodiscard]] bool is_raw() const { return raw_; }

  /// How many frames there are, and how many are selected, where the input's length tells.
  [[nodiscard]] std::optional<std::size_t> total_frames() const { return container_->total_frames(); }
  [[nodiscard]] std::optional<std::size_t> expected_frames() const;
  [[nodiscard]] bool estimates_total() const { return container_->estimates_total(); }

  /// Whether next() has come to the end of the input.
  [[nodiscard]] bool has_ended() const { return has_ended_; }

  /// Whether damage may have garbled the frame that was read last.
  [[nodiscard]] bool is_suspect() const { return container_->is_suspect; }

  /// Whether next() would begin without waiting for a pipe.
  [[nodiscard]] bool ready() const { return files_.front().ready(); }

  /// Valid until the next call; empty after the last. Throws ErrorCode::bad_input if the input ends inside a frame,
  /// or before the first that is selected.
  std::optional<Frame> next();

  /// The last few frames that next() passed over to reach the one that it gave, the oldest first. They are the history
  /// that the adaptive deinterlacer would have in a run from the beginning. Empty unless the options ask for them.
  [[nodiscard]] const std::vector<KeptFrame>& passed_frames() const { return passed_; }

  /// Makes next() pass over the frames before this one.
  void skip_to(std::size_t number) { start_ = number; }

  /// Passes over all that is left, and gives how many frames the input has.
  std::size_t count_to_end();

  /// For a caller that wants no more frames: looks for signs that those it had were misread.
  void finish();

 private:
  /// Reads on, and numbers the frame. False at the end of the input.
  bool read_next();
  void pass_over_to_start();

  std::vector<InputFile> files_;
  std::unique_ptr<Container> container_;
  options::Spelling spelling_;
  bool raw_ = false;
  bool finished_ = false;
  bool has_ended_ = false;
  std::size_t start_;
  std::optional<std::size_t> limit_;
  bool keeps_passed_frames_;
  std::vector<KeptFrame> passed_;
  std::size_t next_number_ = 0;
  std::size_t delivered_ = 0;
  std::function<void(const std::string&)> on_range_doubt_;  ///< Set until the first frame's range has been checked.
};

}  // namespace yuvgpu::io
