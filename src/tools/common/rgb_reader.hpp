#pragma once

#include <yuvgpu/rgb.hpp>

#include "io/input_file.hpp"

namespace yuvgpu::io {

/// Reads PNGs or PPMs back to back, or raw RGB frames.
class RgbReader {
 public:
  /// `raw_format` applies if the file is no image, and `format_flag` is the option that sets it. Only an image can do
  /// without a size.
  RgbReader(const std::string& path, RgbFormat raw_format, std::string_view format_flag, std::optional<Size> size);

  /// The same for a file that is open. Without `images_have_that_size`, the size is for raw frames alone.
  RgbReader(InputFile file, const std::string& path, RgbFormat raw_format, std::string_view format_flag,
            std::optional<Size> size, bool images_have_that_size);

  /// Valid until the next call; empty after the last. Throws ErrorCode::bad_input for a part of a frame, or none.
  std::optional<RgbView> next();

  /// Passes over frames. False if there are not that many.
  bool skip(std::size_t frames);

 private:
  enum class Kind { raw, png, ppm };

  InputFile file_;
  Kind kind_ = Kind::raw;
  RgbFormat format_;
  std::string_view format_flag_;
  std::optional<Size> size_;
  std::optional<RgbImage> image_;
  std::vector<std::uint8_t> bytes_;
  std::size_t count_ = 0;
};

}  // namespace yuvgpu::io
