#pragma once

#include <stop_token>

namespace yuvgpu::io {

/// Makes the first Ctrl-C or SIGTERM a request to stop between frames; a second one ends the process. A closed pipe
/// and a file size limit become errors of the write instead of signals.
void handle_signals();

/// Makes this token interrupt the calling thread, as Ctrl-C does all of them.
void interrupt_thread_on(std::stop_token token);
bool interrupted() noexcept;

/// Throws ErrorCode::io if so.
void check_not_interrupted();

/// For a host that handles signals by itself, as Python does. While a read waits for a pipe, this is called a few times
/// a second, and may throw to end the wait.
void call_while_waiting(void (*callback)());

/// Calls that function, if there is one.
void note_waiting();

/// Whether a second has passed since Ctrl-C or SIGTERM. From then on, a blocked system call returns within a second.
bool must_stop_waiting() noexcept;

}  // namespace yuvgpu::io
