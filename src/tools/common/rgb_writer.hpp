#pragma once

#include <optional>
#include <yuvgpu/rgb.hpp>

#include "tools/common/output_file.hpp"
#include "tools/common/png.hpp"

namespace yuvgpu::io {

/// A file name with at most one %d or %0Nd in it. %% is a percent sign, and all else is text.
class NamePattern {
 public:
  explicit NamePattern(std::string_view text);
  [[nodiscard]] bool numbered() const { return digits_.has_value(); }
  [[nodiscard]] std::string name(std::size_t number) const;

 private:
  std::string before_;
  std::string after_;
  std::optional<std::size_t> digits_;
  char fill_ = '0';
};

/// Writes frames as OUTPUT's name asks: one image, an image for each frame, or raw frames. Images are PNG, PPM or JPEG.
class RgbWriter {
 public:
  /// Checks all that can be checked before the first frame. It will not write onto `inputs`.
  RgbWriter(const std::string& output, RgbFormat asked, std::vector<std::string> inputs);

  /// What write() takes.
  [[nodiscard]] RgbFormat format() const { return format_; }
  [[nodiscard]] bool takes_one_frame() const { return images_ && !images_->numbered(); }
  /// Whether a reader of the output would take its colours for sRGB, whatever they are.
  [[nodiscard]] bool implies_srgb() const { return kind_ == Kind::jpeg; }
  [[nodiscard]] bool is_raw() const { return raw_.has_value(); }

  void write(const RgbView& image, std::size_t number, const ImageTags& tags = {});
  void close();

 private:
  enum class Kind { raw, png, ppm, jpeg };

  Kind kind_ = Kind::raw;
  std::optional<Size> raw_size_;
  RgbFormat format_;
  std::vector<std::string> inputs_;
  std::optional<NamePattern> images_;
  std::optional<OutputFile> raw_;
};

}  // namespace yuvgpu::io
