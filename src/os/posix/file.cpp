#include "os/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <tuple>
#include <yuvgpu/unique_fd.hpp>

#include "base/numbers.hpp"

namespace yuvgpu::os {

struct File::Native {
  UniqueFd fd;
};

namespace {

using Status = struct stat;
constexpr mode_t anyone_may_use = 0666;

std::error_code last_error() { return {errno, std::generic_category()}; }

int fd_of(StandardStream stream) { return static_cast<int>(stream); }

std::shared_ptr<File::Native> own(int fd, std::error_code& error) {
  error = fd < 0 ? last_error() : std::error_code();
  return fd < 0 ? nullptr : std::make_shared<File::Native>(File::Native{UniqueFd(fd)});
}

std::optional<FileId> id_in(const Status& status) {
  if (!S_ISREG(status.st_mode) && !S_ISBLK(status.st_mode)) return std::nullopt;
  return FileId{static_cast<std::uint64_t>(status.st_dev), {status.st_ino, 0}};
}

Status status_of(const UniqueFd& fd) {
  Status status{};
  ::fstat(fd.get(), &status);
  return status;
}

Transfer transfer_of(ssize_t result) {
  if (result >= 0) return {.bytes = to_size(result)};
  return {.error = errno == EAGAIN ? std::make_error_code(std::errc::interrupted) : last_error()};
}

}  // namespace

std::optional<FileId> file_id(const std::string& path) {
  Status status{};
  return ::stat(path.c_str(), &status) == 0 ? id_in(status) : std::nullopt;
}

std::optional<FileId> file_id(StandardStream stream) {
  Status status{};
  return ::fstat(fd_of(stream), &status) == 0 ? id_in(status) : std::nullopt;
}

bool is_terminal(StandardStream stream) { return ::isatty(fd_of(stream)) == 1; }
bool is_null_device(const std::string& path) { return path == "/dev/null"; }

bool is_device_name(const std::string& path) {
  return path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
}

bool can_be_replaced(const std::string& path) {
  Status status{};
  if (::lstat(path.c_str(), &status) != 0) return true;
  return S_ISREG(status.st_mode) && status.st_nlink <= 1 && ::access(path.c_str(), W_OK) == 0;
}

std::FILE* open_temporary_file() { return std::tmpfile(); }

File File::standard(StandardStream stream, std::error_code& error) {
  return File(own(::fcntl(fd_of(stream), F_DUPFD_CLOEXEC, 0), error));
}

File File::duplicate(std::FILE* stream, std::error_code& error) {
  return File(own(::fcntl(::fileno(stream), F_DUPFD_CLOEXEC, 0), error));
}

File File::open_to_read(const std::string& path, std::error_code& error) {
  return File(own(::open(path.c_str(), O_RDONLY | O_CLOEXEC), error));
}

File File::open_to_write(const std::string& path, std::error_code& error) {
  return File(own(::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, anyone_may_use), error));
}

File File::create_like(const std::string& path, const std::string& model, std::error_code& error) {
  File file(own(::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, anyone_may_use), error));
  if (error.value() == EDQUOT) error = std::make_error_code(std::errc::no_space_on_device);
  Status status{};
  if (file && ::lstat(model.c_str(), &status) == 0) ::fchmod(file.native_->fd.get(), status.st_mode & 0777U);
  return file;
}

bool File::rename(const std::string& from, const std::string& to) { return ::rename(from.c_str(), to.c_str()) == 0; }
void File::remove(const std::string& path) { ::unlink(path.c_str()); }

File::Kind File::kind() const {
  const mode_t mode = status_of(native_->fd).st_mode;
  if (S_ISREG(mode)) return Kind::regular;
  return S_ISDIR(mode) ? Kind::directory : Kind::other;
}

std::int64_t File::length() const { return status_of(native_->fd).st_size; }

std::optional<std::int64_t> File::seek_by(std::int64_t distance) noexcept {
  const off_t position = ::lseek(native_->fd.get(), static_cast<off_t>(distance), SEEK_CUR);
  return position >= 0 ? std::optional<std::int64_t>(position) : std::nullopt;
}

bool File::wait_until_readable(int timeout_ms) const {
  pollfd request{native_->fd.get(), POLLIN, 0};
  return ::poll(&request, 1, timeout_ms) > 0;
}

Transfer File::read(std::uint8_t* out, std::size_t count) { return transfer_of(::read(native_->fd.get(), out, count)); }

// The signals that come once must_stop_waiting() holds end both of these waits.
Transfer File::write(Bytes bytes) {
  const ssize_t result = ::write(native_->fd.get(), bytes.data(), bytes.size());
  const bool would_block = result < 0 && errno == EAGAIN;
  const Transfer transfer = transfer_of(result);
  pollfd writable{native_->fd.get(), POLLOUT, 0};
  if (would_block) ::poll(&writable, 1, -1);
  return transfer;
}

std::error_code File::write_at_start(Bytes bytes) {
  const bool is_written = ::pwrite(native_->fd.get(), bytes.data(), bytes.size(), 0) == std::ssize(bytes);
  return is_written ? std::error_code() : last_error();
}

// Counted back from here, since a file that was opened for appending does not start where it says.
void File::take_back(std::size_t count) {
  if (const auto end = seek_by(0))
    std::ignore = ::ftruncate(native_->fd.get(), static_cast<off_t>(*end) - static_cast<off_t>(count));
}

std::error_code File::close() {
  const bool has_failed = ::close(native_->fd.release()) != 0 && errno != EINTR;
  const std::error_code error = has_failed ? last_error() : std::error_code();
  native_.reset();
  return error;
}

}  // namespace yuvgpu::os
