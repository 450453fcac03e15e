#include "tools/common/rgb_writer.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/common/jpeg_writer.hpp"
#include "tools/common/png.hpp"
#include "tools/common/ppm.hpp"

namespace yuvgpu::io {

RgbWriter::RgbWriter(const std::string& output, RgbFormat asked, std::vector<std::string> inputs)
    : format_(asked), output_(output, std::move(inputs)) {
  if (ends_with_any_case(output, ".png")) kind_ = Kind::png;
  if (ends_with_any_case(output, ".ppm")) kind_ = Kind::ppm;
  if (ends_with_any_case(output, ".jpg") || ends_with_any_case(output, ".jpeg")) kind_ = Kind::jpeg;
  if (kind_ == Kind::raw) {
    check_extension(output, ".png, .ppm or .jpg");
    return;
  }
  if (asked == RgbFormat::rgba16f) refuse("an image file cannot hold rgba16f; use --to rgba16, or write raw frames");
  if (asked == RgbFormat::rgba16 && kind_ == Kind::jpeg) refuse("a JPEG cannot hold rgba16; write a PNG or a PPM");
  // An image file has one order of channels, and only PNG has alpha.
  if (asked == RgbFormat::bgra8) format_ = RgbFormat::rgba8;
  if (asked == RgbFormat::bgr8) format_ = RgbFormat::rgb8;
  if (format_ == RgbFormat::rgba8 && kind_ != Kind::png) format_ = RgbFormat::rgb8;
}

void RgbWriter::write(const RgbView& image, std::size_t number, const ImageTags& tags) {
  if (is_one_raw_file()) {
    const Size size = raw_size_.value_or(image.size());
    if (image.size() != size) {
      fail(ErrorCode::io,
           "frame {} is {}x{} after {}x{}, which raw output cannot follow; give --scale, or write x-%04d.png", number,
           image.size().width, image.size().height, size.width, size.height);
    }
    raw_size_ = size;
  }
  if (kind_ == Kind::raw) return output_.write(number, {image.bytes()});
  const std::string path = output_.path_of(number);
  if (kind_ == Kind::png) write_png(path, image, tags);
  if (kind_ == Kind::ppm) write_ppm(path, image);
  if (kind_ == Kind::jpeg) write_jpeg(path, image, tags.pixel_aspect);
}

}  // namespace yuvgpu::io
