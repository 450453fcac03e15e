#include "os/file.hpp"

#include <io.h>

#include <array>
#include <bit>
#include <cerrno>
#include <vector>

#include "os/windows/pipe.hpp"

namespace yuvgpu::os {

struct File::Native {
  SharedHandle handle;
  bool is_on_disk;
  std::unique_ptr<PipeReader> reader{};

  PipeReader& pipe_reader() {
    if (!reader) reader = std::make_unique<PipeReader>(handle);
    return *reader;
  }
};

namespace {

HANDLE handle_of(StandardStream stream) {
  constexpr std::array names{STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  return ::GetStdHandle(names.at(static_cast<std::size_t>(stream)));
}

/// Windows makes a name such as NUL into \\.\NUL.
std::wstring full_path(const std::string& path) {
  const std::wstring given = to_utf16(path);
  std::wstring full(::GetFullPathNameW(given.c_str(), 0, nullptr, nullptr), L'\0');
  full.resize(::GetFullPathNameW(given.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr));
  return full;
}

/// As on other systems, a file may be read, written, renamed and removed while it is open, and a folder can be opened.
HANDLE open_handle(const std::string& path, DWORD access, DWORD creation, SECURITY_ATTRIBUTES* security = nullptr) {
  constexpr DWORD shared = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  const DWORD flags = creation == OPEN_EXISTING ? FILE_FLAG_BACKUP_SEMANTICS : FILE_ATTRIBUTE_NORMAL;
  return ::CreateFileW(to_utf16(path).c_str(), access, shared, security, creation, flags, nullptr);
}

std::shared_ptr<File::Native> own(HANDLE opened, std::error_code& error) {
  error = last_error();
  SharedHandle handle = own_handle(opened);
  if (!handle) return nullptr;
  error.clear();
  return std::make_shared<File::Native>(File::Native{std::move(handle), ::GetFileType(opened) == FILE_TYPE_DISK});
}

HANDLE duplicate_handle(HANDLE handle) {
  HANDLE copy = nullptr;
  ::DuplicateHandle(::GetCurrentProcess(), handle, ::GetCurrentProcess(), &copy, 0, FALSE, DUPLICATE_SAME_ACCESS);
  return copy;
}

/// Empty for a pipe or a device.
std::optional<FILE_STANDARD_INFO> information_on(HANDLE handle) {
  FILE_STANDARD_INFO information{};
  const bool is_on_disk = handle != nullptr && ::GetFileType(handle) == FILE_TYPE_DISK;
  const bool is_known =
      is_on_disk && ::GetFileInformationByHandleEx(handle, FileStandardInfo, &information, sizeof information) != FALSE;
  return is_known ? std::optional(information) : std::nullopt;
}

bool is_folder(const FILE_STANDARD_INFO& information) { return information.Directory != FALSE; }

std::optional<FileId> id_of(HANDLE handle) {
  const auto found = information_on(handle);
  if (!found || is_folder(*found)) return std::nullopt;
  // ReFS needs 128 bits to tell its files apart. FAT has only the older kind of number.
  if (FILE_ID_INFO id{}; ::GetFileInformationByHandleEx(handle, FileIdInfo, &id, sizeof id) != FALSE)
    return FileId{id.VolumeSerialNumber, std::bit_cast<std::array<std::uint64_t, 2>>(id.FileId)};
  BY_HANDLE_FILE_INFORMATION older{};
  if (::GetFileInformationByHandle(handle, &older) == FALSE) return std::nullopt;
  return FileId{older.dwVolumeSerialNumber, {older.nFileIndexLow, older.nFileIndexHigh}};
}

}  // namespace

std::optional<FileId> file_id(const std::string& path) {
  if (is_device_name(path)) return std::nullopt;  // Opening a pipe would use up its connection.
  return id_of(own_handle(open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING)).get());
}

std::optional<FileId> file_id(StandardStream stream) { return id_of(handle_of(stream)); }

bool is_terminal(StandardStream stream) {
  DWORD mode = 0;
  return ::GetConsoleMode(handle_of(stream), &mode) != FALSE &&
         ::SetConsoleMode(handle_of(stream), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != FALSE;
}

bool is_null_device(const std::string& path) { return ::lstrcmpiW(full_path(path).c_str(), LR"(\\.\NUL)") == 0; }
bool is_device_name(const std::string& path) { return full_path(path).starts_with(LR"(\\.\)"); }

bool can_be_replaced(const std::string& path) {
  const DWORD attributes = ::GetFileAttributesW(to_utf16(path).c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) return true;
  const bool is_link = (attributes & FILE_ATTRIBUTE_REPARSE_POINT) != 0;
  const auto found =
      information_on(own_handle(open_handle(path, GENERIC_WRITE | FILE_READ_ATTRIBUTES, OPEN_EXISTING)).get());
  return !is_link && found && !is_folder(*found) && found->NumberOfLinks <= 1;
}

// The C library's tmpfile() may put it at the top of the drive, where few users can write.
std::FILE* open_temporary_file() {
  std::array<wchar_t, MAX_PATH + 1> folder{};
  std::array<wchar_t, MAX_PATH + 1> path{};
  errno = EACCES;
  if (::GetTempPathW(MAX_PATH, folder.data()) == 0 || ::GetTempFileNameW(folder.data(), L"yuv", 0, path.data()) == 0)
    return nullptr;
  return ::_wfopen(path.data(), L"w+bD");  // D deletes it when it is closed.
}

File File::standard(StandardStream stream, std::error_code& error) {
  return File(own(duplicate_handle(handle_of(stream)), error));
}

File File::duplicate(std::FILE* stream, std::error_code& error) {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the C library gives a handle as a number.
  return File(own(duplicate_handle(reinterpret_cast<HANDLE>(::_get_osfhandle(::_fileno(stream)))), error));
}

File File::open_to_read(const std::string& path, std::error_code& error) {
  return File(own(open_handle(path, GENERIC_READ, OPEN_EXISTING), error));
}

File File::open_to_write(const std::string& path, std::error_code& error) {
  return File(own(open_handle(path, GENERIC_WRITE, is_device_name(path) ? OPEN_EXISTING : CREATE_ALWAYS), error));
}

File File::create_like(const std::string& path, const std::string& model, std::error_code& error) {
  const std::wstring name = to_utf16(model);
  DWORD length = 0;
  ::GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &length);
  std::vector<std::uint8_t> permissions(length);
  const bool has_permissions =
      ::GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, permissions.data(), length, &length) != FALSE;
  SECURITY_ATTRIBUTES security{sizeof security, has_permissions ? permissions.data() : nullptr, FALSE};
  return File(own(open_handle(path, GENERIC_WRITE, CREATE_NEW, &security), error));
}

