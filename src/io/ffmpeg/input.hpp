#pragma once

#include <vector>

#include "io/decoder_module.hpp"
#include "io/ffmpeg/libav.hpp"

namespace yuvgpu::ffmpeg_module {

/// Lets FFmpeg read a ByteSource. The start of a pipe can be read again until forget_start(), since FFmpeg 5 leaves the
/// container's crop for us to find.
class Input {
 public:
  explicit Input(decoder_module::ByteSource& source);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  [[nodiscard]] AVIOContext* context() const { return context_.get(); }
  void forget_start() { keeps_start_ = false; }

 private:
  static void free_context(AVIOContext** context);
  int read(std::uint8_t* bytes, int count) noexcept;
  std::int64_t seek(std::int64_t offset, int whence) noexcept;

  decoder_module::ByteSource& source_;
  bool keeps_start_;
  std::vector<std::uint8_t> start_;
  std::size_t position_in_start_ = 0;
  Owned<AVIOContext, free_context> context_;
};

}  // namespace yuvgpu::ffmpeg_module
