#pragma once

#include <windows.h>

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>
#include <tuple>

// What our files for Windows share. Our own text is always UTF-8, and Windows gets it as UTF-16.
namespace yuvgpu::os {

inline std::wstring to_utf16(std::string_view text) {
  const int length = static_cast<int>(text.size());
  std::wstring wide(text.size(), L'\0');
  wide.resize(static_cast<std::size_t>(::MultiByteToWideChar(CP_UTF8, 0, text.data(), length, wide.data(), length)));
  return wide;
}

inline std::string to_utf8(std::wstring_view wide) {
  constexpr std::size_t most_bytes_per_unit = 3;
  std::string text(most_bytes_per_unit * wide.size(), '\0');
  text.resize(
      static_cast<std::size_t>(::WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()),
                                                     text.data(), static_cast<int>(text.size()), nullptr, nullptr)));
  return text;
}

/// Of the calling thread. The errors that POSIX has too get its codes, so that callers need to know only those.
inline std::error_code last_error() {
  const DWORD error = ::GetLastError();
  switch (error) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND: return std::make_error_code(std::errc::no_such_file_or_directory);
    case ERROR_ACCESS_DENIED: return std::make_error_code(std::errc::permission_denied);
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return std::make_error_code(std::errc::no_space_on_device);
    case ERROR_BROKEN_PIPE:
    case ERROR_PIPE_NOT_CONNECTED:
    case ERROR_NO_DATA: return std::make_error_code(std::errc::broken_pipe);
    default: return {static_cast<int>(error), std::system_category()};
  }
}

/// Closed when its last owner goes, which may be a thread that is still blocked on it.
using SharedHandle = std::shared_ptr<void>;

/// Null for either of Windows' two values for no handle.
inline SharedHandle own_handle(HANDLE handle) {
  if (handle == nullptr || handle == INVALID_HANDLE_VALUE) return nullptr;
  return {handle, ::CloseHandle};
}

/// The thread goes on if its handle is closed. It is one of Windows' own, as it may still be blocked when the process
/// ends.
inline SharedHandle start_thread(std::function<void()> work) {
  using Work = std::function<void()>;
  const auto run = [](void* given) -> DWORD {
    (*std::unique_ptr<Work>(static_cast<Work*>(given)))();
    return 0;
  };
  auto owned = std::make_unique<Work>(std::move(work));
  SharedHandle thread = own_handle(::CreateThread(nullptr, 0, run, owned.get(), 0, nullptr));
  if (!thread) throw std::system_error(last_error(), "cannot start a thread");
  std::ignore = owned.release();
  return thread;
}

}  // namespace yuvgpu::os
