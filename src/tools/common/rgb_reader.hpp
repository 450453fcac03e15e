#pragma once

#include <yuvgpu/rgb.hpp>

#include "tools/common/input_file.hpp"

namespace yuvgpu::io {

/// Reads one PNG, or raw RGB frames.
class RgbReader {
 public:
  /// `raw_format` applies if the file is no PNG.
  RgbReader(const std::string& path, RgbFormat raw_format, Size size);

  /// Valid until the next call; empty after the last. Throws ErrorCode::bad_input for a part of a frame, or none.
  std::optional<RgbView> next();

 private:
  InputFile file_;
  RgbFormat format_;
  Size size_;
  std::optional<RgbImage> png_;
  std::vector<std::uint8_t> bytes_;
  std::size_t count_ = 0;
};

}  // namespace yuvgpu::io
