#include "io/interrupt.hpp"

#include <unistd.h>

#include <atomic>
#include <csignal>

#include "base/fail.hpp"

namespace yuvgpu::io {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<bool> grace_has_ended = false;
thread_local std::stop_token thread_stop;
std::atomic<void (*)()> waiting_callback = nullptr;

/// How long a pipe's reader gets, after a request to stop, to take the rest of a frame.
constexpr unsigned grace_seconds = 1;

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

void handle_signals() {
  handle(SIGINT, on_stop_request, static_cast<int>(SA_RESETHAND));
  handle(SIGTERM, on_stop_request, static_cast<int>(SA_RESETHAND));
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

void interrupt_thread_on(std::stop_token token) { thread_stop = std::move(token); }
bool interrupted() noexcept { return stop_requested || thread_stop.stop_requested(); }

void call_while_waiting(void (*callback)()) { waiting_callback = callback; }

void note_waiting() {
  if (const auto callback = waiting_callback.load()) callback();
}

bool must_stop_waiting() noexcept { return grace_has_ended; }

void check_not_interrupted() {
  if (interrupted()) fail(ErrorCode::io, "interrupted");
}

}  // namespace yuvgpu::io
