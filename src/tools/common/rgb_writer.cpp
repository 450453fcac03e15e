#include "tools/common/rgb_writer.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/common/jpeg_writer.hpp"
#include "tools/common/png.hpp"
#include "tools/common/ppm.hpp"

namespace yuvgpu::io {

NamePattern::NamePattern(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    std::string& literal = digits_ ? after_ : before_;
    const std::size_t end = std::min(text.find_first_not_of("0123456789", i + 1), text.size());
    if (text[i] == '%' && end - i <= 3 && text.substr(end).starts_with('d')) {
      if (digits_) refuse("the output '{}' has more than one frame number", text);
      const std::string_view width = text.substr(i + 1, end - i - 1);
      digits_ = whole_number<std::size_t>(width).value_or(0);
      fill_ = width.starts_with('0') ? '0' : ' ';
      i = end;
    } else {
      literal += text[i];
      if (text.substr(i).starts_with("%%")) ++i;
    }
  }
  if (!digits_) before_ = text;
}

std::string NamePattern::name(std::size_t number) const {
  if (!digits_) return before_;
  const std::string text = std::to_string(number);
  return before_ + std::string(*digits_ - std::min(*digits_, text.size()), fill_) + text + after_;
}

RgbWriter::RgbWriter(const std::string& output, RgbFormat asked, std::vector<std::string> inputs)
    : format_(asked), inputs_(std::move(inputs)) {
  if (ends_with_any_case(output, ".png")) kind_ = Kind::png;
  if (ends_with_any_case(output, ".ppm")) kind_ = Kind::ppm;
  if (ends_with_any_case(output, ".jpg") || ends_with_any_case(output, ".jpeg")) kind_ = Kind::jpeg;
  if (kind_ == Kind::raw) check_extension(output, ".png, .ppm or .jpg");
  check_not_input(output, inputs_);
  if (kind_ == Kind::raw) {
    raw_.emplace(output);
    return;
  }
  if (asked == RgbFormat::rgba16f) refuse("an image file cannot hold rgba16f; use --to rgba16, or write raw frames");
  if (asked == RgbFormat::rgba16 && kind_ == Kind::jpeg) refuse("a JPEG cannot hold rgba16; write a PNG or a PPM");
  // An image file has one order of channels, and only PNG has alpha.
  if (asked == RgbFormat::bgra8) format_ = RgbFormat::rgba8;
  if (format_ == RgbFormat::rgba8 && kind_ != Kind::png) format_ = RgbFormat::rgb8;
  const OutputFile checked(images_.emplace(output).name(0));
}

void RgbWriter::write(const RgbView& image, std::size_t number, const ImageTags& tags) {
  if (raw_) {
    const Size size = raw_size_.value_or(image.size());
    if (image.size() != size) {
      fail(ErrorCode::io,
           "frame {} is {}x{} after {}x{}, which raw output cannot follow; give --scale, or write x-%04d.png", number,
           image.size().width, image.size().height, size.width, size.height);
    }
    raw_size_ = size;
    return raw_->write({image.bytes()});
  }
  const std::string path = images_->name(number);
  check_not_input(path, inputs_);
  if (kind_ == Kind::png) write_png(path, image, tags);
  if (kind_ == Kind::ppm) write_ppm(path, image);
  if (kind_ == Kind::jpeg) write_jpeg(path, image, tags.pixel_aspect);
}

void RgbWriter::close() {
  if (raw_) raw_->close();
}

}  // namespace yuvgpu::io
