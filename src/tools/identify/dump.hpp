#pragma once

#include "tools/common/input_file.hpp"
#include "tools/identify/identify.hpp"

namespace yuvgpu::identify {

/// A file that may be a raw dump, opened to find out what it holds.
class Dump {
 public:
  Dump(const std::string& path, const Hint& certain);
  Dump(const Dump&) = delete;
  Dump& operator=(const Dump&) = delete;

  [[nodiscard]] const Findings& findings() const { return findings_; }
  /// Why there are no readings, if there are none.
  [[nodiscard]] std::string verdict() const;
  /// The bytes that the readings describe.
  [[nodiscard]] Bytes head() const { return head_; }

 private:
  io::InputFile file_;
  std::string container_;               ///< What to do with the file, if it is no raw dump.
  std::vector<std::uint8_t> stripped_;  ///< Of a file with v4l2-ctl's headers, the frames alone.
  Bytes head_;
  Findings findings_;
};

}  // namespace yuvgpu::identify
