#pragma once

#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>
#include <yuvgpu/unique_fd.hpp>

namespace yuvgpu::io {

/// Tells whether two paths are the same file.
using FileId = std::pair<dev_t, ino_t>;

/// Of a regular file or a disk, which could be overwritten. "-" stands for `standard_fd`.
std::optional<FileId> file_id(const std::string& path, int standard_fd);

/// A file, pipe or device, read once from start to end. "-" is standard input.
class InputFile {
 public:
  explicit InputFile(const std::string& path);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// Of a regular file, from where reading began.
  [[nodiscard]] std::optional<std::size_t> length() const { return length_; }
  [[nodiscard]] std::size_t position() const { return position_; }

  /// Whether reading would begin without waiting, or would within this time.
  [[nodiscard]] bool ready(int timeout_ms = 0) const;

  /// Consumes nothing.
  bool starts_with(std::string_view text);

  /// Reads into `bytes`, which grows only as far as there is data. Fewer than `count` means that the input ended.
  std::size_t read(std::vector<std::uint8_t>& bytes, std::size_t count);
  std::size_t skip(std::size_t count);

  /// With its newline, unless the input ends or `limit` bytes pass first.
  std::string read_line(std::size_t limit);

 private:
  std::size_t read_some(void* out, std::size_t count);
  std::size_t read_fully(std::uint8_t* out, std::size_t count);

  std::string name_;
  UniqueFd fd_;
  std::optional<std::size_t> length_;
  std::size_t position_ = 0;
  std::string peeked_;
};

}  // namespace yuvgpu::io
