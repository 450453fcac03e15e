#include <yuvgpu/error.hpp>

namespace yuvgpu {

Error::Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}

}  // namespace yuvgpu
