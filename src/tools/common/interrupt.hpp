#pragma once

namespace yuvgpu::io {

/// Makes the first Ctrl-C or SIGTERM a request to stop between frames; a second one ends the process. A closed pipe
/// and a file size limit become errors of the write instead of signals.
void handle_signals();

/// As if Ctrl-C had been pressed.
void request_stop() noexcept;
bool interrupted() noexcept;

/// Throws ErrorCode::io if so.
void check_not_interrupted();

}  // namespace yuvgpu::io