bool File::rename(const std::string& from, const std::string& to) {
  return ::MoveFileExW(to_utf16(from).c_str(), to_utf16(to).c_str(), MOVEFILE_REPLACE_EXISTING) != FALSE;
}

void File::remove(const std::string& path) { ::DeleteFileW(to_utf16(path).c_str()); }

File::Kind File::kind() const {
  const auto found = information_on(native_->handle.get());
  if (!found) return Kind::other;
  return is_folder(*found) ? Kind::directory : Kind::regular;
}

std::int64_t File::length() const {
  LARGE_INTEGER length{};
  ::GetFileSizeEx(native_->handle.get(), &length);
  return length.QuadPart;
}

std::optional<std::int64_t> File::seek_by(std::int64_t distance) noexcept {
  LARGE_INTEGER position{};
  position.QuadPart = distance;
  // For a pipe the call may succeed, and mean nothing.
  if (!native_->is_on_disk || ::SetFilePointerEx(native_->handle.get(), position, &position, FILE_CURRENT) == FALSE)
    return std::nullopt;
  return position.QuadPart;
}

bool File::wait_until_readable(int timeout_ms) const {
  return native_->is_on_disk || native_->pipe_reader().wait_until_readable(timeout_ms);
}

Transfer File::read(std::uint8_t* out, std::size_t count) {
  return native_->is_on_disk ? read_blocking(native_->handle.get(), out, count)
                             : native_->pipe_reader().read(out, count);
}

Transfer File::write(Bytes bytes) {
  return native_->is_on_disk ? write_blocking(native_->handle.get(), bytes) : write_to_pipe(native_->handle, bytes);
}

std::error_code File::write_at_start(Bytes bytes) {
  const std::optional<std::int64_t> end = seek_by(0);
  if (!end) return {};  // Only the null device gets here.
  if (!seek_by(-*end)) return last_error();
  const Transfer written = write(bytes);
  seek_by(*end - static_cast<std::int64_t>(written.bytes));
  return written.error;
}

void File::take_back(std::size_t count) {
  if (seek_by(-static_cast<std::int64_t>(count))) ::SetEndOfFile(native_->handle.get());
}

std::error_code File::close() {
  native_.reset();
  return {};
}

}  // namespace yuvgpu::os
