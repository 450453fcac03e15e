#pragma once

#include "identify/identify.hpp"
#include "io/input_file.hpp"

namespace yuvgpu::io {

/// A file that may be a raw dump, opened to find out what it holds.
class Dump {
 public:
  Dump(const std::string& path, const identify::Hint& certain);
  Dump(const Dump&) = delete;
  Dump& operator=(const Dump&) = delete;

  [[nodiscard]] const identify::Findings& findings() const { return findings_; }
  /// Why there are no readings, if there are none.
  [[nodiscard]] std::string verdict() const;
  /// The bytes that the readings describe.
  [[nodiscard]] Bytes head() const { return head_; }

 private:
  InputFile file_;
  std::string container_;               ///< What to do with the file, if it is no raw dump.
  std::vector<std::uint8_t> stripped_;  ///< Of a file with v4l2-ctl's headers, the frames alone.
  Bytes head_;
  identify::Findings findings_;
};

}  // namespace yuvgpu::io
