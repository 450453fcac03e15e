#include "tools/common/rgb_writer.hpp"

#include "base/fail.hpp"
#include "base/text.hpp"
#include "tools/common/png.hpp"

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
  check_extension(output, ".png");
  check_not_input(output, inputs_);
  if (!ends_with_any_case(output, ".png")) {
    raw_.emplace(output);
    return;
  }
  if (asked == RgbFormat::rgba16f) refuse("a PNG cannot hold rgba16f; use --to rgba16, or write raw frames");
  if (asked == RgbFormat::bgra8) format_ = RgbFormat::rgba8;  // A PNG has one order of channels.
  const OutputFile checked(png_.emplace(output).name(0));
}

void RgbWriter::write(const RgbView& image, std::size_t number) {
  if (raw_) return raw_->write({image.bytes()});
  const std::string path = png_->name(number);
  check_not_input(path, inputs_);
  write_png(path, image);
}

void RgbWriter::close() {
  if (raw_) raw_->close();
}

}  // namespace yuvgpu::io
