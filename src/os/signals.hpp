#pragma once

// Requests to stop: Ctrl-C, and SIGTERM or Windows' Ctrl-Break.
namespace yuvgpu::os {

/// Makes the first of them only set a flag; a second one ends the process. A closed pipe and a file size limit become
/// errors of the write instead of signals.
void catch_stop_requests();

bool stop_was_requested() noexcept;

/// How long a pipe's reader gets, after a request to stop, to take the rest of a frame.
inline constexpr unsigned grace_seconds = 1;

/// Whether that time has passed. From then on, a blocked write returns within the same time again.
bool must_stop_waiting() noexcept;

}  // namespace yuvgpu::os
