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

/// Whether a second has passed since Ctrl-C or SIGTERM. From then on, a blocked system call returns within a second.
bool must_stop_waiting() noexcept;

}  // namespace yuvgpu::io
