#include "io/ffmpeg/log.hpp"

#include <algorithm>
#include <cstring>
#include <mutex>
#include <string_view>
#include <vector>

namespace yuvgpu::ffmpeg_module {
namespace {

std::mutex log_mutex;
std::vector<Log*> living_logs;

/// The levels of FFmpeg's messages do not always say whether a picture has suffered.
bool means_damage(int level, std::string_view format) {
  if (format.find("SEI") != std::string_view::npos) return false;
  // H.264 says this where it starts at a key frame that is not IDR, and is told to forget a frame that it never had.
  if (format.starts_with("mmco: unref short")) return false;
  return level <= AV_LOG_ERROR || format.starts_with("concealing") || format.starts_with("Error parsing NAL unit");
}

/// Helpers, such as the one that checks a picture's size, log under a context of their own, which names ours.
const void* parent_of(const void* context) {
  const AVClass* kind = *static_cast<const AVClass* const*>(context);
  if (kind == nullptr || kind->parent_log_context_offset == 0) return nullptr;
  const void* parent = nullptr;
  std::memcpy(static_cast<void*>(&parent), static_cast<const char*>(context) + kind->parent_log_context_offset,
              sizeof parent);
  return parent;
}

}  // namespace

Log::Log(const void* context, AVIOContext* input) : context_(context), input_(input) {
  const std::lock_guard lock(log_mutex);
  living_logs.push_back(this);
}

Log::~Log() {
  const std::lock_guard lock(log_mutex);
  std::erase(living_logs, this);
}

void Log::listen() { av_log_set_callback(hear); }

void Log::hear(void* context, int level, const char* format, va_list arguments) {
  if (context == nullptr || !means_damage(level, format)) return;
  const void* parent = parent_of(context);
  const std::lock_guard lock(log_mutex);
  for (Log* log : living_logs) {
    if (log->first_ || (log->context_ != context && log->context_ != parent)) continue;
    std::array<char, 256> text{};
    std::vsnprintf(text.data(), text.size(), format, arguments);
    log->first_ = {std::string(text.data(), std::strcspn(text.data(), "\n")),
                   log->input_ != nullptr ? avio_tell(log->input_) : 0};
    return;
  }
}

std::optional<Log::Complaint> Log::take(std::int64_t position) {
  const std::lock_guard lock(log_mutex);
  if (first_ && first_->position > position) return std::nullopt;
  return std::exchange(first_, std::nullopt);
}

void Log::check(int result, const std::string& what) {
  if (result >= 0) return;
  const std::optional<Complaint> logged = take();
  throw std::runtime_error(what + ": " + (logged ? logged->text : error_text(result)));
}

void check(int result, const std::string& what) {
  if (result < 0) throw std::runtime_error(what + ": " + error_text(result));
}

}  // namespace yuvgpu::ffmpeg_module
