#pragma once

#include <initializer_list>
#include <string>
#include <vector>
#include <yuvgpu/frame.hpp>

#include "os/file.hpp"

namespace yuvgpu::io {

inline Bytes as_bytes(std::string_view text) {
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

/// Throws if writing to `output` would overwrite one of the inputs.
void check_not_input(const std::string& output, const std::vector<std::string>& inputs);

/// The extension of an image or video format that the name ends in. Empty if there is none.
std::string_view media_extension(const std::string& path);

/// Throws if the name promises an image or video format, other than `allowed`, that raw frames are not.
void check_extension(const std::string& path, std::string_view allowed);

/// A file, pipe or device that takes whole records, such as frames. "-" is standard output.
///
/// An existing file is untouched until the first record is safely written, and a record that fails is taken off again.
class OutputFile {
 public:
  /// Throws ErrorCode::invalid_argument at once if the path cannot be a file.
  explicit OutputFile(std::string path);

  void write(std::initializer_list<Bytes> record);

  /// Replaces the first bytes that were written, in a file that is not a pipe.
  void rewrite_start(Bytes bytes);

  /// Reports what some file systems tell only now.
  void close();

 private:
  void write_all(std::initializer_list<Bytes> record);
  bool replace_with(std::initializer_list<Bytes> record);
  [[noreturn]] void throw_error(std::error_code error) const;

  std::string path_;
  os::File file_;
};

void write_file(const std::string& path, Bytes bytes);

}  // namespace yuvgpu::io
