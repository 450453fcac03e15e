#pragma once

#include <optional>
#include <yuvgpu/rgb.hpp>

#include "tools/common/frame_output.hpp"
#include "tools/common/png.hpp"

namespace yuvgpu::io {

/// Writes frames as OUTPUT's name asks: one image, a file for each frame, or one file of raw frames. Images are PNG,
/// PPM or JPEG.
class RgbWriter {
 public:
  /// Checks all that can be checked before the first frame. It will not write onto `inputs`.
  RgbWriter(const std::string& output, RgbFormat asked, std::vector<std::string> inputs);

  /// What write() takes.
  [[nodiscard]] RgbFormat format() const { return format_; }
  [[nodiscard]] bool takes_one_frame() const { return kind_ != Kind::raw && !output_.numbered(); }
  /// Whether a reader of the output would take its colours for sRGB, whatever they are.
  [[nodiscard]] bool implies_srgb() const { return kind_ == Kind::jpeg; }
  /// Whether raw frames go into one file, so that they must all have one size.
  [[nodiscard]] bool is_one_raw_file() const { return kind_ == Kind::raw && !output_.numbered(); }

  void write(const RgbView& image, std::size_t number, const ImageTags& tags = {});
  void close() { output_.close(); }

 private:
  enum class Kind { raw, png, ppm, jpeg };

  Kind kind_ = Kind::raw;
  std::optional<Size> raw_size_;
  RgbFormat format_;
  FrameOutput output_;
};

}  // namespace yuvgpu::io
