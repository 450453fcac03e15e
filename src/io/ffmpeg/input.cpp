#include "io/ffmpeg/input.hpp"

#include <algorithm>

namespace yuvgpu::ffmpeg_module {

Input::Input(decoder_module::ByteSource& source) : source_(source), keeps_start_(source.length() < 0) {
  constexpr int buffer_bytes = 65536;
  const auto read = [](void* self, std::uint8_t* bytes, int count) {
    return static_cast<Input*>(self)->read(bytes, count);
  };
  const auto seek = [](void* self, std::int64_t offset, int whence) {
    return static_cast<Input*>(self)->seek(offset, whence);
  };
  auto* buffer = allocated(static_cast<std::uint8_t*>(av_malloc(buffer_bytes)));
  context_.reset(allocated(avio_alloc_context(buffer, buffer_bytes, 0, this, read, nullptr, seek)));
  if (source.length() < 0) context_->seekable = 0;
}

void Input::free_context(AVIOContext** context) {
  av_freep(static_cast<void*>(&(*context)->buffer));
  avio_context_free(context);
}

int Input::read(std::uint8_t* bytes, int count) noexcept {
  constexpr std::size_t longest_start = std::size_t{64} << 20U;
  if (position_in_start_ < start_.size()) {
    const std::size_t repeated = std::min(static_cast<std::size_t>(count), start_.size() - position_in_start_);
    std::copy_n(&start_[position_in_start_], repeated, bytes);
    position_in_start_ += repeated;
    return static_cast<int>(repeated);
  }
  const int got = source_.read(bytes, count);
  if (got <= 0) return got == 0 ? AVERROR_EOF : AVERROR(EIO);
  if (start_.size() > longest_start) forget_start();
  try {
    if (keeps_start_) {
      start_.insert(start_.end(), bytes, bytes + got);
    } else {
      start_ = std::vector<std::uint8_t>();
    }
  } catch (const std::bad_alloc&) {
    return AVERROR(ENOMEM);
  }
  position_in_start_ = start_.size();
  return got;
}

std::int64_t Input::seek(std::int64_t offset, int whence) noexcept {
  const std::int64_t length = source_.length();
  if ((whence & AVSEEK_SIZE) != 0) return length;
  whence &= ~AVSEEK_FORCE;
  if (length >= 0) {
    if (whence == SEEK_END) offset += length;
    return whence != SEEK_CUR && source_.seek(offset) ? offset : AVERROR(EIO);
  }
  const bool is_kept = keeps_start_ && offset >= 0 && static_cast<std::size_t>(offset) <= start_.size();
  if (whence != SEEK_SET || !is_kept) return AVERROR(ESPIPE);
  position_in_start_ = static_cast<std::size_t>(offset);
  return offset;
}

}  // namespace yuvgpu::ffmpeg_module
