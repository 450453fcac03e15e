#include "os/signals.hpp"

#include <windows.h>

#include <atomic>

namespace yuvgpu::os {
namespace {

std::atomic<bool> stop_requested = false;
std::atomic<bool> grace_has_ended = false;

/// Windows calls this on a new thread. It ends the process if we return FALSE, or if the console is being closed.
BOOL WINAPI on_console_event(DWORD event) {
  if (stop_requested.exchange(true)) return FALSE;
  ::Sleep(1000 * grace_seconds);
  grace_has_ended = true;
  if (event == CTRL_CLOSE_EVENT) ::Sleep(1000 * grace_seconds);
  return TRUE;
}

}  // namespace

void catch_stop_requests() { ::SetConsoleCtrlHandler(on_console_event, TRUE); }
bool stop_was_requested() noexcept { return stop_requested; }
bool must_stop_waiting() noexcept { return grace_has_ended; }

}  // namespace yuvgpu::os
