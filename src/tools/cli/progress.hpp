#pragma once

#include <chrono>
#include <cstdio>
#include <optional>

#include "base/fail.hpp"
#include "os/file.hpp"

namespace yuvgpu::cli {

/// A line that counts frames, on a terminal and for jobs that last. It clears itself at the end.
class Progress {
 public:
  Progress(bool wanted, std::optional<std::size_t> total, const char* unit = "frame")
      : enabled_(wanted && os::is_terminal(os::StandardStream::error)), total_(total), unit_(unit) {}
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() {
    if (shown_) std::fputs("\r\x1b[K", stderr);
  }

  void add_frame() {
    ++done_;
    const Clock::time_point now = Clock::now();
    if (!enabled_ || now < due_) return;
    due_ = now + std::chrono::milliseconds(200);
    shown_ = true;
    const double rate = static_cast<double>(done_) / std::chrono::duration<double>(now - start_).count();
    const std::string of = total_ >= done_ ? fmt::format(" of {} ({}%)", *total_, 100 * done_ / *total_) : "";
    std::fputs(fmt::format("\r\x1b[K{} {}{}, {:.1f} a second", unit_, done_, of, rate).c_str(), stderr);
  }

 private:
  using Clock = std::chrono::steady_clock;
  bool enabled_;
  std::optional<std::size_t> total_;
  const char* unit_;
  std::size_t done_ = 0;
  bool shown_ = false;
  Clock::time_point start_ = Clock::now();
  Clock::time_point due_ = start_ + std::chrono::milliseconds(500);
};

}  // namespace yuvgpu::cli
