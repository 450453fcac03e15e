#include "io/interrupt.hpp"

#include <atomic>

#include "base/fail.hpp"
#include "os/signals.hpp"

namespace yuvgpu::io {
namespace {

// A pointer, since MinGW frees a thread's variables before it runs their destructors.
thread_local const std::stop_token* thread_stop = nullptr;
std::atomic<void (*)()> waiting_callback = nullptr;

}  // namespace

ThreadInterruption::ThreadInterruption(std::stop_token token) : token_(std::move(token)) { thread_stop = &token_; }
ThreadInterruption::~ThreadInterruption() { thread_stop = nullptr; }

bool interrupted() noexcept {
  return os::stop_was_requested() || (thread_stop != nullptr && thread_stop->stop_requested());
}

void call_while_waiting(void (*callback)()) { waiting_callback = callback; }

void note_waiting() {
  if (const auto callback = waiting_callback.load()) callback();
}

void check_not_interrupted() {
  if (interrupted()) fail(ErrorCode::io, "interrupted");
}

}  // namespace yuvgpu::io
