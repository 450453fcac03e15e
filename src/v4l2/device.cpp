#include "v4l2/device.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "base/fail.hpp"

namespace yuvgpu::v4l2 {
namespace {

constexpr unsigned video_major = 81;

class SystemDevice final : public Device {
 public:
  explicit SystemDevice(const std::string& path) : Device(path) {
    // Merely opening a device of another kind can have effects, so look first.
    struct stat status {};
    if (::stat(path.c_str(), &status) == 0 && (!S_ISCHR(status.st_mode) || major(status.st_rdev) != video_major)) {
      fail(ErrorCode::unavailable, "{} is not a camera: it is no V4L2 device node", path);
    }
    fd_ = UniqueFd(::open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC));
    if (fd_) return;
    if (errno == ENOENT)
      fail(ErrorCode::unavailable, "there is no camera at {}; `yuvgpu devices` lists those there are", path);
    throw_error(errno, "open it");
  }

  int ioctl(unsigned long request, void* argument) override {
    while (::ioctl(fd_.get(), request, argument) != 0) {
      if (errno != EINTR) return errno;
    }
    return 0;
  }

  Mapping map(std::size_t length, std::size_t offset) override { return map_file(fd_.get(), length, offset); }
  [[nodiscard]] int fd() const override { return fd_.get(); }

 private:
  UniqueFd fd_;
};

}  // namespace

void Device::require(unsigned long request, void* argument, const char* action) {
  if (const int error = ioctl(request, argument); error != 0) throw_error(error, action);
}

void Device::throw_error(int error, const char* action) const {
  switch (error) {
    case EBUSY: fail(ErrorCode::busy, "{} is busy: another program is capturing from it", path_);
    case EACCES:
    case EPERM:
      fail(ErrorCode::permission_denied, "no permission to use {}; joining the group 'video' usually gives it", path_);
    case ENODEV:
    case ENXIO: fail(ErrorCode::device_lost, "{} was disconnected", path_);
    case ENOSPC:
      fail(ErrorCode::busy,
           "{}: its USB bus has too little bandwidth left; try MJPEG, a smaller size, a lower rate or another port",
           path_);
    case ENOMEM: fail(ErrorCode::out_of_memory, "{}: cannot {}: the driver is out of memory", path_, action);
    default: fail(ErrorCode::device_failure, "{}: cannot {}: {}", path_, action, errno_text(error));
  }
}

std::shared_ptr<Device> open_device(const std::string& path) { return std::make_shared<SystemDevice>(path); }

}  // namespace yuvgpu::v4l2
