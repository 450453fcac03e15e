#include "tools/common/interrupt.hpp"

#include <atomic>
#include <csignal>

#include "base/fail.hpp"

namespace yuvgpu::io {
namespace {

std::atomic<bool> stop_requested = false;

}  // namespace

void handle_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { request_stop(); };
  action.sa_flags = static_cast<int>(SA_RESETHAND);
  ::sigaction(SIGINT, &action, nullptr);
  ::sigaction(SIGTERM, &action, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void request_stop() noexcept { stop_requested = true; }
bool interrupted() noexcept { return stop_requested; }

void check_not_interrupted() {
  if (interrupted()) fail(ErrorCode::io, "interrupted");
}

}  // namespace yuvgpu::io
