#pragma once

#include <array>
#include <cstring>
#include <memory>
#include <mutex>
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

/// FFmpeg reports much damage only in its log, which has one listener for the whole process.
class Log {
 public:
  static void hear(void* /*context*/, int level, const char* format, va_list arguments) {
    if (level > AV_LOG_ERROR) return;
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    note(std::string(text.data(), std::strcspn(text.data(), "\n")));
  }

  static void note(const std::string& text) {
    const std::lock_guard lock(mutex);
    if (first.empty()) first = text;
  }

  static std::string take() {
    const std::lock_guard lock(mutex);
    return std::exchange(first, {});
  }

 private:
  static inline std::mutex mutex;
  static inline std::string first;
};

inline std::string error_text(int error) {
  std::array<char, AV_ERROR_MAX_STRING_SIZE> text{};
  av_strerror(error, text.data(), text.size());
  return text.data();
}

inline void check(int result, const std::string& what) {
  if (result >= 0) return;
  const std::string logged = Log::take();
  throw std::runtime_error(what + ": " + (logged.empty() ? error_text(result) : logged));
}

template <class Object>
Object* allocated(Object* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

}  // namespace yuvgpu::ffmpeg_module
