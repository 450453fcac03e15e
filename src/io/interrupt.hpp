#pragma once

#include <stop_token>

namespace yuvgpu::io {

/// While this lives, its token interrupts the thread that made it, as Ctrl-C does all of them.
class ThreadInterruption {
 public:
  explicit ThreadInterruption(std::stop_token token);
  ThreadInterruption(const ThreadInterruption&) = delete;
  ThreadInterruption& operator=(const ThreadInterruption&) = delete;
  ~ThreadInterruption();

 private:
  std::stop_token token_;
};

bool interrupted() noexcept;

/// Throws ErrorCode::io if so.
void check_not_interrupted();

/// For a host that handles signals by itself, as Python does. While a read waits for a pipe, this is called a few times
/// a second, and may throw to end the wait.
void call_while_waiting(void (*callback)());

/// Calls that function, if there is one.
void note_waiting();

}  // namespace yuvgpu::io
