#include "tools/common/interrupt.hpp"

#include <atomic>
#include <csignal>

#include "base/fail.hpp"

namespace yuvgpu::io {
namespace {

std::atomic<bool> stop_requested = false;
thread_local std::stop_token thread_stop;

}  // namespace

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { stop_requested = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void interrupt_thread_on(std::stop_token token) { thread_stop = std::move(token); }
bool interrupted() noexcept { return stop_requested || thread_stop.stop_requested(); }

void check_not_interrupted() {
  if (interrupted()) fail(ErrorCode::io, "interrupted");
}

}  // namespace yuvgpu::io
