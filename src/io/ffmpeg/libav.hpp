#pragma once

#include <array>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/display.h>
#include <libavutil/imgutils.h>
#include <libavutil/pixdesc.h>
}

// Owners and errors for FFmpeg's libraries.
namespace yuvgpu::ffmpeg_module {

template <class Object, void (*free)(Object**)>
struct Free {
  void operator()(Object* object) const { free(&object); }
};
template <class Object, void (*free)(Object**)>
using Owned = std::unique_ptr<Object, Free<Object, free>>;

inline std::string error_text(int error) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(error, text.data(), text.size());
  return text.data();
}

template <class Object>
Object* allocated(Object* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

}  // namespace yuvgpu::ffmpeg_module
