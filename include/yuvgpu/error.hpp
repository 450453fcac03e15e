#pragma once

#include <yuvgpu/export.h>

#include <stdexcept>
#include <string>

namespace yuvgpu {

/// Why a call failed. Later releases may add codes.
enum class ErrorCode {
  invalid_argument = 1,  ///< The caller's mistake: a bad size, stride, option, or order of calls.
  bad_input,             ///< A file or stream is missing, malformed or cut short.
  unsupported,           ///< The device lacks a feature, or the job exceeds one of its limits.
  unavailable,           ///< There is no such backend, device or current context.
  out_of_memory,         ///< Host or device memory ran out. The object stays usable.
  device_lost,           ///< The GPU was lost or the camera unplugged. Destroy the object.
  device_failure,        ///< A driver reported some other error.
  io,                    ///< Reading or writing broke off.
  busy,                  ///< Another program is using the camera.
  permission_denied,     ///< The user may not open the camera.
};

/// What the library throws, besides std::bad_alloc. The message names the cause and the numbers.
/// The library never prints, exits or aborts on a caller's mistake.
class YUVGPU_API Error : public std::runtime_error {
 public:
  Error(ErrorCode code, const std::string& message);
  [[nodiscard]] ErrorCode code() const noexcept { return code_; }

 private:
  ErrorCode code_;
};

}  // namespace yuvgpu
