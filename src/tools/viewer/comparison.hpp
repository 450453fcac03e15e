#pragma once

#include <memory>

#include "base/fail.hpp"
#include "tools/common/rgb_reader.hpp"

namespace yuvgpu::view {

/// Someone else's RGB for the same frames, which --against names.
class Comparison {
 public:
  Comparison(std::string path, RgbFormat raw_format) : path_(std::move(path)), raw_format_(raw_format) {}

  /// Their picture with this index, valid until the next call. Throws if they have none of that size.
  const RgbImage& picture(std::size_t index, Size size) {
    const bool can_go_on = reader_ && image_ && image_->size() == size && index >= index_;
    if (can_go_on && index == index_) return *image_;
    const std::size_t passed_over = can_go_on ? index - index_ - 1 : index;
    image_.reset();
    if (!can_go_on) reader_ = std::make_unique<io::RgbReader>(path_, raw_format_, "--to", size);
    const auto next = reader_->skip(passed_over) ? reader_->next() : std::nullopt;
    if (!next) fail(ErrorCode::bad_input, "{} has no picture for this frame", path_);
    index_ = index;
    return image_.emplace(*next);
  }

 private:
  std::string path_;
  RgbFormat raw_format_;
  std::unique_ptr<io::RgbReader> reader_;
  std::optional<RgbImage> image_;
  std::size_t index_ = 0;
};

}  // namespace yuvgpu::view
