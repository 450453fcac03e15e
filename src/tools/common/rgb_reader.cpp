#include "tools/common/rgb_reader.hpp"

#include <yuvgpu/names.hpp>

#include "base/text.hpp"
#include "format/extent.hpp"
#include "identify/signature.hpp"
#include "options/shell.hpp"
#include "tools/common/png.hpp"
#include "tools/common/ppm.hpp"

namespace yuvgpu::io {

RgbReader::RgbReader(const std::string& path, RgbFormat raw_format, std::string_view format_flag,
                     std::optional<Size> size)
    : RgbReader(InputFile(path), path, raw_format, format_flag, size, true) {}

RgbReader::RgbReader(InputFile file, const std::string& path, RgbFormat raw_format, std::string_view format_flag,
                     std::optional<Size> size, bool images_have_that_size)
    : file_(std::move(file)), format_(raw_format), format_flag_(format_flag), size_(size) {
  const std::optional<Size> size_of_images = images_have_that_size ? size : std::nullopt;
  if (ends_with_any_case(path, ".png") || file_.starts_with(png_magic)) {
    kind_ = Kind::png;
    image_ = read_png(file_, size_of_images);
    return;
  }
  if (ends_with_any_case(path, ".ppm") || starts_with_ppm(file_)) {
    kind_ = Kind::ppm;
    size_ = size_of_images;
    return;
  }
  // Pixels may start as another format does by chance, but then they fill whole frames.
  const std::string_view kind =
      identify::kind_of_file(file_.peek(identify::signature_bytes, InputFile::Patience::brief));
  const bool fits = size && file_.length().value_or(1) % (area(*size) * bytes_per_pixel(format_)) == 0;
  if (!kind.empty() && !fits) {
    fail(ErrorCode::bad_input, "{} is {}, which is not read as RGB pictures; try ffmpeg -i {} picture.png",
         file_.name(), kind, options::quoted_path(path));
  }
  if (!size) fail(ErrorCode::bad_input, "{} is no PNG or PPM; as raw frames it needs --size", file_.name());
}

std::optional<RgbView> RgbReader::next() {
  if (count_ > 0 && (kind_ == Kind::png ? !file_.starts_with(png_magic) : file_.peek(1).empty())) return std::nullopt;
  if (count_ > 0 && kind_ == Kind::png) image_ = read_png(file_, size_);
  const std::size_t number = count_++;
  if (kind_ == Kind::ppm) image_ = read_ppm(file_, size_);
  if (image_) {
    size_ = image_->size();
    return image_->view();
  }
  const std::size_t needed = area(*size_) * bytes_per_pixel(format_);
  const std::size_t got = file_.read(bytes_, needed);
  if (got == 0) fail(ErrorCode::bad_input, "{} is empty: it has 0 frames", file_.name());
  if (got < needed) {
    fail(ErrorCode::bad_input, "frame {} of {} is cut short: {} of {} bytes, for {}x{} {}; is {} right?", number,
         file_.name(), got, needed, size_->width, size_->height, name(format_), format_flag_);
  }
  return RgbView(format_, *size_, bytes_);
}

bool RgbReader::skip(std::size_t frames) {
  for (; frames > 0; --frames) {
    const bool seeks = kind_ == Kind::raw;
    const std::size_t bytes = seeks ? area(*size_) * bytes_per_pixel(format_) : 0;
    if (seeks ? file_.skip(bytes) < bytes : !next()) return false;
    if (seeks) ++count_;
  }
  return true;
}

}  // namespace yuvgpu::io
