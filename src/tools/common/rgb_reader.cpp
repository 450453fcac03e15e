#include "tools/common/rgb_reader.hpp"

#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "format/extent.hpp"
#include "tools/common/png.hpp"

namespace yuvgpu::io {

RgbReader::RgbReader(const std::string& path, RgbFormat raw_format, Size size)
    : file_(path), format_(raw_format), size_(size) {
  if (ends_with_any_case(path, ".png") || file_.starts_with(png_magic)) png_ = read_png(file_, size);
}

std::optional<RgbView> RgbReader::next() {
  if (png_) return count_++ == 0 ? std::optional(png_->view()) : std::nullopt;
  const std::size_t needed = area(size_) * bytes_per_pixel(format_);
  const std::size_t got = file_.read(bytes_, needed);
  if (got == 0 && count_ > 0) return std::nullopt;
  if (got < needed) {
    fail(ErrorCode::bad_input, "frame {} of {} is cut short: {} of {} bytes, for {}x{} {}; is --to right?", count_,
         file_.name(), got, needed, size_.width, size_.height, name(format_));
  }
  ++count_;
  return RgbView(format_, size_, bytes_);
}

}  // namespace yuvgpu::io
