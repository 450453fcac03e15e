#include "tools/common/output_file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/interrupt.hpp"

namespace yuvgpu::io {

namespace fs = std::filesystem;

void check_not_input(const std::string& output, const std::vector<std::string>& inputs) {
  const auto id = file_id(output, STDOUT_FILENO);
  for (const std::string& input : inputs) {
    if (id && id == file_id(input, STDIN_FILENO))
      refuse("the output {} is the same file as {}, and would destroy it", output, input);
  }
}

std::string_view media_extension(const std::string& path) {
  constexpr std::string_view known =
      ".png .y4m .jpg .jpeg .jxl .jp2 .gif .bmp .tif .tiff .webp .avif .heic .heif .ppm .pgm .pbm .pnm .pam .pfm .tga "
      ".exr .hdr "
      ".dds .ktx .ktx2 .qoi .ico .psd .svg .apng .dpx .mp4 .m4v .mkv .mov .avi .webm .mpg .mpeg .ts .flv .wmv .ogv "
      ".3gp .mxf .nut "
      ".ivf .mjpg .mjpeg .h264 .h265 .264 .265 .hevc .av1";
  for (const std::string_view extension : split(known, " ")) {
    if (ends_with_any_case(path, extension)) return extension;
  }
  return "";
}

void check_extension(const std::string& path, std::string_view allowed) {
  const std::string_view extension = media_extension(path);
  if (!extension.empty() && extension != allowed)
    refuse("{} files cannot be written here; name a {} file, or any other for raw frames", extension, allowed);
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  if (path_ == "-") return;
  std::error_code ignored;
  const fs::path folder = fs::path(path_).parent_path();
  if (path_.empty() || fs::is_directory(path_, ignored)) refuse("the output '{}' is no name for a file", path_);
  if (!folder.empty() && !fs::is_directory(folder, ignored))
    refuse("cannot write {}: there is no folder {}", path_, folder.string());
}

void OutputFile::throw_error() const {
  std::string cause = errno_text();
  if (errno == EPIPE) cause = "its reader closed the pipe";
  if (errno == EINTR) cause = "interrupted while waiting for its reader";
  fail(ErrorCode::io, "cannot write {}: {}", path_ == "-" ? "to standard output" : path_, cause);
}

void OutputFile::write_all(std::initializer_list<Bytes> record) {
  const off_t start = ::lseek(fd_.get(), 0, SEEK_CUR);
  std::size_t written = 0;
  for (Bytes bytes : record) {
    while (!bytes.empty()) {
      const ssize_t done = ::write(fd_.get(), bytes.data(), bytes.size());
      pollfd writable{fd_.get(), POLLOUT, 0};
      if (done >= 0) {
        bytes = bytes.subspan(to_size(done));
        written += to_size(done);
      } else if (errno == EAGAIN) {
        ::poll(&writable, 1, -1);
      } else if (errno != EINTR) {
        const int error = errno;
        // Counted back from here, since a file opened for appending does not start where it says.
        if (start >= 0 && written > 0)
          std::ignore = ::ftruncate(fd_.get(), ::lseek(fd_.get(), 0, SEEK_CUR) - static_cast<off_t>(written));
        errno = error;
        throw_error();
      }
      const bool is_pipe = start < 0;
      if (is_pipe && !bytes.empty() && must_stop_waiting()) {
        errno = EINTR;
        throw_error();
      }
    }
  }
}

/// Writes beside the file and then takes its place. False where that is not possible, or would break a link.
bool OutputFile::replace_with(std::initializer_list<Bytes> record) {
  std::error_code error;
  const bool through_fd = path_.starts_with("/dev/std") || path_.starts_with("/dev/fd/") || path_.starts_with("/proc/");
  const fs::path real = fs::weakly_canonical(path_, error);
  struct stat status {};
  const bool exists = ::lstat(real.c_str(), &status) == 0;
  if (error || through_fd ||
      (exists && (!S_ISREG(status.st_mode) || status.st_nlink > 1 || ::access(real.c_str(), W_OK) != 0)))
    return false;
  const fs::path temporary = real.parent_path() / fmt::format(".yuvgpu-{}-part", ::getpid());
  fd_ = UniqueFd(::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  if (!fd_ && (errno == ENOSPC || errno == EDQUOT)) throw_error();
  if (!fd_) return false;
  try {
    if (exists) ::fchmod(fd_.get(), status.st_mode & 0777U);
    write_all(record);
    if (::rename(temporary.c_str(), real.c_str()) == 0) return true;
  } catch (const Error&) {
    ::unlink(temporary.c_str());
    fd_ = {};
    throw;
  }
  ::unlink(temporary.c_str());  // The file is a mount point, or someone else's in a sticky folder.
  return false;
}

void OutputFile::write(std::initializer_list<Bytes> record) {
  if (!fd_) {
    if (path_ != "-" && replace_with(record)) return;
    fd_ = UniqueFd(path_ == "-" ? ::fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                : ::open(path_.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666));
    if (!fd_) throw_error();
  }
  write_all(record);
}

void OutputFile::rewrite_start(Bytes bytes) {
  if (::pwrite(fd_.get(), bytes.data(), bytes.size(), 0) != std::ssize(bytes)) throw_error();
}

void OutputFile::close() {
  if (fd_ && ::close(fd_.release()) != 0 && errno != EINTR) throw_error();
}

void write_file(const std::string& path, Bytes bytes) {
  OutputFile file(path);
  file.write({bytes});
  file.close();
}

}  // namespace yuvgpu::io
