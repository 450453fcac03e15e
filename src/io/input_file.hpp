#pragma once

#include <optional>
#include <string>
#include <vector>
#include <yuvgpu/frame.hpp>

#include "os/file.hpp"

namespace yuvgpu::io {

/// Whether it names a regular file or a disk, which can be read again.
bool is_file(const std::string& path);

/// A file, pipe or device, read once from start to end. "-" is standard input.
class InputFile {
 public:
  explicit InputFile(const std::string& path);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// From where reading began: of a regular file, or of a pipe whose end has been seen.
  [[nodiscard]] std::optional<std::size_t> length() const { return length_; }
  [[nodiscard]] std::size_t position() const { return position_; }

  /// Whether reading would begin without waiting, or would within this time.
  [[nodiscard]] bool ready(int timeout_ms = 0) const;

  enum class Patience { until_end, brief, none };

  /// The next `count` bytes, which stay to be read; valid until the next call. They are fewer if the input ends, or
  /// with `brief`, if a pipe falls silent.
  Bytes peek(std::size_t count, Patience patience = Patience::until_end);

  /// As peek(), for a length that is not known: it waits for just one byte more than `had`, and gives up to `extra`
  /// more where they are there already.
  Bytes peek_more(std::size_t had, std::size_t extra);

  /// Consumes nothing.
  bool starts_with(std::string_view text);

  /// Reads into `bytes`, which grows only as far as there is data. Fewer than `count` means that the input ended.
  std::size_t read(std::vector<std::uint8_t>& bytes, std::size_t count);
  std::size_t skip(std::size_t count);

  [[nodiscard]] bool can_seek() const { return regular_; }
  /// To a position(), in a file that can_seek(). False if that fails.
  bool seek(std::size_t position) noexcept;
  /// Reads all that is left of a pipe into a file with no name, so that it can_seek() from here on.
  void move_to_temporary_file();

  /// With its newline, unless the input ends or `limit` bytes pass first.
  std::string read_line(std::size_t limit);

 private:
  std::size_t read_some(std::uint8_t* out, std::size_t count);
  [[nodiscard]] Bytes peeked() const { return Bytes(ahead_).subspan(taken_); }
  std::size_t read_fully(std::uint8_t* out, std::size_t count);

  std::string name_;
  os::File file_;
  std::optional<std::size_t> length_;
  std::size_t position_ = 0;
  bool regular_ = false;
  std::vector<std::uint8_t> ahead_;  ///< What was peeked at...
  std::size_t taken_ = 0;            ///< ...and how much of it has since been read.
};

}  // namespace yuvgpu::io
