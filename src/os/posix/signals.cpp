#include "os/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace yuvgpu::os {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<bool> grace_has_ended = false;

/// A signal ends only the system call that is blocked when it comes. So this one keeps coming, for any later call.
void on_alarm(int /*signal*/) {
  grace_has_ended = true;
  ::alarm(grace_seconds);
}

/// Without SA_RESTART, so that a blocked call returns.
void handle(int signal, void (*handler)(int), int flags) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = flags;
  ::sigaction(signal, &action, nullptr);
}

void on_stop_request(int /*signal*/) {
  stop_requested = true;
  handle(SIGALRM, on_alarm, 0);
  ::alarm(grace_seconds);
}

}  // namespace

void catch_stop_requests() {
  handle(SIGINT, on_stop_request, static_cast<int>(SA_RESETHAND));
  handle(SIGTERM, on_stop_request, static_cast<int>(SA_RESETHAND));
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool stop_was_requested() noexcept { return stop_requested; }
bool must_stop_waiting() noexcept { return grace_has_ended; }

}  // namespace yuvgpu::os
